"""A map's layers into the database, and just the part of them that some sites need back out."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import asdict
from typing import Any

import numpy as np
import shapely
from django.db import connection

from core.arrays import Floats, Objects
from core.db.copying import copy_rows
from hazard.layers import tiles
from hazard.layers.frames import Frame
from hazard.layers.geometry import padded_boxes
from hazard.layers.grid import Grid, GridLayer
from hazard.layers.hazard_map import HazardMap, Layer
from hazard.layers.polygons import PolygonLayer
from hazard.layers.quantities import POSSIBLE_SIDE
from hazard.models import Area, Scenario, ShoreLine, Tile
from hazard.readers.limits import MAX_COARSE_SIDE
from hazard.sampling.coverage import overhang_m

_SRID = 4326
_FEW_BOXES = 100
_COARSE_DEGREES = 0.01
_ROWS_AT_A_TIME = 20_000
_IN_BOXES = """
    id IN (
        SELECT found.id
        FROM unnest(%s::float8[], %s::float8[], %s::float8[], %s::float8[]) AS box (w, s, e, n)
        JOIN {table} AS found ON found.geometry && ST_MakeEnvelope(w, s, e, n, 4326) WHERE {condition}
    )
"""


def description_of(layer: Layer) -> dict[str, Any]:
    grid = asdict(layer.grid) if isinstance(layer, GridLayer) else None
    return {"bands": [str(band) for band in layer.bands], "bounds": list(layer.bounds), "grid": grid}


def _hex(geometries: Objects) -> list[str]:
    return [wkb.hex() for wkb in shapely.to_wkb(shapely.set_srid(geometries, _SRID), include_srid=True)]


def save_layer(scenario: Scenario, place: int, layer: Layer, progress: Callable[[float], None]) -> None:
    if isinstance(layer, GridLayer):
        keys, contents = zip(*tiles.packed(layer), strict=True)
        envelopes = _hex(tiles.outlines(layer.grid, np.array(keys)))
        rows = ((scenario.pk, place, *tile) for tile in zip(keys, envelopes, contents, strict=True))
        copy_rows(Tile._meta.db_table, ["scenario_id", "layer", "key", "envelope", "cells"], rows)
        return
    for start in range(0, len(layer.polygons), _ROWS_AT_A_TIME):
        part = slice(start, start + _ROWS_AT_A_TIME)
        values = zip(
            _hex(layer.polygons[part]), *(band[part].tolist() for band in layer.bands.values()), strict=True
        )
        columns = ["scenario_id", "layer", "geometry", *layer.bands]
        copy_rows(Area._meta.db_table, columns, ((scenario.pk, place, *row) for row in values))
        progress(start / len(layer.polygons))
    _analyse(Area._meta.db_table)


def save_lines(layer_id: int, lines: Objects) -> None:
    copy_rows(ShoreLine._meta.db_table, ["layer_id", "geometry"], ((layer_id, line) for line in _hex(lines)))
    _analyse(ShoreLine._meta.db_table)


def _analyse(table: str) -> None:
    """The first judgement follows at once, before autovacuum would tell the planner of the new rows."""
    with connection.cursor() as cursor:
        cursor.execute(f"ANALYZE (SKIP_LOCKED) {table}")


def load_map(scenario: Scenario, boxes: Floats, margin_m: float = 0) -> HazardMap:
    """Everything within the margin of these boxes of longitude and latitude, and perhaps a little more."""
    cell_m = max((size_m for found in scenario.detected for size_m in found["cell_size_m"]), default=0)
    if len(scenario.layers) > 1:  # a velocity counts anywhere in a depth cell that is in reach
        margin_m += 1.5 * cell_m
    if any(POSSIBLE_SIDE in layer["bands"] for layer in scenario.layers):
        margin_m += overhang_m(MAX_COARSE_SIDE, cell_m)
    return HazardMap(
        scenario.name,
        load_layers(scenario, padded_boxes(boxes, margin_m)),
        scenario.blank_is_dry,
        scenario_id=scenario.pk,
        unconfirmed=scenario.unconfirmed,
        squares=np.array(scenario.squares, dtype=np.int64),
    )


def load_layers(scenario: Scenario, boxes: Floats) -> list[Layer]:
    return [
        _load_grid(scenario, place, grid, boxes) if grid else _load_polygons(scenario, place, boxes)
        for place, grid in enumerate(map(_grid_of, scenario.layers))
    ]


def _grid_of(layer: dict[str, Any]) -> Grid | None:
    return Grid(**{**layer["grid"], "frame": Frame(**layer["grid"]["frame"])}) if layer["grid"] else None


def _load_grid(scenario: Scenario, place: int, grid: Grid, boxes: Floats) -> Layer:
    # Cut to the map first: a projection means nothing far from its zone.
    west, south, east, north = padded_boxes(np.array([scenario.layers[place]["bounds"]]), 100)[0]
    cut = np.clip(boxes, (west, south, west, south), (east, north, east, north))
    keys = tiles.keys_under(grid, cut[(cut[:, 0] < cut[:, 2]) & (cut[:, 1] < cut[:, 3])])
    found = scenario.tiles.filter(layer=place, key__in=keys).values_list("cells", flat=True)
    return tiles.unpacked(grid, scenario.layers[place]["bands"], map(bytes, found))


def _load_polygons(scenario: Scenario, place: int, boxes: Floats) -> Layer:
    bands, bounds = scenario.layers[place]["bands"], tuple(scenario.layers[place]["bounds"])
    rows = _rows_in(
        Area._meta.db_table, bands, boxes, "scenario_id = %s AND layer = %s", [scenario.pk, place]
    )
    values = {
        name: np.array([row[number] for row in rows], dtype=np.int16) for number, name in enumerate(bands, 1)
    }
    return PolygonLayer(_geometries(rows), values, bounds)


def load_lines(layer_ids: list[int], boxes: Floats) -> Objects:
    return _geometries(_rows_in(ShoreLine._meta.db_table, [], boxes, "layer_id = ANY(%s)", [layer_ids]))


def _geometries(rows: list[tuple[Any, ...]]) -> Objects:
    return np.asarray(shapely.from_wkb(np.array([bytes(row[0]) for row in rows], dtype=object)))


def _rows_in(
    table: str, columns: list[str], boxes: Floats, condition: str, values: list[Any]
) -> list[tuple[Any, ...]]:
    """In the order of the file, by which ties between equal depths are broken."""
    if len(boxes) > _FEW_BOXES:
        coarse = boxes / _COARSE_DEGREES
        boxes = (
            np.unique(np.hstack([np.floor(coarse[:, :2]), np.ceil(coarse[:, 2:])]), axis=0) * _COARSE_DEGREES
        )
    in_boxes = _IN_BOXES.format(table=table, condition=condition)
    selected = ", ".join(["ST_AsBinary(geometry)", *columns])
    with connection.cursor() as cursor:
        cursor.execute(
            f"SELECT {selected} FROM {table} WHERE {in_boxes} ORDER BY id",
            [*boxes.T.tolist(), *values],
        )
        return list(cursor.fetchall())
