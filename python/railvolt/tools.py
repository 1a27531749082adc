"""What needs no study."""

import datetime
import json
import tempfile
from collections.abc import Iterable
from pathlib import Path
from typing import Any

from . import _native
from ._options import Options
from .results import Imported, Result
from .study import StrPath


def import_gtfs(
    feed: StrPath,
    date: str | datetime.date,
    *,
    route_types: Iterable[int] = (),
    routes: Iterable[str] = (),
    agencies: Iterable[str] = (),
    substations: StrPath | None = None,
    nominal_v: float | None = None,
    stock: str | None = None,
    whole_day: bool = False,
) -> Imported:
    """Makes a study from the tram, metro and light rail routes of a GTFS feed on a date.

    `route_types`, `routes` and `agencies` choose others, or fewer. `substations` is a file with the
    columns `name`, `lat` and `lon`. The window is the busiest hour, unless `whole_day`.
    """
    selection = {
        "route_types": list(route_types),
        "routes": [routes] if isinstance(routes, str) else list(routes),
        "agencies": [agencies] if isinstance(agencies, str) else list(agencies),
        "substations": substations,
        "nominal_v": nominal_v,
        "stock": stock,
        "whole_day": whole_day,
    }
    day = date if isinstance(date, str) else f"{date:%Y-%m-%d}"
    return Imported(_native.import_gtfs(feed, day, selection))


def compare(
    first: Result | StrPath, second: Result | StrPath, *, decimal_comma: bool = False
) -> Result:
    """Sets two runs side by side: results, which go through a temporary folder, or their folders."""
    with tempfile.TemporaryDirectory() as scratch:

        def folder_of(run: Result | StrPath, name: str) -> StrPath:
            if not isinstance(run, Result):
                return run
            run.write(Path(scratch, name))
            return Path(scratch, name)

        options = Options(decimal_comma=decimal_comma)
        job = _native.compare(folder_of(first, "first"), folder_of(second, "second"), options)
        return Result(job)


def schema() -> dict[str, Any]:
    """The JSON Schema of a study."""
    return dict(json.loads(_native.schema()))


def catalogue() -> str:
    """The built-in metals, wires, rails, cables and stock, as TOML."""
    return _native.catalogue()


def rule_sets() -> dict[str, str]:
    """The TOML of each built-in rule set, by its id."""
    return dict(_native.rule_sets())
