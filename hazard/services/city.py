"""Where the register's buildings are."""

from collections.abc import Iterator

import numpy as np
import shapely
from django.contrib.gis.db.models import Extent
from django.contrib.gis.db.models.functions import AsWKB
from django.contrib.gis.geos import Polygon

from core.arrays import Bounds, Objects
from core.upward import registered_buildings

_FIRST_PAGE, _GROWTH, _LARGEST_PAGE = 3, 12, 20_000


def pages_of_sites(bounds: Bounds | None = None) -> Iterator[Objects]:
    """The pages start short, for a caller who stops at the first building that a map meets."""
    buildings = registered_buildings().filter(archived=False, geometry__isnull=False)
    if bounds:
        buildings = buildings.filter(geometry__bboverlaps=Polygon.from_bbox(bounds))
    last, size = 0, _FIRST_PAGE
    while rows := list(
        buildings.filter(pk__gt=last).order_by("pk").values_list("pk", AsWKB("geometry"))[:size]
    ):
        yield shapely.from_wkb(np.array([bytes(wkb) for _, wkb in rows], dtype=object))
        last, size = rows[-1][0], min(size * _GROWTH, _LARGEST_PAGE)


def every_site() -> Objects:
    return np.concatenate([np.empty(0, dtype=object), *pages_of_sites()])


def city_bounds() -> Bounds | None:
    """The extent of the register, by which a map's zone and axis order are checked."""
    buildings = registered_buildings().filter(archived=False)
    bounds: Bounds | None = buildings.aggregate(extent=Extent("geometry"))["extent"]
    return bounds
