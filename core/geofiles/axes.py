"""Which of a file's two coordinates points north, for lists and maps alike.

Degrees tell by themselves, because Japan's latitudes and longitudes do not overlap. In a plane zone, a swap
can move a point by less than 100 km and leave it in Japan, so the readings are tried against a known area.
"""

from collections.abc import Mapping
from typing import TypeVar

import numpy as np

from core.arrays import Bools, Bounds, Floats
from core.geofiles.crs import JAPAN, to_lonlat, within

EAST_NORTH = "east-north"  # as in GIS
NORTH_EAST = "north-east"  # as in surveying

_NEAR_MARGIN_DEGREES = 0.05

Reading = TypeVar("Reading")


def order_named(is_north_first: bool) -> str:
    return NORTH_EAST if is_north_first else EAST_NORTH


def is_latitude_first(x: Floats, y: Floats) -> Bools:
    return within(y, x)


def is_degrees(x: Floats, y: Floats) -> Bools:
    """Which points are longitude and latitude in Japan, in either order."""
    return within(x, y) | is_latitude_first(x, y)


def is_mostly_latitude_first(x: Floats, y: Floats) -> bool:
    return bool(is_latitude_first(x, y).sum() > within(x, y).sum())


def contenders(shares: Mapping[Reading, float], *, lies_inside: bool) -> list[Reading]:
    """The readings that may be right, best first, from the share of the points that each puts in an area.

    A list lies inside the city, so a reading must put most of it there. A map may reach far beyond the city,
    so any share counts, and a reading wins by being well ahead. Several contenders mean: ask the user.
    """
    least_share = 0.5 if lies_inside else 0.0
    ranked = sorted((each for each in shares if shares[each] > least_share), key=lambda each: -shares[each])
    if not lies_inside and len(ranked) > 1:
        best, second = shares[ranked[0]], shares[ranked[1]]
        if best >= 3 * second or (best >= 0.98 and second <= 0.8):
            return ranked[:1]
    return ranked


def order_inside(x: Floats, y: Floats, crs: str, near: Bounds | None) -> str:
    """The one order that puts the points in Japan or, failing that, in `near`. Empty if that is unclear."""
    readings = {EAST_NORTH: to_lonlat(x, y, crs), NORTH_EAST: to_lonlat(y, x, crs)}
    areas = [JAPAN]
    if near:
        margin = _NEAR_MARGIN_DEGREES
        areas.append((near[0] - margin, near[1] - margin, near[2] + margin, near[3] + margin))
    for area in areas:
        shares = {order: float(np.mean(within(*points, area))) for order, points in readings.items()}
        if len(orders := contenders(shares, lies_inside=True)) == 1:
            return orders[0]
    return ""
