"""The example notebook, and the Python of the manual."""

import re
from pathlib import Path

import nbclient
import nbformat

PROJECT = Path(__file__).resolve().parents[2]

# The notebook's own claims. Expected values: the truth that its logs were made from.
CLAIMS = """
found = calibration.table("calibration").set_index("path")
assert found.at[leakage, "status"] == "undetermined"
for path, value in truth.items():
    assert found.at[path, "low"] <= value <= found.at[path, "high"], path
assert 0.1 < limit.last_pass < limit.first_fail
"""


def test_the_notebook_runs_and_shows_its_figures(tmp_path):
    notebook = nbformat.read(PROJECT / "python/examples/parameter-study.ipynb", as_version=4)
    notebook.cells.append(nbformat.v4.new_code_cell(CLAIMS))
    nbclient.execute(notebook, cwd=tmp_path)

    for cell in notebook.cells:
        if ".figure(" in cell.source:
            assert "<svg" in cell.outputs[0].data["image/svg+xml"]


def test_the_examples_of_the_manual_run(networks, monkeypatch):
    monkeypatch.chdir(networks.parent)
    page = (PROJECT / "docs/python.md").read_text(encoding="utf-8")
    names = {}
    exec("".join(re.findall(r"```python\n(.*?)```", page, re.DOTALL)), names)  # noqa: S102
    assert len(names["points"]) == 4
