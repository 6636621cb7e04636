"""Every page, file and route gives a building the same result and the same capacities."""

import csv
import io
import json
from typing import NamedTuple

import openpyxl
import pyogrio
import pytest
from django.core.management import call_command
from django.urls import reverse
from django.utils import timezone

from assessments.engine.status import Status
from assessments.explain.capacity import Places
from assessments.models import Standing
from assessments.services import assignments, reviews, submissions
from assessments.services.judging import judge_again, judge_buildings
from buildings.models import Building
from buildings.services.list_imports import import_list
from buildings.services.register import set_archived
from core.models import CitySettings
from designations.services import decisions, feed, proposals
from designations.services.pre_existing import adopt
from register.exports.map_tiles import GRAVEST_FIRST
from tests.assessments.secondary.cases import example
from tests.designations.steps import SITE, designated, edit, file_paper, judged, with_paperwork
from tests.frontend.pages import page_of, pdf_text, text_of
from tests.frontend.test_map import HERE, address
from tests.paths import SAMPLES, needs_samples

pytestmark = pytest.mark.django_db
API = "/api/v1"


class Answer(NamedTuple):
    overall: str | None
    listed: int | None
    usable: int | None
    judged_by: str | None
    confirmed: bool


# Water 2.5 m deep reaches the first floor, so the second is too low and the third is high enough.
# At 4 m it reaches the second, and the fourth is high enough.
DESIGNATED = {
    "passes": Answer("pass", 100, 100, "primary", True),
    "two bases": Answer("pass", 200, 200, "primary", True),
    "low floors": Answer("pass", 400, 200, "primary", True),
    "stale": Answer(None, 800, None, None, False),
    "fails": Answer("fail", 1600, 0, "primary", False),
    "floors unknown": Answer("incomplete", 3200, None, "primary", False),
    "refined": Answer("pass", 6400, 6400, "refined_primary", True),
    "uncounted": Answer("pass", None, None, "primary", False),
}
REGISTERED = DESIGNATED | {"candidate": Answer("pass", 12800, 12800, "primary", False)}
TOTALS = (
    "Capacity 12,700 = People who can shelter 6,900 + Places lost to low floors 1,800 "
    "+ Places not yet judged 4,000"
)
CHECKS = {"primary": "Primary judgement", "refined_primary": "Refined primary judgement"}


def approve(official, approver, building, terms=SITE):
    decisions.approve(approver, proposals.propose(official, building.pk, terms).pk, None)


@pytest.fixture
def city(official, approver, consultant):
    CitySettings.objects.create(pk=1, open_data=True)
    designated(official, approver, name="passes", capacity=100)
    twice = designated(official, approver, name="two bases", capacity=200).building
    file_paper(official, twice, "agreement")
    approve(official, approver, twice, proposals.Terms("agreement"))
    designated(official, approver, name="low floors", capacity=400, refuge_floor="2階・3階")
    earlier = [
        judged(name="fails", capacity=1600, refuge_floor="1階"),
        judged(name="floors unknown", capacity=None, refuge_area_m2=3200.5, refuge_floor=""),
        judged(name="uncounted", capacity=None, refuge_area_m2=50.0, unread={"capacity": "若干名"}),
    ]
    adopt(official, [building.pk for building in earlier])

    refined = with_paperwork(official, name="refined", capacity=6400, depth_m=4.0)
    assignments.assign(official, [refined.pk], consultant.firm)
    [version] = submissions.save_drafts(
        consultant, [submissions.Entry(refined.pk, example("refined_primary"))]
    )
    submissions.submit(consultant, [version.pk])
    reviews.accept(official, version.pk)
    judge_buildings([refined.pk])
    approve(official, approver, refined)

    judged(name="candidate", capacity=12800)
    archived = judged(name="archived", capacity=25600)
    set_archived(official, archived.pk, archived.version, archived=True, reason="Pulled down")
    stale = designated(official, approver, name="stale", capacity=800).building
    edit(official, stale, judge=False, depth_m=9.0)


def csv_rows(response):
    return list(csv.DictReader(io.StringIO(response.getvalue().decode("utf-8-sig"), newline="")))


def sheet_rows(response, heading_row=0):
    headings, *rows = list(openpyxl.load_workbook(io.BytesIO(response.getvalue())).active.values)[
        heading_row:
    ]
    return [dict(zip(headings, row, strict=True)) for row in rows]


def people(cell):
    """A figure as any file or page writes it."""
    text = str(cell).replace(",", "").strip()
    return None if text in ("None", "nan", "", "—", "Unknown") else int(float(text))


def table_of(response, xpath):
    (table,) = page_of(response).xpath(xpath)
    headings, *rows = ([cell.text_content().strip() for cell in row] for row in table.iter("tr"))
    return headings, rows


def test_the_api_the_feed_and_the_open_data(city, system, api_of, client):
    def answers(rows, confirmed):
        assert all(row["capacity"] == row["usable_capacity"] for row in rows)
        keys = ("overall", "listed_capacity", "usable_capacity", "judged_by", confirmed)
        return {row["name"]: Answer(*map(row.get, keys)) for row in rows}

    def results(route):
        return api_of(system).get(f"{API}/{route}").json()["results"]

    assert answers(results("buildings/"), "designation_confirmed") == REGISTERED
    assert answers(results("designated-buildings/"), "confirmed") == DESIGNATED
    entries = results("designated-buildings/changes/")
    assert answers([entry["building"] for entry in entries], "confirmed") == DESIGNATED
    assert answers(client.get(f"{API}/open-data/").json()["results"], "confirmed") == {
        name: answer._replace(overall=None, judged_by=None) for name, answer in DESIGNATED.items()
    }
    confirmed = {name: answer.confirmed for name, answer in DESIGNATED.items()}
    assert {row["building_name"]: row["confirmed"] for row in results("designations/")} == confirmed

    (stale,), (refined,) = results("buildings/?stale=true"), results("buildings/?judged_by=refined_primary")
    assert [stale[key] for key in ("tsunami", "seismic", "refuge", "ratios", "depth_m")] == [None] * 5
    assert [each["current"] for each in results(f"buildings/{stale['id']}/assessments/")] == [False]
    assert refined["method"] == "secondary"
    assert [
        (each["judged_by"], each["current"]) for each in results(f"buildings/{refined['id']}/assessments/")
    ] == [
        ("refined_primary", True),
        ("primary", False),
    ]


def test_no_filter_or_order_takes_a_stale_result_for_a_result(city, system, api_of):
    def names(query):
        return [row["name"] for row in api_of(system).get(f"{API}/buildings/?{query}").json()["results"]]

    assert set(names("overall=pass")) == {name for name, each in REGISTERED.items() if each.overall == "pass"}
    assert set(names("confirmed=true")) == {name for name, each in REGISTERED.items() if each.confirmed}
    for query in ("tsunami=pass", "seismic=pass", "depth_min=0", "inundated=true"):
        assert set(names(query)) == set(REGISTERED) - {"stale"}, query
    assert names("archived=true&overall=pass") == names("stale=true&refuge=pass") == []
    assert names("low_floors=true") == ["low floors", "fails"]
    assert names("low_floors=false") == ["passes", "two bases", "refined", "candidate"]
    assert names("ordering=-depth_m")[-1] == "stale"
    assert names("ordering=-usable_capacity")[:3] == ["candidate", "refined", "two bases"]
    assert names("ordering=-listed_capacity")[:3] == ["candidate", "refined", "floors unknown"]


def test_the_exports_and_the_ledger(city, viewer, client_of, tmp_path):
    client = client_of(viewer)

    def export(suffix):
        return client.get(reverse("building-export", args=[suffix]))

    (tmp_path / "register.gpkg").write_bytes(export("gpkg").getvalue())
    files = [
        csv_rows(export("csv")),
        sheet_rows(export("xlsx")),
        [feature["properties"] for feature in json.loads(export("geojson").getvalue())["features"]],
        pyogrio.read_arrow(tmp_path / "register.gpkg")[1].to_pylist(),
    ]
    for rows in files:
        assert {
            row["Name"]: (
                row["Result: refuge height"] or None,
                people(row["Capacity (as counted)"]),
                people(row["People who can shelter"]),
                row["Basis of the result"],
                row["State of the designation"] == "Designated",
            )
            for row in rows
        } == {
            name: (
                each.overall and Status(each.overall).label,
                each.listed,
                each.usable,
                CHECKS.get(each.judged_by, "Out of date: being judged again"),
                each.confirmed,
            )
            for name, each in REGISTERED.items()
        }
        assert sum(people(row["Places lost to low floors"]) or 0 for row in rows) == 1800
        assert [row["Result: tsunami"] or None for row in rows if row["Name"] == "stale"] == [None]

    standard = csv_rows(client.get(reverse("designated-export", args=["csv"])))
    assert {row["名称"]: people(row["想定収容人数"]) for row in standard} == {
        name: each.listed for name, each in DESIGNATED.items()
    }

    ledger = sheet_rows(client.get(reverse("designation-ledger")), heading_row=2)
    first, second = (row for row in ledger if row["Name"] == "two bases")
    assert second["Capacity (people)"] == f"Counted under {first['Designation number']}"
    assert {
        row["Name"]: (
            people(row["Capacity (people)"]),
            people(row["People who can shelter"]),
            row["Kind of judgement"],
            row["Confirmation"] == "Confirmed",
        )
        for row in ledger
        if row is not second
    } == {
        name: (each.listed, each.usable, CHECKS.get(each.judged_by), each.confirmed)
        for name, each in DESIGNATED.items()
    }
    workbook = openpyxl.load_workbook(io.BytesIO(client.get(reverse("designation-ledger")).getvalue()))
    assert workbook.active["A2"].value.startswith(TOTALS)


def test_the_pages_the_map_and_the_councils_summary(city, viewer, client_of, tmp_path):
    client = client_of(viewer)
    dashboard = client.get(reverse("dashboard"))
    assert "Of the designated capacity of 12,700 people, 6,900 (54%) is confirmed safe." in text_of(dashboard)
    assert table_of(dashboard, "//*[@id='places']//table")[1] == [
        ["Capacity", "12,700", "25,500"],
        ["People who can shelter", "6,900", "19,700"],
        ["Places lost to low floors", "1,800", "1,800"],
        ["Places not yet judged", "4,000", "4,000"],
    ]
    assert table_of(dashboard, "//*[@id='checks']//table")[1] == [
        ["Primary judgement", "7", "18,300"],
        ["Refined primary judgement", "1", "6,400"],
        ["Secondary judgement", "0", "0"],
    ]
    counts = {"pass": 6, "fail": 1, "incomplete": 1}
    by_status = dashboard.context["city"].by_status
    assert {status: figure.buildings for status, figure in by_status if figure.buildings} == counts
    assert dict(client.get(reverse("home")).context["statuses"]) == counts
    assert TOTALS in pdf_text(client.get(reverse("dashboard-summary")).getvalue())

    for status, count in (counts | {"pending": 1}).items():
        query = {"stale": "true"} if status == "pending" else {"overall": status}
        path = tmp_path / f"{address(12, *HERE).replace('/', '-')}.pbf"
        path.write_bytes(client.get(f"/map/buildings/{address(12, *HERE)}.mvt", query).content)
        ranks, buildings = pyogrio.raw.read(path, layer="marks", columns=["rank", "buildings"])[3]
        assert (GRAVEST_FIRST[ranks[0]], buildings[0]) == (status, count)

    register = page_of(client.get(reverse("building-list")))
    rows = {
        row.xpath("th/a")[0].text: [cell.text_content() for cell in row]
        for row in register.xpath("//tbody/tr")
    }
    assert {name: (people(row[-2]), people(row[-3])) for name, row in rows.items()} == {
        name: (each.listed, each.usable) for name, each in REGISTERED.items()
    }
    assert (rows["stale"][1], rows["refined"][1]) == ("Being judged again", "PassRefined primary judgement")

    for designation in client.get(reverse("designation-list")).context["page"]:
        page, each = (
            client.get(reverse("designation-detail", args=[designation.pk])),
            DESIGNATED[designation.building.name],
        )
        present = {row[0]: row[-1] for row in table_of(page, "(//main//table)[1]")[1]}
        assert (people(present["Capacity"]), people(present["People who can shelter"])) == each[1:3]
        assert present["Kind of judgement"] == CHECKS.get(each.judged_by, "")
        assert ("does not check scour" in page.text) == bool(each.overall)
        assert ("floors are too low" in page.text) == (designation.building.name == "low floors")

    worklist = client.get(reverse("worklist"))
    assert (worklist.context["places"], worklist.context["city_places"].listed) == (Places(0, 0, 3200), 25500)
    (row,) = sheet_rows(client.get(reverse("worklist-export")), heading_row=3)
    assert (row["Capacity (as counted)"], row["People who can shelter"]) == (3200, None)

    today = client.get(reverse("past-register"), {"day": timezone.localdate()}).context["buildings"]
    assert [each.facts["name"] for each in today if not each.assessment] == ["stale"]


def test_usable_capacity_is_never_imported_as_the_listed_one(city, official, client_of, tmp_path):
    Building.objects.update(sources={})
    judge_buildings(list(Building.objects.values_list("pk", flat=True)))
    before = list(Building.objects.order_by("pk").values_list("capacity", "version"))
    for language in ("ja", "en"):
        for url in (reverse("building-export", args=["xlsx"]), reverse("worklist-export")):
            (tmp_path / "again.xlsx").write_bytes(client_of(official, language).get(url).getvalue())
            assert import_list(official, tmp_path / "again.xlsx").committed_at
    assert list(Building.objects.order_by("pk").values_list("capacity", "version")) == before


def test_a_copy_kept_by_the_feed_or_by_date_follows_a_result_that_goes_stale_and_comes_back(
    official, approver, system, api_of, run_jobs
):
    building, api, cursor = designated(official, approver).building, api_of(system), 0

    def news():
        nonlocal cursor
        page = api.get(f"{API}/designated-buildings/changes/?after={cursor}").json()
        cursor = page["cursor"]
        return {(entry["building"]["overall"], entry["building"]["confirmed"]) for entry in page["results"]}

    assert news() == {("pass", True)}
    for make_stale in (
        lambda: judge_again(official),
        lambda: edit(official, building, judge=False, notes="a"),
    ):
        make_stale()
        assert news() == {(None, False)}
        since = {"updated_since": timezone.now().isoformat()}
        run_jobs()
        assert news() == {("pass", True)}
        assert [row["overall"] for row in api.get(f"{API}/buildings/", since).json()["results"]] == ["pass"]
    assert building.assessments.count() == 1
    judge_buildings([building.pk])
    feed.announce_older_rules()
    assert news() == set()
    Standing.objects.update(rule_version="2")
    feed.announce_older_rules()
    assert news() == {(None, False)}


@needs_samples
def test_kochis_list_adds_up_alike_everywhere(official, client_of, run_jobs):
    path = SAMPLES / "buildings" / "kochi_evacbldg_excerpt.csv"
    call_command("import_buildings", path, "--designated", "--user", official.username)
    CitySettings.objects.create(pk=1, open_data=True)
    run_jobs()
    archery_hall = Building.objects.get(name="高知県立弓道場")  # its refuge is on the second floor
    edit(official, archery_hall, depth_m=6.0, depth_lower_m=None)
    client = client_of(official)
    places = client.get(reverse("dashboard")).context["city"].designated.places
    ledger = sheet_rows(client.get(reverse("designation-ledger")), heading_row=2)
    sites = client.get(f"{API}/open-data/").json()["results"]
    standard = csv_rows(client.get(reverse("designated-export", args=["csv"])))

    def total(rows, key):
        return sum(people(row[key]) or 0 for row in rows)

    assert places == client.get(reverse("worklist")).context["city_places"]
    listed = [
        total(ledger, "Capacity (people)"),
        total(sites, "listed_capacity"),
        total(standard, "想定収容人数"),
    ]
    assert [places.listed, *listed] == [48_710] * 4
    assert total(ledger, "People who can shelter") == total(sites, "usable_capacity") == places.usable
    assert total(ledger, "Places lost to low floors") == places.lost > 214
    (site,) = (site for site in sites if site["id"] == archery_hall.pk)
    assert (site["listed_capacity"], site["usable_capacity"]) == (214, 0)
