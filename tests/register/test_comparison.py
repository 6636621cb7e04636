"""Comparing a new map with those in use.

The housing has six storeys of 2.95 m, and 300 places from the fourth floor up. It passes at 1 and 2 m. At
20 m the water is over its roof, so it fails and shelters nobody.
"""

import io

import openpyxl
import pytest

from assessments.models import Assessment, Standing
from assessments.tasks import judging
from core.errors import ConflictError, ForbiddenError, InputError
from core.jobs import cancel
from core.jobs.runner import run_oldest
from core.models import Event, Job
from designations.services import pre_existing
from hazard.models import Scenario
from hazard.services.imports import import_scenario
from register.services import comparisons
from tests.designations.steps import designated, edit, judged
from tests.factories import make_building
from tests.frontend.pages import page_of, text_of
from tests.hazard.builders import cells_of, lonlat_csv, placed, square, write

pytestmark = pytest.mark.django_db


def on_cell(column, **values):
    """The outline fits one cell, so it is narrower than the short side, which an official has settled."""
    settled = {"short_side_m": {"value": 13.0}}
    return {"geometry": placed(square(10 * column + 5, 5))[0], "depth_m": None, "overrides": settled} | values


@pytest.fixture
def load(tmp_path):
    def load(name, depths, activate=False, shift=0.0):
        path = write(tmp_path, lonlat_csv(cells_of([depths, depths], shift=shift)), f"{name}.csv")
        return import_scenario(None, path, name=name, activate=activate)

    return load


@pytest.fixture
def city(load, official, approver, run_jobs):
    """Returns the old map and the new one."""
    old, new = load("old", [1, 1, 1, 20, 1], activate=True), load("new", [20, 2, 20, 1, 20])
    designated(official, approver, **on_cell(0, name="=lost"))
    designated(official, approver, **on_cell(1, name="unharmed"))
    judged(**on_cell(2, name="candidate"))
    listed = [
        judged(**on_cell(3, name="relieved")),
        judged(**on_cell(4, name="unchecked", short_side_m=None, structure="")),
    ]
    pre_existing.adopt(official, [building.pk for building in listed])
    judged(**on_cell(0, name="archived", archived=True))
    run_jobs()
    return old, new


@pytest.fixture
def compare(official, run_jobs):
    def compare(scenario, *replaced):
        started = comparisons.start(official, scenario.pk, [one.pk for one in replaced])
        run_jobs()
        return comparisons.comparisons().get(pk=started.pk)

    return compare


def changes(comparison, part="all"):
    found = comparisons.changes_of(comparison, part)
    return [(one.building.name, one.overall_before, one.overall_after, one.capacity_lost) for one in found]


def active_names():
    return set(Scenario.objects.filter(is_active=True).values_list("name", flat=True))


def test_replacing_a_map_counts_losses_apart_from_gains_and_stores_no_result(city, compare, monkeypatch):
    monkeypatch.setattr(judging, "CHUNK_BUILDINGS", 2)
    old, new = city
    stored = Assessment.objects.count()
    comparison = compare(new, old)
    assert changes(comparison) == [
        ("=lost", "pass", "fail", 300),
        ("unchecked", "incomplete", "fail", 0),
        ("relieved", "fail", "pass", -300),
        ("candidate", "pass", "fail", 300),
    ]
    assert comparisons.summary_of(comparison) == {
        "compared": 5,
        "changed": 4,
        "stop_passing": 2,
        "start_passing": 1,
        "designated_stop_passing": 1,
        "designated_capacity_lost": 300,
        "designated_capacity_gained": 300,
        "designated_capacity_unknown": 0,
        "designated_start_failing": 1,
    }
    assert comparison.job.chunks.count() == 3
    assert (Assessment.objects.count(), active_names()) == (stored, {"old"})


def test_an_added_map_relieves_nobody(city, compare):
    assert [name for name, *_rest in changes(compare(city[1]), "designated")] == ["=lost", "unchecked"]


def test_a_building_that_the_new_map_misses_is_lost_not_dry(city, load, compare):
    comparison = compare(load("elsewhere", [1, 2], shift=50_000), city[0])
    assert ("unharmed", "pass", "incomplete", 300) in changes(comparison)
    assert [problem.code for problem in comparison.job.warnings] == ["misses_every_building"]


def test_activation_brings_about_what_was_forecast(city, compare, official, run_jobs):
    old, new = city
    comparison = compare(new, old)
    comparisons.activate(official, comparison, "県の改定")
    run_jobs()
    assert active_names() == {"new"}
    for change in comparisons.changes_of(comparison):
        standing = Standing.objects.get(pk=change.building_id)
        assert (standing.overall, standing.capacity) == (change.overall_after, change.capacity_after)
    event = Event.objects.get(kind="scenario.compared")
    assert (event.reason, event.details["designated_capacity_lost"]) == ("県の改定", 300)


@pytest.mark.parametrize("change", ["edit", "add", "map"])
def test_an_out_of_date_comparison_cannot_be_acted_on(city, compare, load, official, client_of, change):
    comparison = compare(city[1], city[0])
    assert not comparisons.is_out_of_date(comparison)
    {
        "edit": lambda: edit(official, comparison.changes.first().building, storeys=7),
        "add": make_building,
        "map": lambda: load("third", [3, 4], activate=True),
    }[change]()
    with pytest.raises(ConflictError):
        comparisons.activate(official, comparison)
    assert "new" not in active_names() and "old" in active_names()
    response = client_of(official).get(f"/scenarios/comparisons/{comparison.pk}/")
    assert "Out of date" in text_of(response) and not page_of(response).xpath("//main//form")


def test_a_cancelled_comparison_shows_no_partial_result(city, official, client_of, api_of, monkeypatch):
    monkeypatch.setattr(judging, "CHUNK_BUILDINGS", 3)
    comparison = comparisons.start(official, city[1].pk)
    run_oldest(Job.objects.filter(pk=comparison.job_id))
    run_oldest(comparison.job.chunks.all())
    cancel(official, comparison.job_id)
    assert comparison.changes.exists()
    pages, url = client_of(official), f"/scenarios/comparisons/{comparison.pk}/"
    assert "has no result" in text_of(pages.get(url))
    assert pages.get(f"{url}changes.xlsx").status_code == 409
    assert pages.post(f"{url}activate/").status_code == 409
    assert pages.get(f"/map/buildings/0/0/0.mvt?comparison={comparison.pk}").status_code == 409
    assert api_of(official).get(f"/api/v1/comparisons/{comparison.pk}/").json()["summary"] is None


def test_starting_is_refused_where_it_makes_no_sense(city, official, viewer):
    old, new = city
    with pytest.raises(ForbiddenError):
        comparisons.start(viewer, new.pk)
    with pytest.raises(ConflictError):
        comparisons.start(official, old.pk)
    with pytest.raises(InputError):
        comparisons.start(official, new.pk, [new.pk])


def test_an_empty_city_compares_to_nothing(load, compare):
    assert comparisons.summary_of(compare(load("first", [1, 2])))["compared"] == 0


def test_the_pages_lead_from_the_map_to_its_activation(city, official, client_of, run_jobs, compare):
    old, new = city
    compare(new)  # its rows must not leak into the next
    client = client_of(official)
    job_url = client.post(f"/scenarios/{new.pk}/compare/", {"replaced": old.pk}).url
    run_jobs()
    (url,) = page_of(client.get(job_url)).xpath("//@data-next")
    assert text_of(client.get(url), "//*[@class='card stat'][1]/strong") == "300people"
    assert text_of(client.get(f"{url}?part=stop_passing"), "//tbody//a") == "=lost candidate"

    in_view = client.get(
        "/map/in-view/", {"comparison": comparisons.comparisons()[0].pk, "part": "designated"}
    )
    assert text_of(in_view, "//tbody//a | //tbody/tr/td[1]") == "=lost Fail unchecked Fail relieved Pass"

    sheet = openpyxl.load_workbook(io.BytesIO(client.get(f"{url}changes.xlsx").getvalue())).active
    first = {heading.value: cell for heading, cell in zip(sheet[1], sheet[2], strict=True)}
    assert sheet.max_row == 5 and sheet["C2"].value == "=lost" and sheet["C2"].data_type == "s"
    assert (first["Depth (m): with the new map"].value, first["Fewer people who can shelter"].value) == (
        20,
        300,
    )

    assert client.post(f"{url}activate/").status_code == 302
    assert active_names() == {"new"}


def test_the_api_does_the_same(city, official, api_of, run_jobs):
    old, new = city
    api = api_of(official)
    started = api.post("/api/v1/comparisons/", {"scenario": new.pk, "replaced": [old.pk]})
    url = started["Location"]
    assert (started.status_code, api.get(f"{url}changes/").status_code) == (202, 409)
    run_jobs()
    found = api.get(url).json()
    assert (found["out_of_date"], found["summary"]["designated_capacity_lost"]) == (False, 300)
    first = api.get(f"{url}changes/?part=designated").json()["results"][0]
    assert (first["name"], first["designated"], first["depth_m_after"]) == ("=lost", True, 20)
    assert [api.post(f"{url}activate/", {}).status_code for _ in range(2)] == [200, 409]
