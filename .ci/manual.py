"""Runs the examples of the README and the docs, and holds docs and studies to the schema.

Usage: manual.py RAILVOLT. Each page runs in a folder of its own, with a copy of networks/.
A `railvolt` line of an sh block must end with the status that its comment names, or 0.
A block that starts with `# add to FILE` or `# save as FILE` goes into that file.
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


def broken_links(page: Path) -> Iterator[str]:
    for name, anchor in re.findall(r"\]\(([^)#]*)#?([^)]*)\)", page.read_text()):
        path = page.parent / name if name else page
        heading = f"(?im)^#+ {anchor.replace('-', '.')}$"
        if not path.exists() or (anchor and not re.search(heading, path.read_text())):
            yield f"broken link {name}#{anchor}"


def problems() -> Iterator[str]:
    types = json.loads(subprocess.check_output(["railvolt", "schema"]))
    Draft202012Validator.check_schema(types)
    schema = Draft202012Validator(types)
    for page in PAGES:
        with tempfile.TemporaryDirectory() as folder:
            shutil.copytree(ROOT / "networks", Path(folder) / "networks")
            for problem in [*run_examples(page, Path(folder), schema), *broken_links(page)]:
                yield f"{page.name}: {problem}"
    frozen = sorted(ROOT.glob("tests/frozen/*/study.toml"))
    for path in [*ROOT.glob("networks/*/study.toml"), *frozen]:
        study = tomllib.loads(path.read_text())
        yield from (f"{path}: {error.message}" for error in schema.iter_errors(study))
        if schema.is_valid(study | {"track": [{"id": "t", "lenght_m": 1}]}):
            yield "the schema takes a mistyped key"
    keys = {key for one in [types, *types["$defs"].values()] for key in one.get("properties", [])}
    for where, paths in [("the docs", PAGES), ("the frozen studies", frozen)]:
        words = set(re.findall(r"\w+", " ".join(path.read_text() for path in paths)))
        if missing := sorted(keys - words):
            yield f"keys missing from {where}: {', '.join(missing)}"


if __name__ == "__main__":
    os.environ["PATH"] = f"{Path(sys.argv[1]).resolve().parent}{os.pathsep}{os.environ['PATH']}"
    sys.exit("\n".join(problems()) or 0)
