"""Expected values: the files that the command writes for the same job."""

import io
import json
import subprocess
import sys
import sysconfig
from pathlib import Path

import pandas as pd
import pytest

import railvolt

# For each job: the network, the command's arguments, and the same in Python.
JOBS = {
    "run": (
        "tramway",
        ["--set", "substation.*.no_load_v=790", "--series", "--repeat", "governing"],
        lambda study: study.set("substation.*.no_load_v", 790).run(series=True, repeat="governing"),
    ),
    "outages": ("podoski-suburban", [], lambda study: study.outages()),
    "faults": ("tramway", ["--decimal-comma"], lambda study: study.faults(decimal_comma=True)),
    "size": ("podoski-6km", [], lambda study: study.size()),
    "design": ("podoski-6km", ["--no-advice"], lambda study: study.design(advice=False)),
    "sweep": (
        "tramway",
        ["--vary", "track_type.*.earth_s_per_km=0.3,3", "--vary", "substation.groups=1,2"],
        lambda study: study.sweep(
            {"track_type.*.earth_s_per_km": [0.3, 3], "substation.groups": [1, 2]}
        ),
    ),
    "limit": (
        "tramway",
        ["--vary", "substation.no_load_v=800..600", "--steps", "4", "--normal-only"],
        lambda study: study.limit("substation.no_load_v", 800, 600, steps=4, normal_only=True),
    ),
}


def files(folder):
    paths = (path for path in folder.rglob("*") if path.is_file())
    return {str(path.relative_to(folder)): path.read_bytes() for path in paths}


def assert_same(result, folder, **dialect):
    result.write(folder.with_name("python"))
    assert files(folder.with_name("python")) == files(folder)

    assert {f"{name}.csv" for name in result.tables} == {
        name for name in files(folder) if name.endswith(".csv")
    }
    for name in result.tables:
        written = pd.read_csv(folder / f"{name}.csv", **dialect)
        table = result.table(name)
        assert list(table.columns) == list(written.columns)
        numbers = table.select_dtypes("number")
        pd.testing.assert_frame_equal(numbers, written[numbers.columns].astype(float), rtol=1e-14)


@pytest.mark.parametrize("job", JOBS)
def test_a_job_gives_the_same_tables_and_files(job, networks, command, tmp_path):
    network, arguments, in_python = JOBS[job]
    printed = command(job, networks / network, "--out", tmp_path / "out", *arguments)
    result = in_python(railvolt.load(networks / network))

    dialect = {"sep": ";", "decimal": ","} if "--decimal-comma" in arguments else {}
    assert_same(result, tmp_path / "out", **dialect)
    assert result.verdict == json.loads((tmp_path / "out/summary.json").read_text())["verdict"]
    assert str(result).strip() in printed


def test_a_calibration_does(networks, command, tmp_path):
    study = networks / "logged-line"
    fits = ["substation.*.no_load_v", "track.rail_ohm_per_km"]
    command("calibrate", study, "--out", tmp_path / "out", *(f"--fit={path}" for path in fits))
    assert_same(railvolt.load(study).calibrate(fits), tmp_path / "out")


def test_an_import_does(networks, command, tmp_path):
    feed = networks / "gtfs-feed"
    command("import", "gtfs", feed, "--date", "2026-03-03", "--out", tmp_path / "out")
    imported = railvolt.import_gtfs(feed, "2026-03-03")
    assert_same(imported, tmp_path / "out")

    from_disk = railvolt.load(tmp_path / "out").run().table("checks")
    pd.testing.assert_frame_equal(imported.study.run().table("checks"), from_disk)


def test_a_comparison_does(networks, command, tmp_path):
    study = railvolt.load(networks / "podoski-6km")
    runs = {"first": study.run(), "second": study.set("substation.no_load_v", 620).run()}
    for name, run in runs.items():
        run.write(tmp_path / name)
    printed = command("compare", tmp_path / "first", tmp_path / "second")
    assert str(railvolt.compare(*runs.values())).strip() in printed


def test_what_the_command_prints_is_there_too(networks, command):
    path = networks / "podoski-suburban"
    study = railvolt.load(path)
    assert study.netlist() == command("export", "spice", path)
    printed = pd.read_csv(io.StringIO(command("export", "trace", path)))
    assert study.trace()["at_m"].equals(printed["at_m"])
    assert railvolt.schema() == json.loads(command("schema"))
    assert railvolt.catalogue().strip() == command("catalogue").strip()
    assert railvolt.rule_sets()["supply"].strip() == command("rules", "supply").strip()


@pytest.mark.parametrize(
    "installed",
    [[Path(sysconfig.get_path("scripts"), "railvolt")], [sys.executable, "-m", "railvolt"]],
)
def test_the_wheel_installs_the_command(installed, tmp_path):
    def status(*arguments):
        call = [*installed, *arguments]
        return subprocess.run(call, cwd=tmp_path, capture_output=True, check=False).returncode

    assert status("new", "demo") == 0
    assert status("run", "demo", "--out", "out") == 0
    assert status("run", "demo", "--out", "out", "--set", "substation.no_load_v=520") == 1
    assert status("run", "nothing", "--out", "out") == 2
    assert status("--no-such-flag") == 2
