"""Python values as the TOML of a study. A DataFrame becomes a CSV file in memory."""

from __future__ import annotations

import datetime
import hashlib
import json
import numbers
import os
import re
import sys
from collections.abc import Iterable, Mapping
from typing import TYPE_CHECKING, Any, TypeGuard, cast

from .errors import Diagnostic, InputError

if TYPE_CHECKING:
    import numpy as np
    import pandas as pd

BARE_KEY = re.compile(r"[\w-]+", re.ASCII)
# Rows within a row, which cannot come from a file.
INNER_TABLES = {"periods"}


class Writer:
    """Writes values, and keeps the files that they name."""

    def __init__(self) -> None:
        self.files: dict[str, bytes] = {}
        self.lines: list[str] = []
        # For each line, where its value is in the dict.
        self.places: list[str] = []

    def setting(self, path: str, value: object) -> str:
        """As `--set` takes it, where nothing removes the key."""
        return "" if value is None else self.value(value, path.rsplit(".", 1)[-1])

    def document(self, study: Mapping[str, object]) -> str:
        """A key on each line, and each list of dicts as a `[[table]]`."""
        tables = {key: rows for key, rows in study.items() if is_rows(rows)}
        self.add_keys({key: value for key, value in study.items() if key not in tables}, "")
        for key, rows in tables.items():
            for position, row in enumerate(rows):
                place = f"{key}[{position}]"
                self.add_line("", place)
                self.add_line(f"[[{written_key(key)}]]", place)
                self.add_keys(row, f"{place}.")
        return "\n".join(self.lines) + "\n"

    def add_keys(self, table: Mapping[str, object], prefix: str) -> None:
        for key, value in stated(table).items():
            self.add_line(f"{written_key(key)} = {self.value(value, key)}", f"{prefix}{key}")

    def add_line(self, line: str, place: str) -> None:
        self.lines.append(line)
        self.places.append(place)

    def value(self, value: object, key: str) -> str:
        if is_frame(value):
            return self.frame(value, key)
        if isinstance(value, Mapping):
            entries = stated(value).items()
            written = (f"{written_key(own)} = {self.value(inner, own)}" for own, inner in entries)
            return f"{{ {', '.join(written)} }}"
        if is_list(value):
            return f"[{', '.join(self.value(item, key) for item in value)}]"
        return scalar(value, key)

    def frame(self, frame: pd.DataFrame, key: str) -> str:
        """The name of its file, or its rows if a cell holds more than a file can."""
        import pandas as pd

        if isinstance(frame.index, pd.DatetimeIndex) and frame.index.name is None:
            frame = frame.rename_axis("time")
        named = [name for name in frame.index.names if name and name not in frame.columns]
        frame = frame.reset_index(named) if named else frame.copy()

        lists = {name: list(cells) for name, cells in frame.items() if cells.dtype == object}
        has_nested = any(is_nested(cell) for cells in lists.values() for cell in cells)
        if frame.empty or has_nested or key in INNER_TABLES:
            return self.value(frame.to_dict("records"), key)
        for name, cells in lists.items():
            frame[name] = pd.array([cell_text(cell) for cell in cells], dtype=object)
        for name, column in frame.select_dtypes("timedelta").items():
            frame[name] = column.dt.total_seconds()

        content = frame.to_csv(index=False, lineterminator="\n", float_format=digits).encode()
        file = f"dataframe-{key}-{hashlib.sha256(content).hexdigest()[:8]}.csv"
        self.files[file] = content
        return text(file)


def digits(number: object) -> str:
    """pandas makes floats of ids in a column with a gap, and junction 2.0 is not junction 2."""
    return str(number).removesuffix(".0")


def cell_text(cell: object) -> object:
    if is_list(cell):
        return "|".join(str(cell_text(item)) for item in cell)
    is_a_number = isinstance(cell, numbers.Real) and not is_missing(cell)
    return digits(cell) if is_a_number else cell


def scalar(value: object, key: str) -> str:
    if getattr(getattr(value, "dtype", None), "kind", None) == "m":
        import pandas as pd

        value = pd.Timedelta(cast("np.timedelta64", value))
    if isinstance(value, datetime.timedelta):
        # With its unit, so that a key that is not in seconds refuses it.
        return text(f"{value.total_seconds()} s")
    if isinstance(value, str | datetime.date | datetime.time):
        return text(str(value))
    if isinstance(value, os.PathLike):
        return text(os.fsdecode(value))

    # NumPy's own types know their plain ones.
    plain = value.item() if hasattr(value, "item") else value
    if isinstance(plain, bool):
        return "true" if plain else "false"
    if isinstance(plain, numbers.Integral):
        return str(int(plain))
    if isinstance(plain, numbers.Real):
        return repr(float(plain))
    cause = f"`{key}` is a {type(value).__name__}, which a study cannot hold"
    remedy = "give a number, a text, a flag, a list, a dict or a DataFrame"
    raise InputError([Diagnostic(None, None, cause, remedy)])


def text(words: str) -> str:
    """JSON escapes what TOML must, but for one character."""
    return json.dumps(words, ensure_ascii=False).replace("\x7f", "\\u007f")


def written_key(key: object) -> str:
    return str(key) if BARE_KEY.fullmatch(str(key)) else text(str(key))


def stated(table: Mapping[Any, object]) -> dict[str, object]:
    """Like an empty cell, `None` and NaN leave a key out."""
    return {str(key): value for key, value in table.items() if not is_missing(value)}


def is_missing(value: object) -> bool:
    pandas = sys.modules.get("pandas")
    if pandas is not None and (value is pandas.NA or value is pandas.NaT):
        return True
    return value is None or (isinstance(value, numbers.Real) and value != value)  # noqa: PLR0124


def is_frame(value: object) -> TypeGuard[pd.DataFrame]:
    """pandas takes long to import, and there is no DataFrame unless it has been."""
    pandas = sys.modules.get("pandas")
    return pandas is not None and isinstance(value, pandas.DataFrame)


def is_list(value: object) -> TypeGuard[Iterable[object]]:
    is_one_value = isinstance(value, str | bytes | Mapping) or getattr(value, "ndim", 1) == 0
    return isinstance(value, Iterable) and not is_one_value


def is_nested(cell: object) -> bool:
    has_inner = is_list(cell) and any(is_list(item) or isinstance(item, Mapping) for item in cell)
    return has_inner or isinstance(cell, Mapping)


def is_rows(value: object) -> TypeGuard[list[Mapping[str, object]]]:
    return isinstance(value, list) and bool(value) and all(isinstance(r, Mapping) for r in value)
