"""GeoJSON, read without GDAL, which would fetch a coordinate system that the file links to."""

from pathlib import Path
from typing import Any

import numpy as np
import orjson
import pyarrow as pa
import shapely

from core.errors import InputError, Problem
from core.geofiles.crs import parse_crs
from core.geofiles.layer import Layer
from core.geofiles.shapes import Shapes
from core.i18n import Message
from core.tables.encoding import decode
from core.uploads import limits


def read_geojson(path: Path, name: str, encoding: str = "") -> Layer:
    limits.check_size(path.stat().st_size, limits.MAX_GEOJSON_BYTES, name)
    text, codec = decode(path.read_bytes(), name, encoding)
    try:
        document = orjson.loads(text)
    except orjson.JSONDecodeError as error:
        message = Message("The JSON is broken or cut short at line %(line)s.", line=error.lineno)
        raise InputError(Problem(message, file=name)) from None
    features = _features(document, name)
    properties = [p if isinstance(p := feature.get("properties"), dict) else {} for feature in features]
    keys = dict.fromkeys(key for row in properties for key in row)
    limits.check_count(len(keys), limits.MAX_TABLE_COLUMNS, Message("columns"), name)
    limits.check_count(len(keys) * len(features), limits.MAX_TABLE_CELLS, Message("cells"), name)
    attributes = pa.table({key: _column([row.get(key) for row in properties]) for key in keys})
    shapes = np.array([_flat_json(feature.get("geometry")) for feature in features], dtype=object)
    geometry = shapely.force_2d(shapely.from_geojson(shapes, on_invalid="ignore"))
    broken = {}
    for place in np.flatnonzero(shapely.is_missing(geometry)).tolist():
        if stated := features[place].get("geometry"):
            geometry[place] = _with_closed_rings(stated) if shapes[place] else None
            if geometry[place] is None:
                broken[place] = (shapes[place] or b"?")[:80].decode(errors="ignore")
    return Layer(name, _crs(document), Shapes.of(geometry), attributes, codec, broken)


def _with_closed_rings(stated: dict[str, Any]) -> shapely.Geometry | None:
    """A ring that omits its last point is against the standard, but its meaning is plain."""
    if stated.get("type") not in ("Polygon", "MultiPolygon"):
        return None
    try:
        shape = shapely.force_2d(shapely.geometry.shape(stated))
    except (ValueError, TypeError, LookupError, shapely.errors.ShapelyError):
        return None
    return shape if np.isfinite(shapely.get_coordinates(shape)).all() else None


def _features(document: Any, name: str) -> list[dict[str, Any]]:
    if isinstance(document, dict):
        features = [document] if document.get("type") == "Feature" else document.get("features")
        if isinstance(features, list) and all(isinstance(feature, dict) for feature in features):
            return features
    raise InputError(Problem(Message("The file is JSON, but not a GeoJSON feature collection."), file=name))


def _flat_json(geometry: Any) -> bytes | None:
    try:
        return orjson.dumps(geometry) if isinstance(geometry, dict) else None
    except orjson.JSONEncodeError:  # nested beyond any real shape
        return None


def _column(values: list[Any]) -> pa.Array:
    """Numbers if all are numbers, else text."""
    kinds = set(map(type, values)) - {type(None)}
    if kinds <= {str}:
        return pa.array(values, pa.string())
    if kinds <= {int, float} and all(abs(value) < 2**53 for value in values if value):
        return pa.array(values)
    return pa.array([None if value is None else str(value) for value in values], pa.string())


def _crs(document: dict[str, Any]) -> str | None:
    """None without a "crs" member: the standard then means longitude and latitude, but not all files obey."""
    member = document.get("crs")
    properties = member.get("properties") if isinstance(member, dict) else None
    if not isinstance(properties, dict) or "name" not in properties:
        return None
    return parse_crs(str(properties["name"]))
