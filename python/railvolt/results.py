"""What jobs give back."""

from __future__ import annotations

import html
import math
import os
from typing import TYPE_CHECKING, Any, Literal, cast

from . import _native
from .errors import Diagnostic
from .figure import Figure

if TYPE_CHECKING:
    import pandas as pd

    from .study import Study

Verdict = Literal["pass", "incomplete", "fail"]


class Result:
    """The tables, the figures and the report of a job, in memory. `print` gives its summary."""

    summary: str
    """What the command prints."""
    warnings: list[Diagnostic]
    """What looked odd in the input, though it was accepted."""

    def __init__(self, job: _native.Job) -> None:
        self.summary = job.summary()
        self.warnings = job.warnings()
        self._job: _native.Job | None = job
        self._made: _native.Results | None = None

    @property
    def _files(self) -> _native.Results:
        """They take a while to draw, so they are made when they are first needed."""
        if self._made is None:
            self._made = cast(_native.Job, self._job).results()
        return self._made

    @property
    def tables(self) -> list[str]:
        """The name of each table: that of its CSV file, without the ending."""
        return self._files.table_names()

    def table(self, name: str) -> pd.DataFrame:
        """A table, such as `checks`, `profile` or `series/vehicles`, with the digits of its file.

        Ids are text. An empty cell is NaN among numbers, and "" among text.
        """
        import numpy as np
        import pandas as pd

        columns = {
            heading: np.frombuffer(values) if isinstance(values, bytes) else values
            for heading, values in self._files.table(name)
        }
        return pd.DataFrame(columns, copy=True)

    @property
    def figures(self) -> list[str]:
        """The name of each figure: that of its SVG file, without the ending."""
        return self._files.figure_names()

    def figure(self, name: str) -> Figure:
        """One of the `figures`."""
        return Figure(name, self._files.figure(name))

    @property
    def report(self) -> str | None:
        """The report as HTML, if the job has one."""
        content = self._files.file("report.html")
        return None if content is None else content.decode()

    def write(self, folder: str | os.PathLike[str]) -> None:
        """Writes the files that the command would into a folder, all of them or none."""
        (self._job or self._files).write(folder)

    def __getstate__(self) -> dict[str, Any]:
        return {**self.__dict__, "_job": None, "_made": self._files.pack()}

    def __setstate__(self, state: dict[str, Any]) -> None:
        self.__dict__.update(state, _made=_native.Results.unpack(state["_made"]))

    def __str__(self) -> str:
        return self.summary

    def __repr__(self) -> str:
        return f"<railvolt.{type(self).__name__}: {self.summary.splitlines()[0].strip()}>"

    def _repr_html_(self) -> str:
        lines = [self.summary, *(f"warning: {warning}" for warning in self.warnings)]
        return "<pre>" + html.escape("\n".join(lines)) + "</pre>"


class Judged(Result):
    """The result of a job that checks rules."""

    verdict: Verdict
    """The worst of all its checks. "incomplete" is no pass: something was not assessed."""

    def __init__(self, job: _native.Job) -> None:
        super().__init__(job)
        self.verdict = cast(Verdict, job.verdict())

    def __bool__(self) -> bool:
        """`if study.run():` would take a failure for a pass."""
        raise TypeError('a result is neither true nor false; ask whether its verdict == "pass"')


class Sizing(Judged):
    """Feeders sized by economy."""

    study: Study | None
    """The study with the chosen cables; `None` if no design was found."""

    def __init__(self, job: _native.Job) -> None:
        super().__init__(job)
        self.study = made_by(job)


class Design(Judged):
    """The cheapest substations and remedies. `table("design")` and `table("remedies")` list them."""

    study: Study | None
    """The study with all that is bought; `None` if no design was found."""
    cost: float | None
    """Its prices and, with an economy, its losses over the life; `None` if none was found."""
    exhaustive: bool
    """Whether every choice that could cost less has been run, and none passes."""

    def __init__(self, job: _native.Job) -> None:
        super().__init__(job)
        self.study = made_by(job)
        self.cost = job.cost()
        self.exhaustive = job.is_exhaustive()


class Limit(Judged):
    """Where the verdict stops being a pass. `verdict` is that at the start of the range."""

    last_pass: float | None
    """The furthest value up to which all that were tried pass; `None` if the start does not."""
    first_fail: float | None
    """The next value, which fails or is incomplete; `None` if the whole range passes."""
    rule: str | None
    """The rule that keeps that value from passing."""

    def __init__(self, job: _native.Job) -> None:
        super().__init__(job)
        row = self.table("limit").iloc[0]
        self.last_pass = None if math.isnan(row["last_pass"]) else float(row["last_pass"])
        self.first_fail = None if math.isnan(row["first_fail"]) else float(row["first_fail"])
        self.rule = row["rule"] or None


class Calibration(Result):
    """Keys fitted to logs. `table("calibration")` has their values and intervals."""

    study: Study
    """The study with the values that the logs determine."""
    agrees: bool
    """Whether that differs from the logs by no more than their errors explain."""

    def __init__(self, job: _native.Job) -> None:
        super().__init__(job)
        self.study = cast("Study", made_by(job))
        self.agrees = job.agrees()


class Imported(Result):
    """A study made from a timetable."""

    study: Study
    """It is a sketch, with an assumed supply."""

    def __init__(self, job: _native.Job) -> None:
        super().__init__(job)
        self.study = cast("Study", made_by(job))


def made_by(job: _native.Job) -> Study | None:
    # A study gives results, and these give a study, so one of the two is imported late.
    from .study import Study

    native = job.study()
    return None if native is None else Study(native)
