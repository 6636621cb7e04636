"""Stored buildings for tests."""

import datetime

import shapely

# Umemoto et al.'s city housing, with what the other two requirements need. It passes all three.
SAFE_HOUSING = {
    "name": "試験住宅",
    "geometry": shapely.Point(136.85, 35.09),
    "use": "housing",
    "structure": "rc",
    "storeys": 6,
    "height_m": 17.7,
    "short_side_m": 13.0,
    "depth_m": 2.5,
    "shielded": True,
    "shore_distance_m": 800.0,
    "construction_date": datetime.date(1990, 4, 1),
    "refuge_floor": "4階以上",
    "capacity": 300,
}


def make_building(user=None, **values):
    """A building that is stored but not judged."""
    from buildings.models import Building
    from buildings.services.bulk import add_rows
    from core.history import acting

    values = {"name": "試験ビル"} | values
    with acting(user):
        (pk,) = add_rows([{"sources": dict.fromkeys(values, "entered")} | values])
    return Building.objects.get(pk=pk)
