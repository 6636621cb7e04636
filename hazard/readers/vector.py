"""Polygons with a depth or a class, or cell centres as points, in GeoJSON, a GeoPackage or a Shapefile."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import replace

import numpy as np
import shapely

from core.arrays import Ints, Objects
from core.errors import InputError
from core.geofiles.axes import EAST_NORTH
from core.geofiles.crs import within
from core.geofiles.layer import Layer as Features
from core.geofiles.vectors import layer_names, read_layers
from core.i18n import Message
from core.japanese import is_blank
from hazard.layers.confirmations import Confirmation
from hazard.layers.geometry import extent_of, out_of_frame, repaired, single_parts
from hazard.layers.hazard_map import Layer
from hazard.layers.options import MAIN_QUANTITIES
from hazard.layers.polygons import PolygonLayer
from hazard.layers.quantities import Bands, Quantity
from hazard.readers.cells import Centres, layer_of_centres, note_lost
from hazard.readers.headings import find_columns
from hazard.readers.placing import frame_of
from hazard.readers.source import Source
from hazard.readers.values import joined_bands, value_readers
from hazard.sampling.doubts import shapes_without_depth

_SHOWN_ROWS = 5
_PLACING_POINTS = 200_000


def feature_layers(source: Source) -> Iterator[Features]:
    """All the layers of the file, or the one that the user named."""
    source.detected.format = "vector"
    names = source.detected.sheets = layer_names(source.path, source.name)
    only = source.chosen_sheet(names) if source.options.sheet and len(names) > 1 else ""
    for done, features in enumerate(
        read_layers(source.path, source.name, only=only, encoding=source.options.encoding)
    ):
        source.detected.encoding = features.encoding
        yield features
        source.progress(min((done + 1) / len(names), 1))


def in_lonlat(geometries: Objects, declared: str | None, source: Source) -> Objects:
    """Geometries that are not empty."""
    x, y = shapely.get_coordinates(geometries[:: len(geometries) // _PLACING_POINTS + 1]).T
    finite = np.isfinite(x) & np.isfinite(y)
    if not finite.any():
        raise source.damaged()
    placed = out_of_frame(geometries, frame_of(x[finite], y[finite], source, declared, EAST_NORTH))
    west, south, east, north = shapely.bounds(placed).T
    placed[~(within(west, south) & within(east, north))] = None
    return placed


def read(source: Source) -> Layer:
    parts: list[Layer] = []
    refusals: list[InputError] = []
    for features in feature_layers(source):
        own = replace(source, name=features.name) if len(source.detected.sheets) > 1 else source
        try:
            columns = find_columns(features.attributes.column_names, own, with_position=False)
        except InputError as error:
            refusals.append(error)
            own.warn(
                Message("This layer was left out, because no single column of depths was found in it."),
                "sheet",
            )
            if (shapely.get_dimensions(features.geometry) == 2).any():
                own.leave_unconfirmed(Confirmation.COMPLETE)
            continue
        bands = _bands(features, columns, own)
        parts.append(_layer(features, bands, own))
        if isinstance(parts[-1], PolygonLayer):
            _note_empty_shapes(features, columns, bands, own)
    if not parts:
        raise refusals[0]
    return parts[0] if len(parts) == 1 else _merged(parts, source)


def _bands(features: Features, columns: dict[str, int], source: Source) -> Bands:
    import pyarrow as pa

    table = features.attributes
    shown = [column.to_pylist() for column in table.slice(0, _SHOWN_ROWS).columns]
    source.detected.first_rows = [
        [_text(value)[:40].replace("\x00", "") for value in row] for row in zip(*shown, strict=True)
    ]
    rows = np.arange(1, table.num_rows + 1)
    bands: Bands = {}
    headings = {Quantity(role): table.column_names[place] for role, place in columns.items()}
    for quantity, reader in value_readers(source, headings).items():
        column = table.column(columns[quantity])
        if pa.types.is_floating(column.type) or pa.types.is_integer(column.type):
            bands |= reader.numbers(column.to_numpy().astype(np.float64), rows)
        else:
            bands |= reader.texts([_text(value) for value in column.to_pylist()], rows)
        reader.finish()
    return bands


def _note_empty_shapes(features: Features, columns: dict[str, int], bands: Bands, source: Source) -> None:
    """A mark such as -9999 states a blank. An empty field states nothing, of ground that the map outlines."""
    heights = [name for name in MAIN_QUANTITIES if name in columns]
    if heights and len(blank := np.flatnonzero(shapes_without_depth(bands))):
        written = features.attributes.column(columns[heights[0]]).take(blank).unique().to_pylist()
        if any(is_blank(_text(value)) for value in written):
            source.leave_unconfirmed(Confirmation.EMPTY_SHAPES)


def _text(value: object) -> str:
    return "" if value is None else str(value)


def _layer(features: Features, bands: Bands, source: Source) -> Layer:
    polygons, feature = single_parts(features.geometry, shapely.GeometryType.POLYGON)
    if not len(polygons):
        points, feature = single_parts(features.geometry, shapely.GeometryType.POINT)
        if not len(points):
            raise source.refusal(Message("The file holds no polygons and no cell centres."), "format")
        _report_lost(len(features.geometry), feature, bands, source)
        centres = Centres(shapely.get_x(points), shapely.get_y(points), feature + 1, _take(bands, feature))
        return layer_of_centres(centres, source, features.crs, EAST_NORTH)
    polygons, part = single_parts(
        repaired(in_lonlat(polygons, features.crs, source)), shapely.GeometryType.POLYGON
    )
    extent = extent_of(polygons)
    if extent is None:
        raise source.refusal(Message("The file holds no polygons and no cell centres."), "format")
    source.detected.records += len(features.geometry)
    _report_lost(len(features.geometry), feature[part], bands, source)
    return PolygonLayer(polygons, _take(bands, feature[part]), extent)


def _take(bands: Bands, places: Ints) -> Bands:
    return {name: band[places] for name, band in bands.items()}


def _report_lost(count: int, kept: Ints, bands: Bands, source: Source) -> None:
    is_lost = np.bincount(kept, minlength=count) == 0
    if len(lost := np.flatnonzero(is_lost)):
        note_lost(bands, is_lost, source)
        message = Message(
            "Features left out because they have no usable shape: %(count)s, the first of them here.",
            count=len(lost),
        )
        source.warn(message, row=int(lost[0]) + 1)


def _merged(parts: list[Layer], source: Source) -> PolygonLayer:
    layers = [part for part in parts if isinstance(part, PolygonLayer)]
    if len(layers) < len(parts):
        names = ", ".join(source.detected.sheets[:20])
        raise source.refusal(Message("Choose which sheet or layer to read: %(names)s.", names=names), "sheet")
    source.warn(
        Message(
            "%(count)s layers were read as one map. Where they overlap, the greatest value counts.",
            count=len(layers),
        ),
        "sheet",
    )
    polygons = np.concatenate([layer.polygons for layer in layers])
    return PolygonLayer(
        polygons, joined_bands([layer.bands for layer in layers]), extent_of(polygons) or layers[0].bounds
    )
