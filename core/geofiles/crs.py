"""Coordinate systems. Here x is always east and y north, whatever a system's own axis order."""

from __future__ import annotations

import re
from functools import lru_cache
from typing import TYPE_CHECKING

import numpy as np

from core.arrays import Bools, Bounds, Floats
from core.errors import InputError, Problem
from core.i18n import Message
from core.japanese import normalise

if TYPE_CHECKING:
    import pyproj

    from core.geofiles.shapes import Shapes

LONLAT = "EPSG:6668"  # JGD2011, from which WGS 84, JGD2000 and JGD2024 differ by less than a map can show
TOKYO_DATUM = "EPSG:4301"
PLANE_ZONES = {zone: f"EPSG:{6668 + zone}" for zone in range(1, 20)}
JAPAN: Bounds = (122.0, 20.0, 154.0, 46.0)

_SAME_AS_LONLAT = {LONLAT, "EPSG:4326", "EPSG:4612", "EPSG:6697", "EPSG:4979"}
_NAMES = dict.fromkeys(("jgd2000", "jgd2011", "jgd2024", "wgs84", "crs84", "世界測地系"), LONLAT)
_NAMES |= dict.fromkeys(("tokyo", "日本測地系", "旧日本測地系"), TOKYO_DATUM)


def parse_crs(text: str) -> str:
    """EPSG:N from a code, an OGC URN or a datum's name. PROJ strings can name files, and are refused."""
    plain = normalise(text).replace(" ", "")
    if named := _NAMES.get(plain.rpartition(":")[2]):
        return named
    match = re.fullmatch(r"(?:(?:urn:ogc:def:crs:)?epsg:(?:[\d.]*:)?)?(\d{4,6})", plain, re.ASCII)
    if match and _is_horizontal(f"EPSG:{match[1]}"):
        return f"EPSG:{match[1]}"
    raise _unknown_crs(text)


def _unknown_crs(text: str) -> InputError:
    message = Message(
        "“%(crs)s” is not a known coordinate system. Give a code such as EPSG:6668.", crs=text[:80]
    )
    return InputError(Problem(message, field="crs", code="crs"))


def _is_horizontal(crs: str) -> bool:
    if crs in _SAME_AS_LONLAT:
        return True
    import pyproj  # slow to import, and most lists need no conversion

    try:
        system = pyproj.CRS(crs)
    except pyproj.exceptions.CRSError:
        return False
    return system.is_geographic or system.is_projected


@lru_cache(maxsize=64)
def transformer(source: str, target: str = LONLAT) -> pyproj.Transformer:
    import pyproj

    try:
        return pyproj.Transformer.from_crs(source, target, always_xy=True)
    except pyproj.exceptions.ProjError:
        raise _unknown_crs(source) from None


def to_lonlat(east: Floats, north: Floats, crs: str) -> tuple[Floats, Floats]:
    if crs in _SAME_AS_LONLAT:
        return east, north
    longitudes, latitudes = transformer(crs).transform(east, north)
    return np.asarray(longitudes), np.asarray(latitudes)


def points_to_lonlat(points: Floats, crs: str) -> Floats:
    return np.column_stack(to_lonlat(points[:, 0], points[:, 1], crs))


def shapes_to_lonlat(shapes: Shapes, crs: str, is_north_first: Bools) -> Shapes:
    shapes = shapes.transformed(np.fliplr, is_north_first)
    if crs in _SAME_AS_LONLAT:
        return shapes
    return shapes.transformed(lambda points: points_to_lonlat(points, crs), ~shapes.is_missing)


def within(longitudes: Floats, latitudes: Floats, bounds: Bounds = JAPAN) -> Bools:
    west, south, east, north = bounds
    return (longitudes >= west) & (longitudes <= east) & (latitudes >= south) & (latitudes <= north)
