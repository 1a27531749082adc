"""Tasks on an executor."""

from collections.abc import Callable, Sequence
from typing import Any, Protocol, TypeVar

from ._options import Progress

T = TypeVar("T")


class Submits(Protocol):
    """A `concurrent.futures.Executor`, or anything else whose futures give results and cancel."""

    def submit(self, function: Callable[..., Any], /, *arguments: Any) -> Any: ...


def spread(
    executor: Submits,
    function: Callable[..., T],
    tasks: Sequence[tuple[object, ...]],
    progress: Progress | None,
) -> list[T]:
    """The result of each task, in order. An error, or Ctrl-C, cancels those that still wait."""
    futures = []
    results: list[T] = []
    try:
        for arguments in tasks:
            futures.append(executor.submit(function, *arguments))
        for future in futures:
            results.append(future.result())
            if progress is not None:
                progress(len(results) / len(tasks))
    finally:
        for future in futures[len(results) :]:
            future.cancel()
    return results
