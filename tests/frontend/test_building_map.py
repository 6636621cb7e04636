"""The picture of a building's cells, and the form that corrects its position."""

import pytest
import shapely

from buildings.models import Building
from core.models import Event
from frontend.forms.position import as_lines, from_lines, shape_of
from hazard.services.imports import import_scenario
from tests.designations.steps import edit
from tests.frontend.pages import form_of, page_of, text_of
from tests.hazard.builders import cells_of, lonlat_csv, placed, square, write

pytestmark = pytest.mark.django_db
PLAN = "//figure/svg"
TRIANGLE = "35.09, 136.85\n35.09, 136.851\n35.091, 136.85"


@pytest.fixture
def on_map(tmp_path, judged):
    """A building on cells of 10 m, whose south-west cell is at the origin."""
    picture = [[9, 9, 9, 9, 9], [1.1, 2.75, 9, 9, 9], [1.2, 1.3, 9, 9, 9]]
    import_scenario(None, write(tmp_path, lonlat_csv(cells_of(picture))), name="想定", activate=True)
    return lambda shape, **values: judged(**{"geometry": placed(shape)[0], "depth_m": None} | values)


@pytest.fixture
def client(client_of, official):
    return client_of(official)


def cells(client, building):
    return client.get(f"/buildings/{building.pk}/cells/")


def test_the_plan_marks_the_deepest_cell_under_the_outline(on_map, client):
    response = cells(client, on_map(square(10, 10)))
    assert text_of(response, f"{PLAN}/text[@class='governs']") == "2.75"
    assert text_of(response, "//tbody//th") == "2.75 m The cell that sets the depth 1.30 m 1.20 m 1.10 m"
    # 8 m is 64 of the 480 units across 60 m, around the centre.
    (outline,) = page_of(response).xpath(f"{PLAN}/path[@class='outline']/@d")
    corners = [float(part) for corner in outline.strip("Mz").split() for part in corner.split(",")]
    assert (min(corners), max(corners)) == pytest.approx((208, 272), abs=0.5)


def test_a_point_shows_its_search_area(on_map, client):
    response = cells(client, on_map(shapely.Point(5, 5)))
    assert text_of(response, f"{PLAN}/text[@class='governs']") == "9.00"
    assert "Searched within 20 m" in text_of(response, "//figcaption")


def test_no_cell_governs_when_the_list_is_deeper_or_nothing_is_in_reach(on_map, client):
    deeper, far = (cells(client, one) for one in (on_map(square(10, 10), depth_m=4), on_map(square(900, 0))))
    assert "does not come from this map" in text_of(deeper, "//figcaption")
    assert "No value in reach" in text_of(far, "//figcaption")
    assert not any(page_of(one).xpath("//*[@class='governing']") for one in (deeper, far))


def test_a_stale_result_is_not_drawn(on_map, client, official):
    building = on_map(square(10, 10))
    edit(official, building, judge=False, geometry=placed(square(30, 10))[0])
    assert "when the building has a current result" in text_of(cells(client, building), "//p")


def test_only_an_official_is_offered_the_editor(judged, client, client_of, viewer):
    url = f"/buildings/{judged(geometry=None).pk}/"
    assert "Place it on the map" in text_of(client.get(url), "//*[@id='position']")
    assert text_of(client_of(viewer).get(url), "//*[@id='position']//a") == ""


@pytest.mark.parametrize(
    "wkt",
    [
        "POINT (136.85 35.09)",
        "POLYGON ((135 34, 139 34, 139 38, 135 38, 135 34), (136 35, 137 35, 137 36, 136 35))",
        "MULTIPOLYGON (((136 35, 136.1 35, 136 35.1, 136 35)), ((137 35, 137.1 35, 137 35.1, 137 35)))",
    ],
)
def test_lines_keep_courtyards_and_parts(wkt):
    assert from_lines(as_lines(shapely.from_wkt(wkt))).wkt == wkt


@pytest.mark.parametrize(
    "text", ["３５．５，１３６．２５", "35.5\t136.25", "35°30′、136°15′", " 35.5 136.25\r\n"]
)
def test_a_position_is_read_as_people_type_and_paste_it(text):
    assert from_lines(text) == shapely.Point(136.25, 35.5)


def submit(client, building, form=None, **typed):
    url = f"/buildings/{building.pk}/position/"
    return client.post(url, (form or form_of(client.get(url))) | {"reason": "現地確認"} | typed)


def test_a_saved_outline_has_its_author_and_reason_and_is_judged(judged, client, official, run_jobs):
    building = judged()
    assert submit(client, building, geometry=TRIANGLE).status_code == 302
    run_jobs()
    saved = Building.objects.get(pk=building.pk)
    assert shape_of(saved).bounds == (136.85, 35.09, 136.851, 35.091)
    assert saved.standing.building_version == saved.version == building.version + 1
    event = Event.objects.get(kind="building.changed")
    assert (event.actor, event.reason) == (official, "現地確認")


def test_untouched_text_does_not_round_the_stored_outline(on_map, client):
    building = on_map(square(10, 10))
    assert submit(client, building).status_code == 302
    assert Building.objects.get(pk=building.pk).version == building.version


@pytest.mark.parametrize(
    ("typed", "complaint"),
    [
        ({"geometry": "35.09, 136.85\nnorth"}, "Line 2 could not be read"),
        ({"geometry": "35.09, 136.85\n35.1, 136.85"}, "at least three corners"),
        ({"geometry": "136.85, 35.09"}, "swapped"),
        ({"geometry": "35, 136\n35.01, 136.01\n35, 136.01\n35.01, 136"}, "crosses itself"),
        ({"geometry": f"{TRIANGLE}\n\n35.0901, 136.8501\n35.0901, 136.86\n35.1, 136.8501"}, "crosses itself"),
        ({"geometry": TRIANGLE, "reason": " "}, "required"),
    ],
)
def test_a_refusal_keeps_what_was_drawn(judged, client, typed, complaint):
    building = judged()
    response = submit(client, building, **typed)
    assert complaint in text_of(response, "//form")
    assert form_of(response)["geometry"].strip() == typed["geometry"]
    assert Building.objects.get(pk=building.pk).version == building.version


def test_the_second_of_two_editors_is_told_and_loses_nothing(judged, client, official):
    building = judged()
    opened = form_of(client.get(f"/buildings/{building.pk}/position/"))
    edit(official, building, geometry=shapely.Point(136.9, 35.1))
    response = submit(client, building, opened, geometry=TRIANGLE)
    assert "35.1000000, 136.9000000" in text_of(response, "//*[@role='alert']")
    assert submit(client, building, form_of(response)).status_code == 302
    assert Building.objects.get(pk=building.pk).geometry.geom_type == "Polygon"
