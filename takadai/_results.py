"""What all results have in common."""

from collections.abc import Iterable, Iterator, Sequence
from typing import NoReturn, TypeVar, overload

from core.errors import Problem

T = TypeVar("T")


class NoTruthValue:
    """Python would take any object as true, so `if result:` would pass a building that fails."""

    def __bool__(self) -> NoReturn:
        raise TypeError(
            f"A {type(self).__name__} is neither true nor false. "
            "Use a result's `passes`, compare a status with `==`, or count results with `len`."
        )


class Results(NoTruthValue, Sequence[T]):
    """Results in the order of the input, with all the warnings about it."""

    def __init__(self, results: Iterable[T], warnings: Iterable[Problem]) -> None:
        self._results = tuple(results)
        self.warnings = tuple(warnings)

    def __len__(self) -> int:
        return len(self._results)

    def __iter__(self) -> Iterator[T]:
        return iter(self._results)

    @overload
    def __getitem__(self, index: int) -> T: ...
    @overload
    def __getitem__(self, index: slice) -> "Results[T]": ...
    def __getitem__(self, index: int | slice) -> "T | Results[T]":
        if isinstance(index, slice):
            return Results(self._results[index], self.warnings)
        return self._results[index]

    def __repr__(self) -> str:
        return f"<{type(self).__name__}: {len(self):,} results, warnings: {len(self.warnings):,}>"
