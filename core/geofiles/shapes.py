"""Many geometries, with the plain outlines among them packed as bare coordinates.

Nearly every footprint is one ring. As a shapely object it takes five times the memory of its coordinates,
and a change of coordinate system builds it anew.
"""

from __future__ import annotations

from collections.abc import Callable, Iterator
from dataclasses import dataclass, replace
from typing import TYPE_CHECKING, Any

import numpy as np
import shapely
from numpy.typing import NDArray

from core.arrays import Bools, Floats, Ints, Objects

if TYPE_CHECKING:
    import pyarrow as pa

_SHAPES_AT_A_TIME = 8192  # the arrays in between then fit the processor's cache
_WKB_POLYGON, _WKB_MULTIPOLYGON, _WKB_WITH_Z = 3, 6, 1000
_WKB_HEAD_BYTES = 9  # byte order, type, and the count of parts or rings
_SHORTEST_OUTLINE_BYTES = _WKB_HEAD_BYTES + 4 + 4 * 16
_CLEAR_OF_ROUNDING = 1e-15  # in square degrees, about 10 mm²


@dataclass(frozen=True)
class Shapes:
    loose: Objects  # shapely geometries; None for a shape that is packed or absent
    points: Floats  # x and y of each packed ring, whose last point repeats its first
    offsets: Ints  # shape i has points[offsets[i] : offsets[i + 1]], which is none unless it is packed
    is_multi: Bools  # packed, and written as a multipolygon of one part

    @classmethod
    def of(cls, geometries: Objects) -> Shapes:
        count = len(geometries)
        return cls(geometries, np.empty((0, 2)), np.zeros(count + 1, np.int64), np.zeros(count, bool))

    @classmethod
    def from_wkb(cls, wkb: pa.ChunkedArray) -> Shapes:
        """Without heights. What cannot be read is absent."""
        parts = [
            _from_wkb(chunk.slice(start, _SHAPES_AT_A_TIME))
            for chunk in wkb.cast("binary").chunks
            for start in range(0, len(chunk), _SHAPES_AT_A_TIME)
        ] or [cls.of(np.empty(0, dtype=object))]
        return cls(
            np.concatenate([part.loose for part in parts]),
            np.concatenate([part.points for part in parts]),
            _offsets(np.concatenate([part.point_counts for part in parts])),
            np.concatenate([part.is_multi for part in parts]),
        )

    def __len__(self) -> int:
        return len(self.loose)

    @property
    def point_counts(self) -> Ints:
        return np.diff(self.offsets)

    @property
    def is_packed(self) -> Bools:
        return self.point_counts > 0

    @property
    def is_missing(self) -> Bools:
        return np.asarray(shapely.is_missing(self.loose) & ~self.is_packed)

    def geometries(self) -> Objects:
        result, is_packed = self.loose.copy(), self.is_packed
        if is_packed.any():
            rings = _offsets(self.point_counts[is_packed])
            result[is_packed] = shapely.from_ragged_array(
                shapely.GeometryType.POLYGON, self.points, (rings, np.arange(len(rings)))
            )
        if self.is_multi.any():
            result[self.is_multi] = shapely.multipolygons(result[self.is_multi, np.newaxis])
        return result

    def take(self, positions: Ints) -> Shapes:
        starts = self.offsets[positions]
        counts = self.offsets[positions + 1] - starts
        points = self.points.take(_runs(starts, counts), axis=0)
        return Shapes(self.loose[positions], points, _offsets(counts), self.is_multi[positions])

    def loosened(self, chosen: Bools) -> Shapes:
        """The same shapes, with the chosen ones as shapely geometries."""
        chosen = chosen & self.is_packed
        if not chosen.any():
            return self
        loose, counts = self.loose.copy(), self.point_counts
        loose[chosen] = self.take(np.flatnonzero(chosen)).geometries()
        points = self.points[np.repeat(~chosen, counts)]
        return Shapes(loose, points, _offsets(counts * ~chosen), self.is_multi & ~chosen)

    def transformed(self, convert: Callable[[Floats], Floats], chosen: Bools) -> Shapes:
        """`convert` is given the points of the chosen shapes, as in `shapely.transform`."""
        if not chosen.any():
            return self
        loose, points = self.loose.copy(), self.points.copy()
        if (chosen_loose := chosen & ~shapely.is_missing(loose)).any():
            loose[chosen_loose] = shapely.transform(loose[chosen_loose], convert)
        is_moved = np.repeat(chosen, self.point_counts)
        for _shapes, span, _starts in self._rings():
            moved = slice(None) if is_moved[span].all() else is_moved[span]
            points[span][moved] = convert(points[span][moved])
        return replace(self, loose=loose, points=points)

    def bounds(self) -> Floats:
        """As `shapely.bounds`."""
        boxes: Floats = shapely.bounds(self.loose)
        for shapes, span, starts in self._rings():
            boxes[shapes, :2] = np.minimum.reduceat(self.points[span], starts)
            boxes[shapes, 2:] = np.maximum.reduceat(self.points[span], starts)
        return boxes

    def is_star_shaped(self) -> Bools:
        """Whether a packed ring goes once round its own middle and never turns back: it is then valid."""
        result = np.zeros(len(self), dtype=bool)
        for shapes, span, starts in self._rings():
            counts = np.diff(starts, append=span.stop - span.start)
            x, y = (
                axis - np.repeat((np.add.reduceat(axis, starts) - axis[starts]) / (counts - 1), counts)
                for axis in self.points[span].T
            )
            turns = x[:-1] * y[1:] - x[1:] * y[:-1]
            edges = (turns > _CLEAR_OF_ROUNDING, turns < -_CLEAR_OF_ROUNDING, (y[:-1] < 0) & (y[1:] >= 0))
            for flags in edges:
                flags[starts[1:] - 1] = False  # from one ring's end to the next one's start
            leftward, rightward, laps = (np.add.reduceat(flags, starts, dtype=np.int64) for flags in edges)
            result[shapes] = (np.maximum(leftward, rightward) == counts - 1) & (laps == 1)
        return result

    def _rings(self) -> Iterator[tuple[Ints, slice, Ints]]:
        """Some packed shapes at a time: their positions, their points, and where each starts among those."""
        packed = np.flatnonzero(self.is_packed)
        for first in range(0, len(packed), _SHAPES_AT_A_TIME):
            shapes = packed[first : first + _SHAPES_AT_A_TIME]
            starts = self.offsets[shapes]
            yield shapes, slice(starts[0], self.offsets[shapes[-1] + 1]), starts - starts[0]


def _offsets(counts: Ints) -> Ints:
    return np.concatenate([[0], np.cumsum(counts)])


def _runs(starts: Ints, counts: Ints, steps: Ints | None = None) -> Ints:
    """Each start, and then as many steps from it as make its count."""
    places = np.arange(counts.sum()) - np.repeat(np.cumsum(counts) - counts, counts)
    return np.repeat(starts, counts) + (places if steps is None else places * np.repeat(steps, counts))


def _from_wkb(wkb: pa.BinaryArray) -> Shapes:
    shapes, points, counts, is_multi = _plain_outlines(wkb)
    loose = np.full(len(wkb), None, dtype=object)
    all_counts, all_multi = np.zeros(len(wkb), np.int64), np.zeros(len(wkb), bool)
    all_counts[shapes], all_multi[shapes] = counts, is_multi
    if len(others := np.flatnonzero(all_counts == 0)):
        found = shapely.from_wkb(wkb.take(others).to_numpy(zero_copy_only=False), on_invalid="fix")
        loose[others] = shapely.force_2d(found) if shapely.has_z(found).any() else found
    return Shapes(loose, points, _offsets(all_counts), all_multi)


def _plain_outlines(wkb: pa.BinaryArray) -> tuple[Ints, Floats, Ints, Bools]:
    """Those of one closed and finite ring, in little-endian ISO WKB as GDAL writes it.

    Returns their positions, their points, how many each has, and which are multipolygons.
    """
    _nulls, offsets, data = wkb.buffers()
    edges = np.frombuffer(offsets, np.int32)[wkb.offset : wkb.offset + len(wkb) + 1].astype(np.int64)
    shapes = np.flatnonzero((np.diff(edges) >= _SHORTEST_OUTLINE_BYTES) & np.array(wkb.is_valid()))
    if not len(shapes):
        return shapes, np.empty((0, 2)), shapes, np.empty(0, bool)

    def read(dtype: str, at: Ints) -> NDArray[Any]:
        at_every_byte = np.ndarray(data.size - np.dtype(dtype).itemsize + 1, dtype, data, strides=(1,))
        return at_every_byte[at]

    def is_one(kind: int, at: Ints) -> Bools:
        is_kind = np.isin(read("<u4", at + 1), (kind, kind + _WKB_WITH_Z))
        return np.asarray((read("u1", at) == 1) & is_kind & (read("<u4", at + 5) == 1))

    is_multi = is_one(_WKB_MULTIPOLYGON, edges[shapes])
    heads, ends = edges[shapes] + is_multi * _WKB_HEAD_BYTES, edges[shapes + 1]
    counts, starts = read("<u4", heads + _WKB_HEAD_BYTES).astype(np.int64), heads + _WKB_HEAD_BYTES + 4
    steps = np.where(read("<u4", heads + 1) > _WKB_WITH_Z, 24, 16)
    plain = is_one(_WKB_POLYGON, heads) & (counts >= 4) & (starts + counts * steps == ends)
    plain &= read("<c16", starts) == read("<c16", ends - steps)
    points = read("<c16", _runs(starts[plain], counts[plain], steps[plain]))
    if not (finite := np.isfinite(points)).all():
        whole = np.logical_and.reduceat(finite, _offsets(counts[plain])[:-1])
        points = points[np.repeat(whole, counts[plain])]
        plain[plain] = whole
    return shapes[plain], points.view("<f8").reshape(-1, 2), counts[plain], is_multi[plain]
