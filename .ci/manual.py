"""Runs the examples of the README and the docs, and holds docs and studies to the schema.

Usage: manual.py RAILVOLT. Each page runs in a folder of its own, with a copy of networks/.
A `railvolt` line of an sh block must end with the status that its comment names, or 0.
A block that starts with `# add to FILE` or `# save as FILE` goes into that file.
The schema and `railvolt validate` must agree on each study of forms.toml.
"""

import json
import os
import re
import shutil
import subprocess
import sys
import tempfile
import tomllib
from collections.abc import Iterator
from pathlib import Path
from typing import Any

from jsonschema import Draft202012Validator

ROOT = Path(__file__).resolve().parent.parent
PAGES = [ROOT / "README.md", *sorted(ROOT.glob("docs/*.md"))]
FORMS = ROOT / ".ci" / "forms.toml"
# The exit status of `railvolt validate` for each list of forms.
STATUS = {"accepted": 0, "refused": 2}


def run_examples(page: Path, folder: Path, schema: Any) -> Iterator[str]:
    for language, body in re.findall(r"```(\w+)\n(.*?)```", page.read_text(), re.DOTALL):
        if target := re.match(r"# (?:add to|save as) (\S+)\n", body):
            with (folder / target[1]).open("a") as file:
                file.write(body[target.end() :])
        if language == "toml":
            study = {"format": 1, "name": "", "nominal_v": 750} | tomllib.loads(body)
            yield from (error.message for error in schema.iter_errors(study))
        for line in body.replace("cargo run --release --", "railvolt").splitlines():
            if language == "sh" and line.startswith("railvolt "):
                wanted = re.search(r"# exit status (\d)", line)
                done = subprocess.run(
                    ["bash", "-c", line], cwd=folder, capture_output=True, text=True, check=False
                )
                if done.returncode != (int(wanted[1]) if wanted else 0):
                    yield f"`{line}` ended with {done.returncode}\n{done.stdout}{done.stderr}"


def anchors(page: Path) -> set[str]:
    """As GitHub makes them: lower case, no punctuation, hyphens for spaces."""
    headings = re.findall(r"(?m)^#+ (.*)$", page.read_text())
    return {re.sub(r"[^\w -]", "", heading.lower()).replace(" ", "-") for heading in headings}


def broken_links(page: Path) -> Iterator[str]:
    for name, anchor in re.findall(r"\]\(([^)#]*)#?([^)]*)\)", page.read_text()):
        path = page.parent / name if name else page
        if not path.exists() or (anchor and anchor not in anchors(path)):
            yield f"broken link {name}#{anchor}"


def study_with(form: str, base: str) -> str:
    """The form, and those lines of the base study whose keys it does not have."""
    own_keys = tomllib.loads(form).keys()
    kept = [line for line in base.splitlines() if own_keys.isdisjoint(tomllib.loads(line))]
    return "\n".join([*kept, form])


def disagreements(folder: Path, schema: Any) -> Iterator[str]:
    forms = tomllib.loads(FORMS.read_text(encoding="utf-8"))
    for name, text in forms["files"].items():
        (folder / name).write_text(text, encoding="utf-8")

    for verdict, status in STATUS.items():
        for form in forms[verdict]:
            study = study_with(form, forms["base"])
            (folder / "study.toml").write_text(study, encoding="utf-8")
            done = subprocess.run(
                ["railvolt", "validate", folder], capture_output=True, text=True, check=False
            )
            if done.returncode != status:
                yield f"`{form}` is not {verdict} by the reader\n{done.stderr}"
            if schema.is_valid(tomllib.loads(study)) != (verdict == "accepted"):
                yield f"`{form}` is not {verdict} by the schema"


def problems() -> Iterator[str]:
    types = json.loads(subprocess.check_output(["railvolt", "schema"]))
    Draft202012Validator.check_schema(types)
    schema = Draft202012Validator(types)
    for page in PAGES:
        with tempfile.TemporaryDirectory() as folder:
            shutil.copytree(ROOT / "networks", Path(folder) / "networks")
            for problem in [*run_examples(page, Path(folder), schema), *broken_links(page)]:
                yield f"{page.name}: {problem}"
    with tempfile.TemporaryDirectory() as folder:
        yield from disagreements(Path(folder), schema)
    frozen = sorted(ROOT.glob("tests/frozen/*/study.toml"))
    for path in [*ROOT.glob("networks/*/study.toml"), *frozen]:
        study = tomllib.loads(path.read_text())
        yield from (f"{path}: {error.message}" for error in schema.iter_errors(study))
    keys = {key for one in [types, *types["$defs"].values()] for key in one.get("properties", [])}
    for where, paths in [("the docs", PAGES), ("the frozen studies", frozen)]:
        words = set(re.findall(r"\w+", " ".join(path.read_text() for path in paths)))
        if missing := sorted(keys - words):
            yield f"keys missing from {where}: {', '.join(missing)}"


if __name__ == "__main__":
    os.environ["PATH"] = f"{Path(sys.argv[1]).resolve().parent}{os.pathsep}{os.environ['PATH']}"
    sys.exit("\n".join(problems()) or 0)
