"""How a job is carried out, as the native module takes it."""

from collections.abc import Callable
from dataclasses import dataclass

Progress = Callable[[float], object]


@dataclass(frozen=True)
class Options:
    threads: int | None = None
    series: bool = False
    repeat: str = "1"
    advice: bool = True
    scenarios: bool = False
    outages: bool = False
    faults: bool = False
    size: bool = False
    bonds: bool = False
    normal_only: bool = False
    decimal_comma: bool = False
    progress: Progress | None = None
