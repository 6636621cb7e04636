"""The register as vector tiles, made by PostGIS.

A tile has the layers `marks`, `shore` and, at DETAIL_ZOOM, `outlines`. Buildings that share a square of the
tile share one mark, which has the status and the position of the gravest of them.
"""

import math
from typing import Any

from django.db import connection
from django.db.models import Case, Q, QuerySet, Value, When

from assessments.engine.status import Status
from core.arrays import Bounds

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

# A building's rank and pixel are packed into one number, so that min() picks the gravest with its position.
_MARKS = f"""
SELECT ST_AsMVT(mark, 'marks', {EXTENT}) FROM (
    SELECT ST_Point((gravest >> 12) & 4095, gravest & 4095), gravest >> 24 AS rank, buildings FROM (
        SELECT min((rank << 24) | (x << 12) | y) AS gravest, count(*) AS buildings FROM (
            SELECT rank, floor((longitude + 180) * %s - %s)::int AS x,
                   floor((pi() - asinh(tan(radians(latitude)))) * %s - %s)::int AS y
            FROM ({{rows}}) AS building OFFSET 0
        ) AS pixel
        WHERE x BETWEEN 0 AND {EXTENT - 1} AND y BETWEEN 0 AND {EXTENT - 1} GROUP BY x / %s, y / %s
    ) AS square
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


def vector_tile(ranked: QuerySet[Any], z: int, x: int, y: int) -> bytes:
    """In one query, from buildings that are annotated with `rank`."""
    bounds = tile_bounds(z, x, y)
    box = "SRID=4326;LINESTRING({} {}, {} {})".format(*bounds)
    rows = ranked.filter(geometry__bboverlaps=box).order_by()
    world, square = EXTENT * 2**z, 1 if z >= DETAIL_ZOOM else SQUARE
    to_pixels = (world / 360, x * EXTENT, world / math.tau, y * EXTENT)
    sql, values = rows.values("rank", "longitude", "latitude").query.sql_with_params()
    layers = [(_MARKS.format(rows=sql), (*to_pixels, *values, square, square)), (_SHORE, (z, x, y, *bounds))]
    if z >= DETAIL_ZOOM:
        sql, values = rows.values("rank", "geometry").query.sql_with_params()
        layers.append((_OUTLINES.format(rows=sql), (z, x, y, *values)))
    with connection.cursor() as cursor:
        cursor.execute(
            "SELECT " + " || ".join(f"({layer})" for layer, _ in layers),
            [value for _, of_layer in layers for value in of_layer],
        )
        return bytes(cursor.fetchone()[0])
