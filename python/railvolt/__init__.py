"""Solves the DC supply and return network of a tramway, metro or railway.

Load or build a study, change it, and run a job:

    study = railvolt.load("study.toml")
    result = study.set("track.*.earth_s_per_km", 0.5).run()
    result.verdict          # "pass", "incomplete" or "fail"
    result.table("checks")  # a pandas DataFrame
"""

from importlib.metadata import version

from .errors import Diagnostic, Error, InputError, NoSolutionError, OutputError
from .figure import Figure
from .results import Calibration, Design, Imported, Judged, Limit, Result, Sizing
from .study import Study, build, load, loads
from .tools import catalogue, compare, import_gtfs, rule_sets, schema

__version__ = version("railvolt")

__all__ = [
    "Calibration",
    "Design",
    "Diagnostic",
    "Error",
    "Figure",
    "Imported",
    "InputError",
    "Judged",
    "Limit",
    "NoSolutionError",
    "OutputError",
    "Result",
    "Sizing",
    "Study",
    "build",
    "catalogue",
    "compare",
    "import_gtfs",
    "load",
    "loads",
    "rule_sets",
    "schema",
]
