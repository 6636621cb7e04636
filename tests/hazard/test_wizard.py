"""The wizard, the API and the commands, from an upload to a judged building."""

import io

import lxml.html
import pytest
import shapely
from django.core.files.uploadedfile import SimpleUploadedFile
from django.core.management import CommandError, call_command

from core.models import Job
from hazard.models import Draft, Scenario, ShoreLayer
from hazard.services import sites
from tests.factories import SAFE_HOUSING, make_building
from tests.hazard.builders import ascii_grid, cells_of, geojson, lonlat_csv, placed, plane_csv, square, write

pytestmark = pytest.mark.django_db

CELLS = cells_of([[1.5, 2.5], [1.5, 2.5]])
COAST = geojson([(shapely.LineString([(-900, -600), (900, -600)]), {})])


def upload(text, name="map.csv"):
    return SimpleUploadedFile(name, text.encode())


@pytest.fixture
def building():
    return make_building(**{**SAFE_HOUSING, "depth_m": None, "geometry": placed(square(15, 5))[0]})


@pytest.fixture
def client(client_of, official):
    return client_of(official)


@pytest.fixture
def submit(client, run_jobs):
    """Send the preview's form as a browser would, with some answers changed."""

    def submit(url, **answers):
        page = lxml.html.fromstring(client.get(url).text)
        (form,) = page.xpath("//form[.//*[@name='name']]")
        response = client.post(url, dict(form.form_values()) | answers)
        run_jobs()
        return response

    return submit


@pytest.fixture
def begin(client, run_jobs):
    def begin(text, url="/scenarios/import/", **more):
        draft_url = client.post(url, {"file": upload(text), **more}).url
        assert "data-poll" in client.get(draft_url).text
        run_jobs()
        return draft_url

    return begin


def test_a_question_is_answered_and_the_map_is_imported_then_put_into_use(
    building, client, begin, submit, run_jobs
):
    url = begin(plane_csv([(x, y, depth * 100) for x, y, depth in CELLS], swapped=True), name="=想定<1>")
    page = client.get(url).text
    assert "most likely centimetres" in page
    assert 'name="import"' not in page
    assert "Check the preview with" in submit(url, **{"import": ""}).text

    submit(url, **{"file0-units": "cm"})
    page = client.get(url).text
    assert "The greatest value is 2.50 m" in page
    assert "X is north and Y is east" in page
    assert client.get(f"{url}picture.png").content.startswith(b"\x89PNG")
    assert Draft.objects.get().preview["counts"] == {"wet": 1, "dry": 0, "blank": 0, "outside": 0}

    submit(url, blank_is_dry="city", **{"import": ""})
    scenario = Scenario.objects.get()
    assert (scenario.is_active, scenario.blank_is_dry, Draft.objects.count()) == (False, "city", 0)
    assert "=想定&lt;1&gt;" in client.get(f"/scenarios/{scenario.pk}/").text
    assert client.get(f"/scenarios/{scenario.pk}/picture.png").content.startswith(b"\x89PNG")

    client.post(f"/scenarios/{scenario.pk}/activate/")
    run_jobs()
    building.refresh_from_db()
    assert building.standing.depth_m == 2.5


def test_a_changed_setting_is_previewed_before_it_is_imported(building, client, begin, submit):
    url = begin(plane_csv(CELLS))
    assert submit(url, **{"file0-crs": "EPSG:6677", "import": ""}).url == url
    assert not Scenario.objects.exists()
    assert "MISSES EVERY BUILDING" in client.get(url).text


def test_a_bad_answer_keeps_what_was_typed(building, begin, submit):
    page = submit(begin(lonlat_csv(CELLS)), name="第二案", **{"file0-other_crs": "EPSG:1"}).text
    assert "not a known coordinate system" in page
    assert 'value="第二案"' in page


def test_columns_are_chosen_and_a_separate_layer_is_read(building, begin, submit):
    url = begin(lonlat_csv(CELLS, "a,b,c"), velocity=upload(ascii_grid([[3, 4], [3, 4]]), "v.asc"))
    submit(url, **{"file0-x_column": "a", "file0-y_column": "b", "file0-depth_column": "c"})
    submit(url, **{"import": ""})
    (found,) = sites.sample_scenarios([Scenario.objects.get().pk], placed(square(15, 5)), 20)
    assert (found.depth_m, found.velocity_m_s) == ([2.5], [4])


def test_lines_are_previewed_imported_and_taken_out_of_use(building, client, begin, submit):
    url = begin(COAST, "/scenarios/lines/import/", kind="river")
    assert "1.8 km long" in client.get(url).text
    assert "each river is taken to be 1000 m wide" in client.get(url).text
    submit(url, **{"file0-river_width_m": "120"})
    submit(url, **{"import": ""})
    layer = ShoreLayer.objects.get(kind="river", is_active=True)
    assert sites.shore_distances(placed(square(15, 5))) == pytest.approx([601 - 120 / 2], abs=0.1)
    client.post(f"/scenarios/lines/{layer.pk}/deactivate/")
    client.post(f"/scenarios/lines/{layer.pk}/archive/")
    assert ["1.8 km" in client.get(f"/scenarios/{query}").text for query in ("", "?archived")] == [
        False,
        True,
    ]


def test_a_discarded_upload_leaves_no_draft(client, begin):
    url = begin("not a map")
    assert "not a hazard map" in client.get(url).text
    client.post(f"{url}discard/")
    assert client.get(url).status_code == 404


def test_the_api_imports_and_activates(building, api_of, official, run_jobs):
    api = api_of(official)
    sent = {"file": upload(lonlat_csv(CELLS, "経度,緯度,c")), "depth_column": "c", "blank_is_dry": "bounds"}
    accepted = api.post("/api/v1/scenarios/", sent, format="multipart")
    run_jobs()
    assert accepted.status_code == 202
    pk = api.get(accepted["Location"]).json()["result"]["scenario_id"]
    assert api.get("/api/v1/scenarios/?is_active=true").json()["results"] == []

    assert api.post(f"/api/v1/scenarios/{pk}/activate/").json()["is_active"]
    (listed,) = api.get("/api/v1/scenarios/").json()["results"]
    assert (listed["summary"]["greatest_m"], listed["blank_is_dry"]) == (2.5, "bounds")
    assert api.post(f"/api/v1/scenarios/{pk}/archive/").status_code == 409
    assert api.post("/api/v1/scenarios/999999/activate/").status_code == 404


def test_a_question_fails_an_api_import_with_the_option_as_its_code(api_of, official, run_jobs):
    api_of(official).post("/api/v1/scenarios/", {"file": upload(plane_csv(CELLS))}, format="multipart")
    run_jobs()
    assert [problem.code for problem in Job.objects.get().problems] == ["crs"]
    assert not Scenario.objects.exists()


def test_the_commands_import_and_name_the_flag_that_answers_a_question(building, client, tmp_path):
    path, warned = str(write(tmp_path, lonlat_csv([(x + 9000, y, 250) for x, y, _ in CELLS]))), io.StringIO()
    with pytest.raises(CommandError, match="--hazard-units"):
        call_command("import_hazard", path)
    call_command("import_hazard", path, "--hazard-units=cm", "--activate", stderr=warned)
    call_command("import_shore", str(write(tmp_path, COAST, "coast.geojson")))

    assert Scenario.objects.get(is_active=True).summary["greatest_m"] == 2.5
    assert ShoreLayer.objects.get().is_active
    for told in (warned.getvalue(), client.get("/scenarios/").text, client.get("/").text):
        assert "MISSES EVERY BUILDING" in told
