"""Facts in doubt, on a building's page and in its forms."""

import pytest
import shapely

from assessments.models import Standing
from assessments.services.judging import judge_buildings
from buildings.models import Building
from buildings.services.register import set_override, settle_fact, update_building
from core.errors import StaleError
from tests.assessments.screening.test_outline import on_earth
from tests.frontend.pages import form_of, page_of, text_of

SLAB = {"short_side_m": 50.0, "geometry": on_earth(shapely.box(0, 0, 50, 4))}
NOTICE = "//*[@id='conflicts']"


@pytest.fixture
def client(client_of, official):
    return client_of(official)


def tsunami_of(building):
    judge_buildings([building.pk])
    building.refresh_from_db()
    return Standing.objects.get(pk=building.pk).tsunami


@pytest.mark.parametrize(
    ("typed", "cause"),
    [
        ({"storeys": "2", "height_m": "7.2", "refuge_height_m": "11.5"}, "higher than the building"),
        ({"refuge_floor": "2F", "refuge_height_m": "35"}, "too high for its floor"),
        ({"storeys": "1", "height_m": "35"}, "too great for the number of storeys"),
        ({"completion_year": "2090"}, "in the future"),
    ],
)
def test_the_form_refuses_impossible_facts_and_keeps_the_typing(client, typed, cause):
    sent = form_of(client.get("/buildings/add/")) | typed | {"name": "試験ビル"}
    response = client.post("/buildings/add/", sent)
    assert cause in text_of(response)
    assert typed.items() <= form_of(response).items()
    assert not Building.objects.exists()


def test_an_imported_conflict_is_shown_and_bars_no_other_edit(client, judged, official):
    building = judged(completion_year=2090)
    assert "in the future" in text_of(client.get(f"/buildings/{building.pk}/"), NOTICE)
    assert update_building(official, building.pk, building.version, {"phone": "000"}).phone == "000"


@pytest.mark.parametrize(
    "facts",
    [
        SLAB,
        {"name": "市民会館", "use": "other", "sources": {"use": "list"}},
        {"storeys": 4, "height_m": 15.0, "short_side_m": 9.0, "sources": {"height_m": "plateau"}},
    ],
)
def test_the_notice_leads_to_a_form_that_settles_an_unchanged_value(client, judged, facts):
    building = judged(**facts)
    assert building.standing.tsunami != "pass"
    (url,) = page_of(client.get(f"/buildings/{building.pk}/")).xpath(f"{NOTICE}//a/@href")
    sent = form_of(client.get(url))
    name = url.split("/")[-2]
    assert client.post(url, sent | {"reason": "竣工図"}).status_code == 200  # the value must be typed
    sent[name] = getattr(building, name)
    assert client.post(url, sent).status_code == 200  # it must say how it was checked
    assert client.post(url, sent | {"reason": "竣工図"}).status_code == 302
    assert tsunami_of(building) == "pass"
    page = client.get(f"/buildings/{building.pk}/")
    if facts is SLAB:
        assert "the outline gives only 4.00 m" in text_of(page, NOTICE)
        assert "official's override of: Short side" in text_of(page, "//*[@id='verdict']")
    else:
        assert text_of(page, NOTICE) == ""
    assert "竣工図" in text_of(page)


@pytest.mark.parametrize("change", [{"short_side_m": 51.0}, {"geometry": on_earth(shapely.box(0, 0, 60, 3))}])
def test_a_settled_side_lapses_with_the_side_or_the_outline(judged, official, change):
    building = judged(**SLAB)
    settled = settle_fact(official, building.pk, building.version, "short_side_m", 50.0, "竣工図")
    with pytest.raises(StaleError):
        settle_fact(official, building.pk, building.version, "short_side_m", 50.0, "竣工図")
    update_building(official, building.pk, settled.version, change)
    assert tsunami_of(building) == "needs_secondary"


def test_the_verdict_says_that_it_rests_on_an_override(client, judged, official):
    building = judged()
    set_override(official, building.pk, building.version, "depth_m", 0, "かさ上げ済み")
    waiting = text_of(client.get(f"/buildings/{building.pk}/"), "//*[@id='verdict']/h2")
    assert "Being judged again" in waiting
    assert "Pass" not in waiting
    assert tsunami_of(building) == "not_inundated"
    page = client.get(f"/buildings/{building.pk}/")
    assert "rests on an official's override" in text_of(page, "//*[@id='verdict']")
    assert "2.50 m" in text_of(page, NOTICE)
