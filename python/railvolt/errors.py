"""Errors and warnings that say where, why and what to do."""

from collections.abc import Iterable
from dataclasses import dataclass


@dataclass(frozen=True)
class Diagnostic:
    """One finding about the input or the run."""

    file: str | None
    """The file concerned, if there is one. A setting is named as `<set PATH>`."""
    line: int | None
    """The line in that file, counted from 1."""
    cause: str
    """What is wrong."""
    remedy: str
    """What to do about it."""

    def __str__(self) -> str:
        place = ":".join(str(part) for part in (self.file, self.line) if part is not None)
        return f"{place}{': ' if place else ''}{self.cause}\n  help: {self.remedy}"


class Error(Exception):
    """A job that could not be done.

    `diagnostics` has all that was found wrong. `file`, `line`, `cause` and `remedy` are those of
    the first.
    """

    def __init__(self, diagnostics: Iterable[Diagnostic]) -> None:
        self.diagnostics = tuple(diagnostics)
        super().__init__(self.diagnostics)
        first = self.diagnostics[0]
        self.file = first.file
        self.line = first.line
        self.cause = first.cause
        self.remedy = first.remedy

    def __str__(self) -> str:
        return "\n".join(map(str, self.diagnostics))


class InputError(Error, ValueError):
    """The input or the call was refused."""


class NoSolutionError(Error):
    """A time slice has no stable solution."""


class OutputError(Error):
    """The results could not be written."""
