"""A building's result does not depend on which others are judged with it, or on what was imported first."""

import numpy as np
import pytest
import shapely
from django.urls import reverse

from assessments.models import Standing
from assessments.services.judging import judge_buildings
from buildings.services.list_imports import import_list
from hazard.layers.geometry import repaired
from hazard.layers.options import HazardOptions
from hazard.services.imports import import_scenario, import_shore
from tests.factories import SAFE_HOUSING, make_building
from tests.hazard.builders import (
    ZONE,
    cells_of,
    geojson,
    lonlat_csv,
    placed,
    plane_csv,
    random_sites,
    square,
    write,
)

pytestmark = pytest.mark.django_db


def test_alone_or_with_the_whole_city_a_building_has_one_record(tmp_path, official):
    random = np.random.default_rng(5)
    depths = np.where(random.random((40, 40)) < 0.3, random.integers(0, 4, (40, 40)), None)
    cells = [(x, y, depth, depth + 0.5, 2.2) for x, y, depth in cells_of(depths.tolist())]
    areas = [
        (square(x, y, 30), {"A40_003": f"{depth}m以上{depth + 1}m未満"}) for x, y, depth, *_ in cells[::9]
    ]
    options = HazardOptions(blank_is_dry="city", ranks="metres", confirmed=("complete",))
    for text in (lonlat_csv(cells, "経度,緯度,浸水深,基準水位,流速"), geojson(areas)):
        import_scenario(official, write(tmp_path, text), options, activate=True)
    import_shore(official, write(tmp_path, geojson([(shapely.LineString([(-900, -300), (900, -420)]), {})])))
    shapes = [*repaired(placed(*random_sites(random, 30, 400), square(3000, 0), square(9000, 9000))), None]
    facts = {**SAFE_HOUSING, "depth_m": None, "short_side_m": None, "shore_distance_m": None}
    ids = [make_building(**{**facts, "geometry": shape}).pk for shape in shapes]

    assert sorted(judge_buildings(ids)) == ids
    assert {"not_inundated", "incomplete", "pass"} <= set(Standing.objects.values_list("tsunami", flat=True))
    assert [judge_buildings([pk]) for pk in ids] == [[]] * len(ids)


@pytest.mark.parametrize(
    ("orders", "warning", "status"),
    [
        (["east-north"], None, "pass"),
        (["north-east"], "MISSES EVERY BUILDING", "incomplete"),
        (["east-north", "north-east"], "gives no building a depth", "pass"),
    ],
)
def test_a_map_that_came_first_is_checked_when_buildings_arrive(
    tmp_path, official, client_of, run_jobs, orders, warning, status
):
    path = write(tmp_path, plane_csv(cells_of([[1, 1], [1, 1]])))
    for order in orders:
        options = HazardOptions(crs=ZONE, axis_order=order, blank_is_dry="city")
        import_scenario(official, path, options, activate=True)
    facts = {"名称": "試験ビル", "用途": "住宅", "構造": "RC", "階数": 6, "高さ": 21, "奥行": 13}
    upload = import_list(official, write(tmp_path, geojson([(square(5, 5), facts)]), "list.geojson"))
    run_jobs()

    assert Standing.objects.get().tsunami == status
    for url in (reverse("building-import-detail", args=[upload.pk]), reverse("home")):
        page = client_of(official).get(url).text
        assert warning in page if warning else "swapped X and Y" not in page
