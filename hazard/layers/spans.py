"""Which cells of a grid a shape reaches, found row by row for many shapes at once.

Coordinates are in cells: cell (column, row) is the unit square whose corner is at (column, row).
A shape reaches a cell if one of its edges does, or if the cell's centre is inside it. In one row, each of
these is a run of whole columns, so that no cell is tested on its own.
"""

from __future__ import annotations

import math
from typing import NamedTuple

import numpy as np

from core.arrays import Floats, Ints


class Edges(NamedTuple):
    site: Ints
    part: Ints
    x0: Floats  # the lower end
    y0: Floats
    x1: Floats
    y1: Floats

    @classmethod
    def upward(cls, site: Ints, part: Ints, xa: Floats, ya: Floats, xb: Floats, yb: Floats) -> Edges:
        rises = ya <= yb
        return cls(
            site,
            part,
            np.where(rises, xa, xb),
            np.minimum(ya, yb),
            np.where(rises, xb, xa),
            np.maximum(ya, yb),
        )


class Spans(NamedTuple):
    """Runs of cells. They may overlap, and one whose last column is before its first is empty."""

    site: Ints
    row: Ints
    first: Ints
    last: Ints

    def joined(self, other: Spans) -> Spans:
        return Spans(*(np.concatenate(pair) for pair in zip(self, other, strict=True)))


def expand(first: Ints, last: Ints) -> tuple[Ints, Ints]:
    """Every integer of each range, with the place of its range."""
    counts = np.maximum(last - first + 1, 0)
    owner = np.repeat(np.arange(len(first)), counts)
    return owner, np.arange(len(owner)) + (first - (np.cumsum(counts) - counts))[owner]


def _floor(values: Floats) -> Ints:
    return np.floor(values).astype(np.int64)


def _ceil(values: Floats) -> Ints:
    return np.ceil(values).astype(np.int64)


def _x_range(
    x0: Floats, y0: Floats, x1: Floats, y1: Floats, low: Floats, high: Floats
) -> tuple[Floats, Floats]:
    """The least and greatest x of upward segments between two heights, which they are known to reach."""
    rise, run = y1 - y0, x1 - x0
    with np.errstate(divide="ignore", invalid="ignore"):  # fmax and fmin drop a level segment's NaN
        enter = x0 + run * np.fmax((low - y0) / rise, 0)
        leave = x0 + run * np.fmin((high - y0) / rise, 1)
    return np.minimum(enter, leave), np.maximum(enter, leave)


def crossed(edges: Edges, inset_x: float, inset_y: float) -> Spans:
    """The cells that an edge enters by more than the inset."""
    edge, row = expand(_floor(edges.y0 + inset_y), _ceil(edges.y1 - inset_y) - 1)
    bottom = row.astype(np.float64)
    left, right = _x_range(
        edges.x0[edge],
        edges.y0[edge],
        edges.x1[edge],
        edges.y1[edge],
        bottom + inset_y,
        bottom + (1 - inset_y),
    )
    return Spans(edges.site[edge], row, _floor(left + inset_x), _ceil(right - inset_x) - 1)


def enclosed(edges: Edges) -> Spans:
    """The cells whose centres are inside: between the crossings of a row's middle line, taken in pairs."""
    edge, row = expand(_ceil(edges.y0 - 0.5), _ceil(edges.y1 - 0.5) - 1)
    x0, y0 = edges.x0[edge], edges.y0[edge]
    column = _ceil(x0 + (edges.x1[edge] - x0) * (row + 0.5 - y0) / (edges.y1[edge] - y0) - 0.5)
    order = _in_order(edges.part[edge], row, column)
    entering, leaving = order[::2], order[1::2]
    return Spans(edges.site[edge[entering]], row[entering], column[entering], column[leaving] - 1)


def _in_order(*keys: Ints) -> Ints:
    """By the first key, then the second, and so on. One packed key sorts several times as fast."""
    if not len(keys[0]):
        return keys[0]
    from_zero = [key - key.min() for key in keys]
    sizes = [int(key.max()) + 1 for key in from_zero]
    if math.prod(sizes) >= 2**63:
        return np.lexsort(keys[::-1])
    return np.argsort(np.ravel_multi_index(from_zero, sizes), kind="stable")


def within(edges: Edges, radius_x: Floats, radius_y: Floats) -> Spans:
    """The cells within a distance of an edge. The radii are that distance in cells, for each edge."""
    edge, row = expand(_ceil(edges.y0 - radius_y) - 1, _floor(edges.y1 + radius_y))
    # In units of the radius, the area in reach is two unit discs and the band between their tangents.
    across, up = radius_x[edge], radius_y[edge]
    x0, y0, x1, y1 = (
        edges.x0[edge] / across,
        edges.y0[edge] / up,
        edges.x1[edge] / across,
        edges.y1[edge] / up,
    )
    low, high = row / up, (row + 1) / up
    length = np.hypot(x1 - x0, y1 - y0)
    with np.errstate(invalid="ignore"):  # NaN is a disc that misses the row, or a point's tangent
        half0, half1 = (np.sqrt(1 - (np.clip(y, low, high) - y) ** 2) for y in (y0, y1))
        left, right = np.fmin(x0 - half0, x1 - half1), np.fmax(x0 + half0, x1 + half1)
        normal_x, normal_y = (y0 - y1) / length, (x1 - x0) / length
    for dx, dy in ((normal_x, normal_y), (-normal_x, -normal_y)):
        meets = (y0 + dy <= high) & (y1 + dy >= low)
        least, greatest = _x_range(x0 + dx, y0 + dy, x1 + dx, y1 + dy, low, high)
        np.fmin(left, least, out=left, where=meets)
        np.fmax(right, greatest, out=right, where=meets)
    hit = ~np.isnan(left)
    return Spans(
        edges.site[edge[hit]], row[hit], _ceil((left * across)[hit]) - 1, _floor((right * across)[hit])
    )
