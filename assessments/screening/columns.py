"""Arrays as JSON values, a column at a time, which is far quicker than a building at a time."""

from collections.abc import Iterable, Iterator, Mapping
from itertools import repeat
from typing import Any

import numpy as np

from core.arrays import Bools, Floats, Ints


def numbers(values: Floats, decimals: int | None = None) -> list[float | None]:
    """NaN and infinity become None."""
    boxed = (values if decimals is None else np.round(values, decimals)).astype(object)
    boxed[~np.isfinite(values)] = None
    return boxed.tolist()


def integers(values: Floats) -> list[int | None]:
    known = np.isfinite(values)
    boxed = np.where(known, values, 0).astype(np.int64).astype(object)
    boxed[~known] = None
    return boxed.tolist()


def each_dict(columns: Mapping[str, Iterable[Any]]) -> Iterator[dict[str, Any]]:
    rows = zip(*columns.values(), strict=True)
    return map(dict, map(zip, repeat(tuple(columns)), rows))


def dicts(columns: Mapping[str, Iterable[Any]]) -> list[dict[str, Any]]:
    return list(each_dict(columns))


def only(where: Bools, values: Iterable[Any]) -> Iterator[Any]:
    return (value if wanted else None for wanted, value in zip(where.tolist(), values, strict=True))


def scattered(count: int, places: Ints, columns: Mapping[str, Iterable[Any]]) -> list[dict[str, Any] | None]:
    """The rows of `columns` at these places, and None elsewhere: for what few buildings have."""
    rows: list[dict[str, Any] | None] = [None] * count
    for place, row in zip(places.tolist(), each_dict(columns), strict=True):
        rows[place] = row
    return rows
