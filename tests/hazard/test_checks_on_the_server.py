"""Ranks, side files, the city's extent and doubted maps, through the wizard, the API and the commands."""

from dataclasses import fields
from importlib import import_module

import numpy as np
import pytest
import shapely
from django.apps import apps
from django.core.files.uploadedfile import SimpleUploadedFile
from django.core.management import call_command

from core.models import CitySettings, Event, Job
from core.services.city import update_settings
from core.staleness import city_revision
from hazard.layers.geometry import extent_of
from hazard.layers.options import HazardOptions
from hazard.models import Scenario, ShoreLayer
from hazard.sampling.sampler import sample_all
from hazard.sampling.samples import Doubt
from hazard.services import sites
from hazard.services.imports import import_scenario, import_shore
from tests.factories import make_building
from tests.hazard.builders import (
    ascii_grid,
    cells_of,
    geojson,
    lonlat,
    lonlat_csv,
    placed,
    read_hazard,
    square,
    write,
    write_geotiff,
)
from tests.hazard.test_side_files import ON_ZEROS, PICTURE, ZERO_IS_BLANK
from tests.hazard.test_wizard import COAST, begin, building, client, submit, upload  # noqa: F401

# ruff: noqa: F811
pytestmark = pytest.mark.django_db

RANKS = ascii_grid([[1, 2, 3]] * 2)
UPGRADE = import_module("hazard.migrations.0003_examine_earlier_imports")


def depth_at(site):
    (found,) = sites.sample_scenarios([Scenario.objects.get().pk], placed(site), 20)
    return None if np.isnan(found.depth_m[0]) else found.depth_m[0]


@pytest.mark.parametrize(
    ("answers", "depth_m"),
    [
        ({"file0-ranks": "national-6"}, 3),
        ({"file0-ranks": "metres"}, 2),
        ({"file0-rank_table": "1\t1m未満\r\n2\t1-4\r\n3\t4m以上"}, 4),
    ],
)
def test_the_wizard_asks_for_a_legend(building, client, begin, submit, answers, depth_m):
    url = begin(RANKS)
    assert "look like depth ranks" in client.get(url).text
    assert 'name="import"' not in client.get(url).text
    assert "Enter the legend" in submit(url, **{"file0-ranks": "own"}).text
    submit(url, **answers)
    submit(url, **{"import": ""})
    assert depth_at(square(15, 5)) == depth_m


def test_the_wizard_asks_before_centimetres_make_a_map_shallow(building, client, begin, submit):
    url = begin(ascii_grid([[1.5, 20.5]]))
    submit(url, **{"file0-units": "cm"})
    assert "most likely in metres" in client.get(url).text
    submit(url, **{"file0-shallow": "on"})
    submit(url, **{"import": ""})
    assert depth_at(square(15, 5)) == 0.21


def test_the_api_takes_a_legend(building, api_of, official, run_jobs):
    for more in ({}, {"ranks": "tsunami-7"}):
        api_of(official).post("/api/v1/scenarios/", {"file": upload(RANKS), **more}, format="multipart")
        run_jobs()
    assert [problem.code for job in Job.objects.all() for problem in job.problems] == ["ranks"]
    assert depth_at(square(15, 5)) == 1


@pytest.mark.parametrize("way", ["wizard", "api", "command"])
def test_a_side_file_comes_along(building, client, submit, api_of, official, run_jobs, tmp_path, way):
    path = write_geotiff(tmp_path / "map.tif", PICTURE)
    raster, side = SimpleUploadedFile(path.name, path.read_bytes()), upload(ZERO_IS_BLANK, "map.tif.aux.xml")
    if way == "wizard":
        url = client.post("/scenarios/import/", {"file": [side, raster]}).url
        run_jobs()
        submit(url, **{"import": ""})
    elif way == "api":
        api_of(official).post(
            "/api/v1/scenarios/", {"file": raster, "side_files": [side]}, format="multipart"
        )
        run_jobs()
    else:
        write(tmp_path, ZERO_IS_BLANK, side.name)
        call_command("import_hazard", str(path))
    assert (Scenario.objects.get().name, depth_at(ON_ZEROS)) == ("map", None)


def test_the_wizard_asks_after_the_side_file_of_a_raster_with_zeros(building, client, run_jobs, tmp_path):
    content = write_geotiff(tmp_path / "map.tif", PICTURE).read_bytes()
    url = client.post("/scenarios/import/", {"file": SimpleUploadedFile("map.tif", content)}).url
    run_jobs()
    assert "choose both files together" in client.get(url).text


def test_two_maps_chosen_at_once_are_refused(client):
    page = client.post("/scenarios/import/", {"file": [upload(RANKS, "a.asc"), upload(RANKS, "b.asc")]})
    assert "a.asc, b.asc" in page.text


@pytest.mark.parametrize("is_stated", [False, True])
def test_no_other_building_changes_an_answer_and_screen_agrees(tmp_path, official, admin, is_stated):
    paths = [
        write(tmp_path, lonlat_csv(cells_of([[1.5, 0]] * 2, shift=at)), f"{at}.csv") for at in (0, 70_000)
    ]
    options, city = HazardOptions(blank_is_dry="city"), None
    if is_stated:
        extent = ",".join(map(str, city := extent_of(placed(shapely.box(0, 0, 900, 20_000)))))
        update_settings(admin, CitySettings.current().version, {"name": "架空市", "extent": extent})
    spots = (5, 5), (900, 900), (5, 18_000), (5, 110_000), (75_000, 70_000)
    rounded = shapely.points([np.round(lonlat(5, 5), 3), np.round(lonlat(5, 5), 2)])
    geometries = np.concatenate([placed(*(square(*spot) for spot in spots)), rounded])
    for geometry in geometries:
        make_building(geometry=geometry)
    for path in paths:
        import_scenario(official, path, options, activate=True)

    expected, _ = sample_all([read_hazard(path, options) for path in paths], geometries, city=city)

    inland = Doubt.NONE if is_stated else Doubt.OUTSIDE_CITY
    assert expected[0].doubt.tolist() == [0, 0, inland, *[Doubt.OUTSIDE_CITY] * 2, 0, Doubt.COARSE_POSITION]
    for batch in (slice(None), *(slice(place, place + 1) for place in range(len(geometries)))):
        for found, whole in zip(sites.sample_active(geometries[batch], 20), expected, strict=True):
            for field in fields(found)[2:]:
                np.testing.assert_array_equal(getattr(found, field.name), getattr(whole, field.name)[batch])


def test_the_citys_extent_is_checked_and_judges_the_city_again(api_of, admin):
    before, api = city_revision(), api_of(admin)
    api.defaults["HTTP_IF_MATCH"] = api.get("/api/v1/city/")["ETag"]
    assert (
        api.patch("/api/v1/city/", {"name": "架空市", "extent": "133,34"}, format="json").status_code == 400
    )
    api.patch("/api/v1/city/", {"name": "架空市", "extent": "133,134,33,34"}, format="json")
    assert (CitySettings.current().bounds, city_revision()) == ((133, 33, 134, 34), before + 1)


def stored_without_checks(official, path, **options):
    vouched = HazardOptions(confirmed=("metres", "shallow", "complete", "empty_shapes"), **options)
    scenario = import_scenario(official, path, vouched, activate=True)
    Scenario.objects.update(squares=[])
    UPGRADE.examine_maps(apps, None)
    upgraded = Scenario.objects.get()
    assert upgraded.squares == scenario.squares
    return upgraded


@pytest.mark.parametrize(
    ("text", "options", "unconfirmed"),
    [
        (RANKS, {}, ["metres"]),
        (lonlat_csv(cells_of([[2, 2]]), "経度,緯度,浸水深ランク"), {}, ["metres"]),
        (ascii_grid([[1.5, 2.5]]), {"units": "cm"}, ["shallow"]),
        (lonlat_csv(cells_of([[1.5, 2.5]])) + "0,0,3\n", {"blank_is_dry": "city"}, ["complete"]),
        (geojson([(square(5, 5), {"depth": 1.5}), (square(50, 5), {"depth": None})]), {}, ["empty_shapes"]),
        (geojson((square(10 * n, 5), {"depth": f"{n}m以上{n + 1}m未満"}) for n in range(4)), {}, []),
        (ascii_grid([[0.1, 0.3]]), {"blank_is_dry": "city"}, []),
    ],
)
def test_an_upgrade_doubts_what_an_import_would(building, official, tmp_path, text, options, unconfirmed):
    assert stored_without_checks(official, write(tmp_path, text), **options).unconfirmed == unconfirmed


def test_a_stored_map_of_ranks_gives_no_pass_until_it_is_confirmed(
    building, official, client, run_jobs, tmp_path
):
    scenario = stored_without_checks(official, write(tmp_path, RANKS))
    run_jobs()
    building.refresh_from_db()
    assert building.standing.tsunami == "incomplete"
    for url in ("/", f"/scenarios/{scenario.pk}/", f"/buildings/{building.pk}/"):
        assert "look like depth ranks" in client.get(url).text

    for _press in range(2):
        client.post(f"/scenarios/{scenario.pk}/confirm/", {"confirmation": "metres", "reason": "県に確認"})
    run_jobs()

    building.refresh_from_db()
    event = Event.objects.get(kind="scenario.confirmed")
    assert (building.standing.depth_m, event.actor, event.reason) == (2, official, "県に確認")


def test_the_api_and_a_second_import_confirm_too(building, official, api_of, tmp_path):
    path = write(tmp_path, RANKS)
    scenario = stored_without_checks(official, path)
    answer = api_of(official).post(f"/api/v1/scenarios/{scenario.pk}/confirm/", {"confirmation": "metres"})
    assert answer.json()["unconfirmed"] == []
    Scenario.objects.update(unconfirmed=["metres"])
    assert import_scenario(official, path, HazardOptions(ranks="metres")).unconfirmed == []


def test_stored_rivers_get_a_width_that_an_official_can_correct(official, client, api_of, tmp_path):
    path, banks = write(tmp_path, COAST, "lines.geojson"), HazardOptions(river_width_m=0)
    coast, river = (import_shore(official, path, kind, options=banks) for kind in ("coast", "river"))
    UPGRADE.assume_widths(apps, None)
    assert dict(ShoreLayer.objects.values_list("pk", "river_width_m")) == {coast.pk: 0, river.pk: 1000}
    assert "Assumed" in client.get("/scenarios/").text

    url = f"/scenarios/lines/{river.pk}/width/"
    for _press in range(2):
        assert client.post(url, {"river_width_m": 400, "seen_m": 1000}).status_code == 302
    assert "changed the width to 400 m" in client.post(url, {"river_width_m": 10, "seen_m": 1000}).text
    assert Event.objects.filter(kind="scenario.width_stated").count() == 1
    assert sites.shore_distances(placed(square(15, 5))) == pytest.approx([601 - 400 / 2], abs=0.1)

    url = f"/api/v1/shore-lines/{river.pk}/width/"
    assert api_of(official).post(url, {"river_width_m": "nan"}).status_code == 400
    assert api_of(official).post(url, {"river_width_m": 50}).json()["river_width_m"] == 50
