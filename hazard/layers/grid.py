"""Cells on the source's own grid. Only the small blocks that hold a value take any memory."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property

import numpy as np
import shapely

from core.arrays import Bools, Bounds, Floats, Ints, Objects
from hazard.layers import spans
from hazard.layers.frames import Frame
from hazard.layers.geometry import OVERLAP_M, SiteShapes, padded_boxes
from hazard.layers.quantities import BLANK, Bands

BLOCK_BITS = 4
BLOCK_SIDE = 1 << BLOCK_BITS
BLOCK_CELLS = BLOCK_SIDE**2
_IN_BLOCK = BLOCK_SIDE - 1
_ROW_SHIFT = 32
_CELLS_AT_A_TIME = 400_000  # keeps the working arrays in the processor's cache

Pairs = tuple[Ints, Ints]  # sites, and the cells or polygons that they reach


def block_key(block_column: Ints, block_row: Ints) -> Ints:
    return (block_row << _ROW_SHIFT) + block_column


def block_position(key: Ints) -> tuple[Ints, Ints]:
    return key & ((1 << _ROW_SHIFT) - 1), key >> _ROW_SHIFT


def place_in_block(column: Ints, row: Ints) -> Ints:
    return ((row & _IN_BLOCK) << BLOCK_BITS) | (column & _IN_BLOCK)


@dataclass(frozen=True)
class Grid:
    frame: Frame
    x0: float  # the outer corner of cell (0, 0)
    y0: float
    dx: float
    dy: float  # negative where rows run southward
    columns: int
    rows: int

    def position(self, longitude: Floats, latitude: Floats) -> tuple[Floats, Floats]:
        """In cells."""
        x, y = self.frame.from_lonlat(longitude, latitude)
        return (x - self.x0) / self.dx, (y - self.y0) / self.dy

    def lonlat(self, column: Floats, row: Floats) -> tuple[Floats, Floats]:
        return self.frame.to_lonlat(self.x0 + column * self.dx, self.y0 + row * self.dy)

    def cell_lengths_m(self, column: Floats, row: Floats) -> tuple[Floats, Floats]:
        return self.frame.step_lengths_m(
            self.x0 + column * self.dx, self.y0 + row * self.dy, self.dx, self.dy
        )

    @cached_property
    def cell_size_m(self) -> tuple[float, float]:
        """At the middle of the map."""
        across, up = self.cell_lengths_m(np.array([self.columns / 2]), np.array([self.rows / 2]))
        return across.item(), up.item()

    @cached_property
    def bounds(self) -> Bounds:
        return self.frame.bounds_to_lonlat(
            (self.x0, self.y0, self.x0 + self.columns * self.dx, self.y0 + self.rows * self.dy)
        )

    def squares(self, column: Ints, row: Ints, side: int = 1) -> Objects:
        """Outlines in longitude and latitude."""
        corners = self.lonlat(
            (column[:, None] + side * np.array([0.0, 1, 1, 0])).ravel(),
            (row[:, None] + side * np.array([0.0, 0, 1, 1])).ravel(),
        )
        return np.asarray(shapely.polygons(np.column_stack(corners).reshape(-1, 4, 2)))

    def cell_boxes(self, boxes: Floats) -> Ints:
        """The first and last column and row under each box of degrees, with a cell to spare."""
        column, row = self.position(boxes[:, [0, 2, 2, 0]].ravel(), boxes[:, [1, 1, 3, 3]].ravel())
        corners = np.nan_to_num(np.stack([column, row]).reshape(2, -1, 4), nan=-9, posinf=-9, neginf=-9)
        size = np.array([[self.columns], [self.rows]])
        first, last = (
            np.clip(corners.min(axis=2) - 1, 0, size),
            np.clip(corners.max(axis=2) + 1, -1, size - 1),
        )
        return np.floor(np.vstack([first, last])).astype(np.int64)


@dataclass
class GridLayer:
    """A cell is known by its place in the bands: the blocks in order of key, each row by row."""

    grid: Grid
    keys: Ints
    bands: Bands

    @property
    def bounds(self) -> Bounds:
        return self.grid.bounds

    def overlapping(self, sites: SiteShapes, chosen: Bools) -> Iterator[Pairs]:
        return map(self._cells, self._runs_under(sites, chosen))

    def within(self, sites: SiteShapes, chosen: Bools, radius_m: float) -> Iterator[Pairs]:
        return map(self._cells, self._runs_within(sites, chosen, radius_m))

    def reaches_blank(
        self, band: str, sites: SiteShapes, chosen: Bools, radius_m: float | None = None
    ) -> Bools:
        """Whether a blank, or ground off the map, is under each footprint or within the radius.

        The chosen sites must each have a value there too.
        """
        blanks = np.zeros(len(sites))
        for runs in (
            self._runs_under(sites, chosen)
            if radius_m is None
            else self._runs_within(sites, chosen, radius_m)
        ):
            site, cell = self._cells(runs)
            blanks += np.bincount(runs.site, np.maximum(runs.last - runs.first + 1, 0), len(sites))
            blanks -= np.bincount(site[self.bands[band][cell] != BLANK], minlength=len(sites))
        return blanks > 0

    def _runs_under(self, sites: SiteShapes, chosen: Bools) -> Iterator[spans.Spans]:
        across_m, up_m = self.grid.cell_size_m
        for edges in self._edges(sites, chosen, 0):
            crossed = spans.crossed(edges, OVERLAP_M / across_m, OVERLAP_M / up_m)
            yield crossed.joined(spans.enclosed(edges))

    def _runs_within(self, sites: SiteShapes, chosen: Bools, radius_m: float) -> Iterator[spans.Spans]:
        radius_m = max(radius_m, OVERLAP_M)
        for edges in self._edges(sites, chosen, radius_m):
            _, first, of_edge = np.unique(edges.site, return_index=True, return_inverse=True)
            across_m, up_m = self.grid.cell_lengths_m(edges.x0[first], edges.y0[first])
            near = spans.within(edges, (radius_m / across_m)[of_edge], (radius_m / up_m)[of_edge])
            yield near.joined(spans.enclosed(edges))

    def has_values_near(self, boxes: Floats, margin_m: float) -> bool:
        """Roughly: by blocks."""
        return bool(self._has_blocks(*self.grid.cell_boxes(padded_boxes(boxes, margin_m))).any())

    def covers(self, sites: SiteShapes) -> Bools:
        """Whether each site is wholly within the bounding box."""
        outlines, grid = sites.outlines, self.grid
        column, row = (values[outlines.start] for values in self._vertices(sites))
        slack = OVERLAP_M / min(grid.cell_size_m)
        inside = (
            (np.minimum(column, row) > -slack) & (column < grid.columns + slack) & (row < grid.rows + slack)
        )
        return sites.is_located & (np.bincount(outlines.site[~inside], minlength=len(sites)) == 0)

    def position_of(self, cells: Ints) -> tuple[Ints, Ints]:
        block_column, block_row = block_position(self.keys[cells // BLOCK_CELLS])
        return (
            block_column * BLOCK_SIDE + (cells & _IN_BLOCK),
            block_row * BLOCK_SIDE + ((cells >> BLOCK_BITS) & _IN_BLOCK),
        )

    def point_of(self, cells: Ints, geometries: Objects) -> tuple[Floats, Floats]:
        column, row = self.position_of(cells)
        return self.grid.lonlat(np.add(column, 0.5), np.add(row, 0.5))

    def shapes(self, cells: Ints) -> Objects:
        return self.grid.squares(*self.position_of(cells))

    def cells_at(self, column: Ints, row: Ints) -> Pairs:
        return self._cells(spans.Spans(np.arange(len(row)), row, column, column))

    def values_at(self, band: str, column: Ints, row: Ints) -> Ints:
        place, cells = self.cells_at(column, row)
        values = np.full(len(row), BLANK, dtype=np.int64)
        values[place] = self.bands[band][cells]
        return values

    def _vertices(self, sites: SiteShapes) -> tuple[Floats, Floats]:
        x, y = sites.vertices_in(self.grid.frame)
        return (x - self.grid.x0) / self.grid.dx, (y - self.grid.y0) / self.grid.dy

    def _edges(self, sites: SiteShapes, chosen: Bools, radius_m: float) -> Iterator[spans.Edges]:
        """The edges of the chosen sites that have a block nearby, a cacheful at a time."""
        if not len(self.keys) or not chosen.any():
            return
        outlines = sites.outlines
        column, row = self._vertices(sites)
        edge = np.flatnonzero(chosen[outlines.site])
        starts = np.flatnonzero(np.diff(outlines.site[edge], prepend=-1))
        margin = 1.25 * radius_m / min(self.grid.cell_size_m)  # cells shrink towards the pole
        left, right = _ranges(column[outlines.start[edge]], starts, margin, self.grid.columns)
        low, high = _ranges(row[outlines.start[edge]], starts, margin, self.grid.rows)
        is_near = self._has_blocks(left, low, right, high)
        counts = np.diff(starts, append=len(edge))
        edge = edge[np.repeat(is_near, counts)]
        work = ((high - low + 1) * (right - left + 1 + counts * (1 + margin)))[is_near]
        batch = np.repeat(np.cumsum(work) // _CELLS_AT_A_TIME, counts[is_near])
        for part in np.split(edge, np.flatnonzero(np.diff(batch)) + 1):
            a, b = outlines.start[part], outlines.end[part]
            yield spans.Edges.upward(
                outlines.site[part], outlines.part[part], column[a], row[a], column[b], row[b]
            )

    def _has_blocks(self, left: Ints, low: Ints, right: Ints, high: Ints) -> Bools:
        box, block_row = spans.expand(low >> BLOCK_BITS, np.where(left <= right, high, -1) >> BLOCK_BITS)
        before = np.searchsorted(self.keys, block_key(left[box] >> BLOCK_BITS, block_row))
        after = np.searchsorted(self.keys, block_key(right[box] >> BLOCK_BITS, block_row), side="right")
        return np.bincount(box[after > before], minlength=len(left)) > 0

    def _cells(self, runs: spans.Spans) -> Pairs:
        """Cut the runs at the blocks' borders, keep the pieces that have a block, and list their cells."""
        if not len(self.keys):
            return runs.site[:0], runs.site[:0]
        first, last = np.maximum(runs.first, 0), np.minimum(runs.last, self.grid.columns - 1)
        run, block_column = spans.expand(first >> BLOCK_BITS, last >> BLOCK_BITS)
        row = runs.row[run]
        key = block_key(block_column, row >> BLOCK_BITS)
        block = np.minimum(np.searchsorted(self.keys, key), len(self.keys) - 1)
        row_start = block * BLOCK_CELLS + ((row & _IN_BLOCK) << BLOCK_BITS)
        offset = block_column << BLOCK_BITS
        last_in_block = np.where(self.keys[block] == key, np.minimum(last[run] - offset, _IN_BLOCK), -1)
        piece, cells = spans.expand(row_start + np.maximum(first[run] - offset, 0), row_start + last_in_block)
        return runs.site[run][piece], cells


def _ranges(values: Floats, starts: Ints, margin: float, size: int) -> tuple[Ints, Ints]:
    """The first and last cell of each group of coordinates, kept within the grid."""
    values = np.where(np.isfinite(values), values, -1e9)
    first = np.clip(np.minimum.reduceat(values, starts) - margin - 0.5, 0, size)
    last = np.clip(np.maximum.reduceat(values, starts) + margin + 0.5, -1, size - 1)
    return np.floor(first).astype(np.int64), np.floor(last).astype(np.int64)
