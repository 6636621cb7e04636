import csv
import io

import pytest
import shapely
from django.urls import reverse

from assessments.exports.formats import FORMATS
from assessments.services.judging import judge_buildings
from buildings.models import Building
from buildings.services.list_imports import import_list
from buildings.services.register import update_building
from core.models import Event
from designations.services.pre_existing import adopt
from tests.assessments.screening.test_exports import EVERYTHING
from tests.factories import SAFE_HOUSING, make_building


@pytest.fixture
def register(db):
    buildings = [
        make_building(**SAFE_HOUSING | {"name": "=1+1", "address": "港町1"}),
        make_building(**SAFE_HOUSING | {"name": "細いビル", "short_side_m": 5.0}),
        make_building(**EVERYTHING),
        make_building(name="位置不明", unread={"storeys": "たぶん5"}),
        make_building(name="位置不明"),
    ]
    judge_buildings([building.pk for building in buildings])
    return buildings


def rows_of(response):
    return list(csv.DictReader(io.StringIO(response.getvalue().decode("utf-8-sig"), newline="")))


def test_the_page_exports_what_the_list_shows_in_its_order(register, client_of, viewer):
    query = {"tsunami": ["pass", "needs_secondary"], "q": "ビル", "sort": "-id"}
    response = client_of(viewer, language="ja").get(reverse("building-export", args=["csv"]), query)
    rows = rows_of(response)
    assert response["Content-Disposition"].startswith("attachment")
    assert [row["Takadai ID"] for row in rows] == [str(register[2].pk), str(register[1].pk)]
    assert (rows[1]["津波の判定"], rows[1]["必要な奥行(m)"]) == ("要二次判定", "6.26")
    assert "階高が低い" in rows[1]["判定の前提"]


def test_a_stale_or_absent_result_says_so(register, client_of, official):
    update_building(official, register[0].pk, register[0].version, {"storeys": 2})
    make_building(name="未判定")
    rows = rows_of(client_of(official).get(reverse("building-export", args=["csv"])))
    bases = [row["Basis of the result"] for row in rows]
    assert bases[0] == bases[-1] == "Out of date: being judged again"
    assert (bases[1], rows[-1]["Result: tsunami"]) == ("Primary judgement", "")


def test_the_api_exports_with_the_same_filters(register, api_of, system):
    url = reverse("api-building-export", args=["csv"])
    assert [row["Takadai ID"] for row in rows_of(api_of(system).get(url, {"tsunami": "pass"}))] == [
        str(register[0].pk)
    ]
    assert api_of(system).get(url, HTTP_ACCEPT="text/csv").status_code == 200
    assert api_of(system).get(url, {"tsunami": "safe"}).status_code == 400


def test_a_bad_filter_or_format_gives_no_file(client_of, viewer):
    assert client_of(viewer).get(reverse("building-export", args=["csv"]), {"bbox": "x"}).status_code == 400
    assert client_of(viewer).get(reverse("building-export", args=["pdf"])).status_code == 404


def changes_by_importing(response, path, user):
    path.write_bytes(response.getvalue())
    before = Event.objects.filter(kind__startswith="building.").count()
    upload = import_list(user, path)
    assert upload.committed_at
    return Event.objects.filter(kind__startswith="building.").count() - before


@pytest.mark.parametrize("suffix", FORMATS)
def test_an_export_imports_back_with_no_change(register, client_of, official, tmp_path, suffix):
    # As from a list, since an import never changes what a person entered.
    Building.objects.update(sources={})
    response = client_of(official, language="ja").get(reverse("building-export", args=[suffix]))
    assert changes_by_importing(response, tmp_path / f"register.{suffix}", official) == 0


def test_the_national_standard_lists_the_designated_and_imports_back(register, client_of, official, tmp_path):
    Building.objects.update(sources={})
    adopt(official, [register[0].pk, register[2].pk])
    client, url = client_of(official), reverse("designated-export", args=["csv"])
    first, second = rows_of(client.get(url))
    assert len(first) == 39
    assert (first["災害種別_津波"], first["想定収容人数"], first["緯度"]) == ("1", "300", "35.09")
    assert (second["ID"], second["電話番号"], second["備考"]) == ("01202", "", "")
    assert EVERYTHING["geometry"].contains(shapely.Point(float(second["経度"]), float(second["緯度"])))
    assert changes_by_importing(client.get(url), tmp_path / "standard.csv", official) == 0
