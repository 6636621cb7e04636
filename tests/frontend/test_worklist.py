import datetime
import io
from functools import partial

import openpyxl
import pytest
from django.urls import reverse

from buildings.models import Building
from buildings.services.bulk import read_rows
from buildings.services.list_imports import import_list
from buildings.services.register import update_building
from tests.assessments.workbook.books import saved_by_libreoffice
from tests.frontend.pages import page_of, text_of

GAP_COLOUR = "FFFFE699"
UNDATED = {"seismic": "", "construction_date": None, "completion_year": None}


@pytest.fixture
def city(judged):
    judged = partial(judged, sources={})  # as if listed: an import keeps what a person entered
    no_side = {"short_side_m": None, "ward": "東区", "address": "港町1-2-3"}
    judged(name="Complete")
    judged(name="Doomed", seismic="diagnosis_failed", capacity=9000, **no_side)
    return {
        "low": judged(name="Low", capacity=None, storeys=5, **no_side),
        "tall": judged(name="Tall", capacity=None, storeys=9, height_m=27.0, **no_side),
        "small": judged(name="=Small", capacity=100, **no_side),
        "area": judged(name="By area", capacity=None, refuge_area_m2=250.5, refuge_floor="", ward="西区"),
        "large": judged(name="Large", capacity=800, structure="", **UNDATED, **no_side),
        "park": judged(name="中央公園", capacity=50, kind="", structure="", storeys=None),
    }


def names(response):
    return page_of(response).xpath("//tbody/tr/th/a/text()")


def test_the_most_people_come_first_and_unknown_capacities_last(city, viewer, client_of):
    response = client_of(viewer).get(reverse("worklist"))
    assert names(response) == ["Large", "By area", "=Small", "中央公園", "Tall", "Low"]
    assert "unknown capacity come last" in text_of(response)
    assert "passes the earthquake check if construction started on or after" in text_of(
        response, "//tbody/tr[1]"
    )


def test_the_short_side_that_it_names_is_the_one_that_passes(city, official, client_of, judged):
    row = text_of(client_of(official).get(reverse("worklist")), "//tbody/tr[3]")
    side_m = float(row.partition("short side is at least ")[2].split()[0])
    assert judged(short_side_m=side_m).standing.tsunami == "pass"
    assert judged(short_side_m=side_m - 0.1).standing.tsunami == "needs_secondary"


def test_filters_by_ward_and_item(city, viewer, client_of):
    def found(**query):
        return names(client_of(viewer).get(reverse("worklist"), query))

    assert found(ward="西区") == ["By area"]
    assert found(item="structure") == ["Large", "中央公園"]
    assert found(item="structure", ward="東区") == ["Large"]
    assert found(item="no such item") == []
    assert "Short side (4)" in text_of(client_of(viewer).get(reverse("worklist")), "//select")


def test_an_empty_worklist_says_so(viewer, client_of):
    assert "nothing to collect" in text_of(client_of(viewer).get(reverse("worklist")))
    assert client_of(viewer).get(reverse("worklist-export")).status_code == 200


def downloaded(client, **query):
    response = client.get(reverse("worklist-export"), query)
    return openpyxl.load_workbook(io.BytesIO(b"".join(response.streaming_content)))


def cell_of(book, building, heading):
    sheet = book.active
    [row] = [cell.row for cell in sheet["A"] if cell.value == building.pk]
    [column] = [cell.column for cell in sheet[4] if cell.value == heading]
    return sheet.cell(row, column)


def test_the_sheet_marks_the_gaps_and_guides_what_is_typed(city, viewer, client_of):
    book = downloaded(client_of(viewer), ward="東区")
    cells = [cell for row in book.active.iter_rows(min_row=5) for cell in row]
    marked = {
        (c.parent.cell(c.row, 3).value, c.parent.cell(4, c.column).value)
        for c in cells
        if c.fill.fgColor.rgb == GAP_COLOUR
    }
    assert marked == {
        *((name, "Short side(m)") for name in ("Large", "=Small", "Tall", "Low")),
        ("Large", "Structure"),
        ("Large", "Construction started"),
    }
    assert "f" not in {cell.data_type for cell in cells}
    structure = cell_of(book, city["large"], "Structure").coordinate
    [rule] = [each for each in book.active.data_validations.dataValidation if structure in each.sqref]
    assert rule.type == "list"
    assert "SRC" in rule.formula1


def facts():
    bookkeeping = ("version", "sources")
    return {
        (row["id"], name): value
        for row in read_rows(Building.objects.all())
        for name, value in row.items()
        if name not in bookkeeping
    }


@pytest.mark.parametrize("resaved_as", [None, "xlsx"])
def test_a_filled_sheet_changes_only_what_was_filled_in(
    city, official, client_of, run_jobs, tmp_path, resaved_as
):
    book, large, small = downloaded(client_of(official, "ja")), city["large"], city["small"]
    cell_of(book, small, "奥行(m)").value = 14.5
    cell_of(book, large, "構造").value = "SRC造"
    cell_of(book, large, "着工日").value = datetime.date(1983, 4, 1)
    book.save(path := tmp_path / "filled.xlsx")
    if resaved_as:
        [path] = saved_by_libreoffice([path], resaved_as)
    update_building(official, small.pk, small.version, {"capacity": 120}, source="list")
    before = facts()

    upload = import_list(official, path)
    run_jobs()

    assert upload.counts == {"changed": 2, "unchanged": 4}
    assert {k: v for k, v in facts().items() if before[k] != v} == {
        (small.pk, "short_side_m"): 14.5,
        (large.pk, "structure"): "src",
        (large.pk, "construction_date"): datetime.date(1983, 4, 1),
    }
    assert "=Small" not in names(client_of(official).get(reverse("worklist")))


@pytest.mark.parametrize("language", ["ja", "en"])
def test_an_untouched_sheet_changes_nothing(city, judged, official, client_of, tmp_path, language):
    judged(name="Low", short_side_m=None)
    judged(name="", address="港町9-9", short_side_m=None)
    downloaded(client_of(official, language)).save(path := tmp_path / "untouched.xlsx")
    assert import_list(official, path).counts == {"unchanged": 8}


def test_the_register_leads_to_the_worklist_and_flags_isolated_buildings(judged, viewer, client_of):
    judged(name="Plain")
    judged(name="Isolated", base_isolated=True)
    page = page_of(client_of(viewer).get(reverse("building-list")))
    assert page.xpath("//main//a[@href=$url]", url=reverse("worklist"))
    flagged = page.xpath("//tbody//th[a[@href=$url]]/a[1]/text()", url=f"{reverse('dashboard')}#isolated")
    assert flagged == ["Isolated"]
