"""A study, and the jobs on it."""

from __future__ import annotations

import io
import os
from collections.abc import Callable, Iterable, Mapping
from dataclasses import replace
from pathlib import Path
from typing import TYPE_CHECKING, Any, overload

from . import _native
from ._options import Options, Progress
from ._spread import Submits, spread
from ._toml import Writer, is_frame, is_list
from .errors import Diagnostic, InputError
from .results import Calibration, Design, Judged, Limit, Sizing

if TYPE_CHECKING:
    import pandas as pd

StrPath = str | os.PathLike[str]

# In a message, the name of a study that has no file.
TEXT_FILE = "study"


def load(path: StrPath) -> Study:
    """Reads a study file, or the `study.toml` of a folder, with the files that it names."""
    file = Path(path).absolute()
    return Study(_native.Study.load(file / "study.toml" if file.is_dir() else file))


def loads(text: str, folder: StrPath = ".") -> Study:
    """Reads a study from TOML. The files that it names are looked for in `folder`."""
    return Study(_native.Study.from_toml(text, Path(folder).absolute(), {}))


def build(study: Mapping[str, object] | None = None, /, **keys: object) -> Study:
    """Makes a study from the keys and tables of a study file, given as a dict or by name.

    A table is a list of dicts or a DataFrame. A DataFrame may stand wherever a file's name may, as
    for the trace or the `file` of a measurement. Files are looked for in the present folder.
    """
    writer = Writer()
    text = writer.document({"format": 1, **(study or {}), **keys})
    try:
        return Study(_native.Study.from_toml(text, Path.cwd(), writer.files))
    except InputError as error:
        raise InputError(in_dict(found, writer) for found in error.diagnostics) from None


def in_dict(found: Diagnostic, writer: Writer) -> Diagnostic:
    """Nobody has seen the text that a dict became, so this names the key as well as the line."""
    if found.file != TEXT_FILE or found.line is None or found.line == 1:
        return found
    return replace(found, cause=f"{found.cause} (at {writer.places[found.line - 1]})")


class Study:
    """A network with its traffic and rules, read and checked. Nothing changes it.

    It comes from `load`, `loads` or `build`, and pickles with all the files that it reads.

    Every job releases the GIL and stops on Ctrl-C. `threads` is all cores by default, and changes
    no result. `progress` is called now and then with the share that is done. `decimal_comma` is for
    the CSV files that the result writes. A check that fails is a result, and no exception.
    """

    def __init__(self, native: _native.Study) -> None:
        self._native = native

    @property
    def name(self) -> str:
        """The study's title."""
        return self._native.name()

    @property
    def scenarios(self) -> list[str]:
        """The ids of its scenarios."""
        return self._native.scenario_ids()

    def scenario(self, id: str) -> Study:
        """The base case with the changes of one scenario."""
        return Study(self._native.scenario(id))

    @overload
    def set(self, path: str, value: object, /) -> Study: ...

    @overload
    def set(self, settings: Mapping[str, object], /) -> Study: ...

    def set(self, path: str | Mapping[str, object], /, *value: object) -> Study:
        """A new study with one key changed, or with all those of a dict.

        A path is `KEY`, `TABLE.KEY` or `TABLE.ID.KEY`, with `*` for every row. A value is as for
        `build`, and `None` removes the key.
        """
        if len(value) != isinstance(path, str):
            raise TypeError("set() takes a path and a value, or a dict of them")
        settings = {path: value[0]} if isinstance(path, str) else path

        writer = Writer()
        written = [(own, writer.setting(own, new)) for own, new in settings.items()]
        return Study(self._with_files(writer).set(written))

    def _with_files(self, writer: Writer) -> _native.Study:
        native = self._native
        for name, content in writer.files.items():
            native = native.with_file(name, content)
        return native

    def save(self, folder: StrPath) -> None:
        """Writes `study.toml` with what has been set, and DataFrames as files under `inputs`.

        A study in a scenario is refused: save its base case, which holds the scenario.
        """
        self._native.save(folder)

    def validate(self, *, progress: Progress | None = None) -> list[Diagnostic]:
        """Checks the trace, the logs and the scenarios without solving, and gives the warnings."""
        return self._native.validate(Options(progress=progress))

    def run(
        self,
        *,
        series: bool = False,
        repeat: int | str = 1,
        scenarios: bool = False,
        outages: bool = False,
        faults: bool = False,
        size: bool = False,
        advice: bool = True,
        threads: int | None = None,
        decimal_comma: bool = False,
        progress: Progress | None = None,
    ) -> Judged:
        """Solves every time slice and checks the rules.

        `series` keeps every slice, for the tables under `series/`. `repeat` says which repeat of a
        random spread those and the probes are of: a number, "governing", or the id of a rule.
        `scenarios`, `outages`, `faults` and `size` take those jobs in. Without `advice`, the runs
        that change no verdict are left out.
        """
        options = Options(
            series=series,
            repeat=str(repeat),
            scenarios=scenarios,
            outages=outages,
            faults=faults,
            size=size,
            advice=advice,
            threads=threads,
            decimal_comma=decimal_comma,
            progress=progress,
        )
        return Judged(self._native.run(options))

    def outages(
        self,
        *,
        bonds: bool = False,
        threads: int | None = None,
        decimal_comma: bool = False,
        progress: Progress | None = None,
    ) -> Judged:
        """Takes each element out in turn; with `bonds`, each bond too."""
        options = Options(
            bonds=bonds, threads=threads, decimal_comma=decimal_comma, progress=progress
        )
        return Judged(self._native.outages(options))

    def faults(
        self,
        *,
        threads: int | None = None,
        decimal_comma: bool = False,
        progress: Progress | None = None,
    ) -> Judged:
        """Works out short-circuit currents, and checks the breakers' settings."""
        options = Options(threads=threads, decimal_comma=decimal_comma, progress=progress)
        return Judged(self._native.faults(options))

    def size(
        self,
        *,
        normal_only: bool = False,
        threads: int | None = None,
        decimal_comma: bool = False,
        progress: Progress | None = None,
    ) -> Sizing:
        """Chooses the cheapest feeders that meet the rules, in all cases or in normal service."""
        options = Options(
            normal_only=normal_only, threads=threads, decimal_comma=decimal_comma, progress=progress
        )
        return Sizing(self._native.size(options))

    def design(
        self,
        *,
        normal_only: bool = False,
        outages: bool = False,
        faults: bool = False,
        advice: bool = True,
        threads: int | None = None,
        decimal_comma: bool = False,
        progress: Progress | None = None,
    ) -> Design:
        """Chooses the cheapest of the study's sites and remedies with which it passes.

        It is held to the study's scenarios and `[outages]` unless `normal_only`. `outages` and
        `faults` take in those jobs, and without `advice` the cost against headway is not sought.
        """
        options = Options(
            normal_only=normal_only,
            outages=outages,
            faults=faults,
            advice=advice,
            threads=threads,
            decimal_comma=decimal_comma,
            progress=progress,
        )
        return Design(self._native.design(options))

    def sweep(
        self,
        vary: Mapping[str, Iterable[object]],
        *,
        executor: Submits | None = None,
        scenarios: bool = False,
        outages: bool = False,
        faults: bool = False,
        threads: int | None = None,
        decimal_comma: bool = False,
        progress: Progress | None = None,
    ) -> Judged:
        """Checks the study with every combination of values. `vary` has them for each path.

        `table("sweep")` has a row for each point and rule, and `table("points")` one for each point.
        With a `concurrent.futures` executor, or a Dask client, each point is a task that carries
        its files with it, and runs on one thread unless `threads` says otherwise.
        """
        writer = Writer()
        varied = []
        for path, values in vary.items():
            several = values if is_list(values) and not is_frame(values) else [values]
            varied.append((path, [writer.setting(path, value) for value in several]))
        native = self._with_files(writer)

        options = Options(
            scenarios=scenarios,
            outages=outages,
            faults=faults,
            threads=threads,
            decimal_comma=decimal_comma,
        )
        if executor is None:
            return Judged(native.sweep(varied, replace(options, progress=progress)))

        of_a_task = replace(options, threads=1 if threads is None else threads)
        tasks = [(Study(point), of_a_task) for point in native.sweep_points(varied)]
        points = spread(executor, assess_point, tasks, progress)
        return Judged(native.gather_sweep(varied, points, options))

    def limit(
        self,
        path: str,
        start: object,
        end: object,
        *,
        steps: int | None = None,
        normal_only: bool = False,
        outages: bool = False,
        faults: bool = False,
        threads: int | None = None,
        decimal_comma: bool = False,
        progress: Progress | None = None,
    ) -> Limit:
        """Finds where the verdict first stops being a pass, going from `start` towards `end`.

        The range is scanned in 40 `steps`, and the last is then halved. Each value is checked in
        the study's scenarios and its `[outages]` too, unless `normal_only`. `outages` and `faults`
        take those jobs in.
        """
        options = Options(
            normal_only=normal_only,
            outages=outages,
            faults=faults,
            threads=threads,
            decimal_comma=decimal_comma,
            progress=progress,
        )
        ends = [Writer().setting(path, value) for value in (start, end)]
        return Limit(self._native.limit(path, ends, steps, options))

    def calibrate(
        self,
        fit: str | Iterable[str] | Mapping[str, object],
        *,
        traffic_percent: float | None = None,
        threads: int | None = None,
        decimal_comma: bool = False,
        progress: Progress | None = None,
    ) -> Calibration:
        """Fits keys to the logs of the study's measurements.

        `fit` has their paths; as a dict, each with a value to start from. With `*` each row gets
        its own value. The real traffic may have been 10 % heavier or lighter than the study's,
        unless `traffic_percent` says otherwise.
        """
        paths = [fit] if isinstance(fit, str) else fit
        starts = paths if isinstance(paths, Mapping) else dict.fromkeys(paths)
        keys = [(path, Writer().setting(path, start)) for path, start in starts.items()]
        options = Options(threads=threads, decimal_comma=decimal_comma, progress=progress)
        return Calibration(self._native.calibrate(keys, traffic_percent, options))

    def netlist(self, time_s: float | None = None, *, mesh_m: float = 10.0) -> str:
        """The slice at a time, or the first, for ngspice, in pieces of at most `mesh_m`."""
        return self._native.netlist(time_s, mesh_m)

    def trace(self, repeat: int = 1, *, progress: Progress | None = None) -> pd.DataFrame:
        """What the trains of the study's services ask for, as a trace that reproduces the run."""
        import pandas as pd

        csv = io.BytesIO(self._native.trace(repeat, Options(progress=progress)))
        names = dict.fromkeys(["vehicle", "track", "stock"], str)
        return pd.read_csv(csv, converters=names)

    def __reduce__(self) -> tuple[Callable[[bytes], Study], tuple[Any, ...]]:
        return unpack, (self._native.pack(),)

    def __repr__(self) -> str:
        return f"<railvolt.Study: {self.name}>"


def unpack(packed: bytes) -> Study:
    """Pickles name this function, so it stays where it is."""
    return Study(_native.Study.unpack(packed))


def assess_point(study: Study, options: Options) -> bytes:
    """One task of a sweep."""
    return study._native.assess_point(options)
