import io

import openpyxl
import pytest
from django.core.management import call_command

from assessments.models import Candidate, CandidateSearch
from assessments.services import candidates
from buildings.models import Building, OutlineLayer
from buildings.services.outline_layers import remove_layer
from core.errors import ConflictError, InputError
from hazard.layers.options import HazardOptions
from hazard.services.imports import import_scenario
from register.queries.candidates import CandidateFilter, candidate_rows
from tests.buildings.outlines.packages import FLATS, HOUSE, block, point, tsunami
from tests.designations.steps import designated
from tests.factories import make_building
from tests.frontend.pages import text_of
from tests.hazard.builders import cells_of, lonlat_csv, write


@pytest.fixture
def flood(official, tmp_path):
    def flood(*depths_m):
        """Squares of 100 m from west to east."""
        picture = [[depth for depth in depths_m for _ in range(5)]] * 5
        path = write(tmp_path, lonlat_csv(cells_of(picture, size=20)))
        import_scenario(official, path, HazardOptions(), name=str(depths_m), activate=True)

    return flood


@pytest.fixture
def search(official, run_jobs):
    def search(**filters):
        candidates.start_search(official)
        run_jobs()
        return list(CandidateFilter(filters, candidate_rows(candidates.latest_search())).qs)

    return search


def on_square(number, name, **facts):
    return FLATS | {"name": name, "outline": block(100 * number + 50, 50)} | facts


def names(found):
    return [candidate.outline.name for candidate in found]


def test_only_inundated_buildings_that_would_pass_are_listed(upload, flood, search, monkeypatch):
    monkeypatch.setattr(candidates, "OUTLINES_A_PART", 3)
    flood(1, 1, 9, 0, 1, 1, 1)
    upload(
        on_square(0, "passes"),
        on_square(1, "timber", **HOUSE),
        on_square(2, "too deep"),
        on_square(3, "dry"),
        on_square(4, "unknown structure", structure=611),
        on_square(5, "unread rank", more=tsunami(rankOrg=1)),
        on_square(6, "市民体育館", use=422),
        on_square(20, "off the map"),
    )
    (found,) = search()
    assert (found.outline.name, found.depth_m, found.seismic) == ("passes", 1, "pass")
    assert (found.short_side_m, found.floor_area_m2) == pytest.approx((13, 40 * 13 * 6), rel=0.002)
    assert "refuge_floor" in found.unknown
    job = candidates.latest_search().job
    assert (job.chunks.count(), job.result["screened"], job.result["depth_unknown"]) == (3, 8, 1)
    (assumed,) = search(structure="unknown")
    assert (assumed.outline.name, assumed.unknown[0]) == ("unknown structure", "structure")
    assert not Building.objects.exists()


def test_filters(upload, flood, search):
    flood(1, 1)
    upload(
        on_square(0, "ハイツ港"),
        on_square(1, "浜ビル", storeys=8, height_m=30, use=401, structure=602, year=1975),
    )
    assert names(search()) == ["浜ビル", "ハイツ港"]
    for filters in ({"q": "はいつ"}, {"use": "housing"}, {"structure": "rc"}, {"seismic": "pass"}):
        assert names(search(**filters)) == ["ハイツ港"]
    assert names(search(storeys_min="7")) == ["浜ビル"]
    assert CandidateSearch.objects.count() == 2


def test_designated_buildings_are_left_out_and_near_entries_are_named(
    upload, flood, search, official, approver
):
    designated(official, approver, geometry=point(50, 50))
    make_building(name="近くの建物", geometry=point(150, 80))
    flood(1, 1)
    upload(on_square(0, "designated"), on_square(1, "perhaps listed"))
    assert [(one.outline.name, one.nearby_name) for one in search()] == [("perhaps listed", "近くの建物")]


def test_adding_registers_once_and_never_the_assumed_structure(upload, flood, search, official, run_jobs):
    flood(1, 1)
    upload(on_square(0, "known"), on_square(1, "assumed", structure=611))
    search()
    chosen = list(Candidate.objects.values_list("pk", flat=True))
    assert len(candidates.add_to_register(official, chosen)) == 2
    assert candidates.add_to_register(official, chosen) == []
    run_jobs()
    assert dict(Building.objects.values_list("name", "standing__tsunami")) == {
        "known": "pass",
        "assumed": "incomplete",
    }
    assert set(Building.objects.get(name="known").sources.values()) == {"plateau"}
    with pytest.raises(InputError):
        candidates.add_to_register(official, range(1, 300))


def test_a_new_map_makes_the_list_out_of_date_everywhere(upload, flood, search, viewer, client_of, api_of):
    flood(1)
    upload(on_square(0, "=1+1"))
    search()
    client, api = client_of(viewer), api_of(viewer)
    assert "Out of date" not in text_of(client.get("/candidates/"))
    flood(9)
    assert "Out of date" in text_of(client.get("/candidates/"))
    assert api.get("/api/v1/candidates/search/").json()["out_of_date"]
    assert [one["name"] for one in api.get("/api/v1/candidates/").json()["results"]] == ["=1+1"]
    content = b"".join(client.get("/exports/candidates.xlsx").streaming_content)
    _headings, row = openpyxl.load_workbook(io.BytesIO(content)).active.rows
    assert (row[1].value, row[1].data_type, row[-2].value) == ("=1+1", "s", "Out of date: search again")
    assert "Height(PLATEAU)" in row[-1].value
    assert search() == []


def test_removed_outlines_leave_the_list(upload, flood, search, official, client_of):
    flood(1)
    upload(on_square(0, "gone"))
    (found,) = search()
    remove_layer(official, OutlineLayer.objects.get().pk)
    assert candidate_rows(candidates.latest_search()).count() == 0
    assert "Out of date" in text_of(client_of(official).get("/candidates/?storeys_min=x"))
    assert candidates.add_to_register(official, [found.pk]) == []
    with pytest.raises(ConflictError):
        search()


def test_the_command_and_the_api(upload, official, api_of, tmp_path):
    upload(on_square(0, "港住宅", more=tsunami(depth=1)))
    call_command("find_candidates", out=tmp_path / "out.xlsx", stdout=(out := io.StringIO()))
    assert "Would pass: 1." in out.getvalue()
    assert openpyxl.load_workbook(tmp_path / "out.xlsx").active["B2"].value == "港住宅"
    api = api_of(official)
    assert api.get("/api/v1/candidates/?storeys_min=7").json()["results"] == []
    assert api.get("/api/v1/candidates/?structure=straw").status_code == 400
    (found,) = api.get("/api/v1/candidates/?structure=rc").json()["results"]
    added = api.post("/api/v1/candidates/add/", {"candidates": [found["id"]]}).json()
    assert added == {"buildings": [Building.objects.get().pk]}
    assert api.post("/api/v1/candidates/search/").status_code == 202
