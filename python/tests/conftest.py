"""These tests run against the installed package, and against the command that it installs."""

import shutil
import subprocess
import sysconfig
from pathlib import Path

import pytest

import railvolt

PROJECT = Path(__file__).resolve().parents[2]


def pytest_addoption(parser):
    installed = shutil.which("railvolt", path=sysconfig.get_path("scripts"))
    parser.addoption("--command", default=installed, help="the command to compare with")


@pytest.fixture
def networks(tmp_path):
    """A copy of the examples."""
    return shutil.copytree(PROJECT / "networks", tmp_path / "networks")


@pytest.fixture
def command(request):
    """Runs the command, and gives what it prints."""

    def run(*arguments):
        call = [request.config.getoption("command"), *map(str, arguments)]
        done = subprocess.run(call, capture_output=True, text=True, check=False)
        assert done.returncode in (0, 1), done.stderr
        return done.stdout

    return run


@pytest.fixture
def keys():
    """4 km fed at one end. A load of I at x km has 800 − I·(0.02 + 0.1·x) volts."""
    track = {"id": "t", "from": "a", "to": "b", "length_m": 4000}
    return {
        "name": "4 km fed at one end",
        "nominal_v": 750,
        "rules": ["en50163"],
        "track": [{**track, "line_ohm_per_km": 0.08, "rail_ohm_per_km": 0.02}],
        "substation": [{"id": "S", "no_load_v": 800, "internal_ohm": 0.02, "at": "t@0"}],
    }


@pytest.fixture
def line(keys):
    """With 500 A at the far end, and so 590 V."""
    return railvolt.build(keys, load=[{"id": "train", "at": "t@4000", "amps": 500}])


@pytest.fixture
def lowest_v():
    def of(study):
        return study.run().table("checks").set_index("rule").at["min-voltage", "value"]

    return of
