"""Sets of names for many buildings, held as one integer each until they are written out."""

from collections.abc import Callable, Iterable
from typing import TypeVar

import numpy as np

from core.arrays import Bools

T = TypeVar("T")


class Flags:
    def __init__(self, names: Iterable[str], count: int) -> None:
        self._bits = {name: 1 << place for place, name in enumerate(names)}
        self._masks = np.zeros(count, dtype=np.int64)

    def set(self, name: str, where: Bools) -> None:
        self._masks[where] |= self._bits[name]

    def include(self, other: "Flags", where: Bools | None = None) -> None:
        """Add the flags of another that has the same names."""
        self._masks |= other._masks if where is None else other._masks * where  # noqa: SLF001

    def any(self) -> Bools:
        return self._masks != 0

    def each(self, convert: Callable[[list[str]], T]) -> list[T]:
        """A value for each building, made once for each distinct set of names and then shared."""
        masks = self._masks.tolist()
        made = {mask: convert([n for n, bit in self._bits.items() if mask & bit]) for mask in set(masks)}
        return [made[mask] for mask in masks]
