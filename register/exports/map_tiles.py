"""The register as vector tiles.

A tile has the layers `marks`, `shore` and, at DETAIL_ZOOM, `outlines`. Buildings that share a square of the
tile share one mark, which has the status and the position of the gravest of them.
"""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any, Self

import numpy as np
from django.db import connection
from django.db.models import Case, Q, QuerySet, Value, When
from numpy.typing import NDArray

from assessments.engine.status import Status
from core.arrays import Bounds
from core.db.sql import array_text
from core.db.statements import sql_of

PENDING = "pending"  # never judged, or not since its inputs changed
GRAVEST_FIRST: tuple[str, ...] = (
    Status.FAIL,
    Status.NEEDS_SECONDARY,
    PENDING,
    Status.OUT_OF_SCOPE,
    Status.INCOMPLETE,
    Status.PASS,
    Status.NOT_INUNDATED,
)
DETAIL_ZOOM = 16  # also the last: the browser enlarges these tiles
EXTENT = 4096
SQUARE = EXTENT // 32  # 16 pixels, so a tile has at most 1,024 marks

_PIXEL_BITS = 12  # of a place in a tile
_WORLD_BITS = _PIXEL_BITS + DETAIL_ZOOM
_WORLD = 2**_WORLD_BITS

# A building's rank and its pixel at DETAIL_ZOOM travel as one number.
_SPOTS = f"""
SELECT string_agg(int8send(
    (rank::bigint << {2 * _WORLD_BITS})
    | (floor((longitude + 180) / 360 * {_WORLD})::bigint << {_WORLD_BITS})
    | floor((pi() - asinh(tan(radians(latitude)))) / (2 * pi()) * {_WORLD})::bigint
), '') FROM ({{rows}}) AS building WHERE longitude < 180 AND abs(latitude) < 85
"""
_MARKS = f"""
SELECT ST_AsMVT(mark, 'marks', {EXTENT}) FROM (
    SELECT ST_Point(x, y), rank, buildings
    FROM unnest(%s::int[], %s::int[], %s::int[], %s::bigint[]) AS square (x, y, rank, buildings)
) AS mark
"""
_CLIPPED = f"ST_AsMVTGeom(ST_Transform(geometry, 3857), ST_TileEnvelope(%s, %s, %s), {EXTENT}, 32)"
_OUTLINES = f"""
SELECT ST_AsMVT(outline, 'outlines', {EXTENT}) FROM (
    SELECT {_CLIPPED}, rank FROM (SELECT rank, geometry::geometry FROM ({{rows}}) AS stored) AS building
    WHERE ST_Dimension(geometry) = 2
) AS outline
"""
_SHORE = f"""
SELECT ST_AsMVT(shore, 'shore', {EXTENT}) FROM (
    SELECT {_CLIPPED} FROM hazard_shoreline JOIN hazard_shorelayer AS layer ON layer.id = layer_id
    WHERE layer.is_active AND geometry && ST_MakeEnvelope(%s, %s, %s, %s, 4326)
) AS shore
"""


def rank_of(status_column: str, pending: Q | None = None) -> Case:
    """A building's place in GRAVEST_FIRST."""
    waiting = Value(GRAVEST_FIRST.index(PENDING))
    ranks = [When(Q((status_column, status.value)), then=GRAVEST_FIRST.index(status)) for status in Status]
    return Case(*([When(pending, then=waiting)] if pending else []), *ranks, default=waiting)


def tile_bounds(z: int, x: int, y: int) -> Bounds:
    def latitude(row: int) -> float:
        return math.degrees(math.atan(math.sinh(math.pi * (1 - 2 * row / 2**z))))

    return x * 360 / 2**z - 180, latitude(y + 1), (x + 1) * 360 / 2**z - 180, latitude(y)


@dataclass(frozen=True)
class Spots:
    """Buildings as ranks at pixels of the whole world at DETAIL_ZOOM."""

    rank: NDArray[np.int8]
    x: NDArray[np.int32]
    y: NDArray[np.int32]

    @classmethod
    def of(cls, ranked: QuerySet[Any]) -> Self:
        sql, values = sql_of(ranked.order_by().values("rank", "longitude", "latitude"))
        with connection.cursor() as cursor:
            cursor.execute(_SPOTS.format(rows=sql), values)
            packed = np.frombuffer(cursor.fetchone()[0] or b"", ">i8")
        x, y = (packed >> _WORLD_BITS) % _WORLD, packed % _WORLD
        return cls((packed >> 2 * _WORLD_BITS).astype(np.int8), x.astype(np.int32), y.astype(np.int32))

    def marks(self, z: int, x: int, y: int) -> list[NDArray[np.int64]]:
        """The pixel, the rank and the number of buildings of each mark in a tile."""
        shift = DETAIL_ZOOM - z
        inside = (self.x >> shift + _PIXEL_BITS == x) & (self.y >> shift + _PIXEL_BITS == y)
        across, down = ((side[inside].astype(np.int64) >> shift) % EXTENT for side in (self.x, self.y))
        side = 1 if z >= DETAIL_ZOOM else SQUARE
        square = across // side * EXTENT + down // side
        # Sorted by square and then by rank, the first of each square is its gravest.
        ordered = np.sort(
            ((square * len(GRAVEST_FIRST) + self.rank[inside]) * EXTENT + across) * EXTENT + down
        )
        starts = np.flatnonzero(np.diff(ordered // (len(GRAVEST_FIRST) * EXTENT**2), prepend=-1))
        gravest = ordered[starts]
        rank = gravest // EXTENT**2 % len(GRAVEST_FIRST)
        return [gravest // EXTENT % EXTENT, gravest % EXTENT, rank, np.diff(starts, append=len(ordered))]


def vector_tile(ranked: QuerySet[Any], z: int, x: int, y: int) -> bytes:
    """From buildings that are annotated with `rank`."""
    box = "SRID=4326;LINESTRING({} {}, {} {})".format(*tile_bounds(z, x, y))
    rows = ranked.filter(geometry__bboverlaps=box).order_by()
    return tile_of_spots(Spots.of(rows), z, x, y, outlined=rows if z >= DETAIL_ZOOM else None)


def tile_of_spots(spots: Spots, z: int, x: int, y: int, outlined: QuerySet[Any] | None = None) -> bytes:
    marks = [array_text(column.tolist()) for column in spots.marks(z, x, y)]
    layers: list[tuple[str, Sequence[Any]]] = [(_MARKS, marks), (_SHORE, (z, x, y, *tile_bounds(z, x, y)))]
    if outlined is not None:
        sql, values = sql_of(outlined.values("rank", "geometry"))
        layers.append((_OUTLINES.format(rows=sql), (z, x, y, *values)))
    with connection.cursor() as cursor:
        cursor.execute(
            "SELECT " + " || ".join(f"({layer})" for layer, _ in layers),
            [value for _, of_layer in layers for value in of_layer],
        )
        return bytes(cursor.fetchone()[0])
