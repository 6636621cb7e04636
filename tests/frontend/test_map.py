"""The map page, its tiles and its fragments. Tiles are read back with GDAL's own decoder."""

import math
import random
from collections import defaultdict
from concurrent.futures import ThreadPoolExecutor

import numpy as np
import pyogrio
import pytest
import shapely
from django.db import transaction

from assessments.services.judging import judge_buildings
from buildings.models import Building
from buildings.services.bulk import add_rows
from core.history import acting
from core.models import CitySettings
from core.staleness import inputs_changed
from hazard.models import ShoreLayer
from hazard.services.imports import import_scenario, import_shore
from hazard.services.scenarios import deactivate, set_active
from register.exports.map_tiles import GRAVEST_FIRST, Spots
from register.models import RegisterStamp
from tests.designations.steps import designated, edit
from tests.designations.test_races import on_own_connection
from tests.factories import SAFE_HOUSING, make_building
from tests.frontend.pages import page_of, text_of
from tests.hazard.builders import cells_of, geojson, lonlat, lonlat_csv, placed, square, write
from tests.queries import expect_queries

pytestmark = pytest.mark.django_db
HERE = (136.85, 35.09)
NO_ROUTE = {"refuge_route": False}
EQUATOR_M = 2 * math.pi * 6378137


def address(z, longitude, latitude):
    """The slippy map's tile numbering."""
    row = (1 - math.log(math.tan(math.pi / 4 + math.radians(latitude) / 2)) / math.pi) / 2
    return f"{z}/{int((longitude + 180) / 360 * 2**z)}/{int(row * 2**z)}"


@pytest.fixture
def client(client_of, viewer):
    return client_of(viewer)


@pytest.fixture
def tile(client, tmp_path):
    """The features of one layer, as dicts with a geometry in web Mercator."""

    def read(z, place=HERE, layer="marks", **query):
        response = client.get(f"/map/buildings/{address(z, *place)}.mvt", query)
        assert response.status_code == 200
        if layer.encode() not in response.content:
            return []
        path = tmp_path / f"{address(z, *place).replace('/', '-')}.pbf"
        path.write_bytes(response.content)
        meta, _ids, shapes, columns = pyogrio.raw.read(path, layer=layer)
        values = dict(zip(meta["fields"], columns, strict=True), geometry=shapely.from_wkb(shapes))
        return [dict(zip(values, row, strict=True)) for row in zip(*values.values(), strict=True)]

    return read


def marks(features):
    return sorted((GRAVEST_FIRST[feature["rank"]], feature["buildings"]) for feature in features)


def test_a_failing_building_marks_its_crowd_and_lends_it_its_position(judged, tile):
    for step in range(3):
        judged(geometry=shapely.Point(HERE[0] + step * 1e-4, HERE[1]))
    judged(geometry=shapely.Point(HERE[0] + 3e-4, HERE[1]), **NO_ROUTE)

    assert [marks(tile(z)) for z in (0, 5, 10)] == [[("fail", 4)]] * 3
    assert marks(tile(16)) == [("fail", 1), ("pass", 1), ("pass", 1), ("pass", 1)]
    assert tile(10)[0]["geometry"].centroid.x == pytest.approx((HERE[0] + 3e-4) / 360 * EQUATOR_M, abs=10)


def test_every_building_is_in_exactly_one_mark_at_every_zoom(tile):
    chance = random.Random(7)
    places = [(HERE[0] + chance.uniform(0, 0.012), HERE[1] + chance.uniform(0, 0.012)) for _ in range(200)]
    with acting(None):
        add_rows([{"name": "棟", "geometry": shapely.Point(place).buffer(3e-4, 1)} for place in places])
    places = Building.objects.values_list("longitude", "latitude")
    for z in (3, 11, 14, 15, 16):
        one_in_each = {address(z, *place): place for place in places}
        assert sum(mark["buildings"] for place in one_in_each.values() for mark in tile(z, place)) == 200


@pytest.mark.parametrize("z", [0, 9, 14, 15, 16])
def test_marks_agree_with_a_count_of_each_square(z):
    chance = random.Random(z)
    side = 2 ** (28 - z)  # of a tile, in pixels of the whole world at zoom 16
    x, y = chance.randrange(2**z), chance.randrange(2**z)
    near = [chance.randrange(-side // 8, side + side // 8) for _ in range(40)]
    points = [
        (chance.randrange(7), x * side + chance.choice(near), y * side + chance.choice(near))
        for _ in range(2000)
    ]
    squares = defaultdict(list)
    for rank, across, down in points:
        if (across // side, down // side) == (x, y):
            across, down = across % side * 4096 // side, down % side * 4096 // side
            squares[(across, down) if z == 16 else (across // 128, down // 128)].append((rank, across, down))
    expected = sorted((*min(crowd), len(crowd)) for crowd in squares.values())

    across, down, rank, buildings = Spots(*np.array(points, np.int32).T).marks(z, x, y)
    assert len(expected) > 100
    assert sorted(zip(rank, across, down, buildings, strict=True)) == expected


def test_a_kept_tile_never_outlives_a_change(judged, tile, official, approver):
    building = judged()
    assert marks(tile(12)) == [("pass", 1)]
    edit(official, building, judge=False, **NO_ROUTE)
    assert marks(tile(12)) == [("pending", 1)]
    judge_buildings([building.pk])
    assert marks(tile(12)) == [("fail", 1)]
    inputs_changed(None)
    assert marks(tile(12)) == [("pending", 1)]
    judge_buildings([building.pk])  # the same result, so no new record
    assert marks(tile(12)) == [("fail", 1)]
    assert tile(12, designation="designated") == []
    designated(official, approver)
    assert marks(tile(12, designation="designated")) == [("pass", 1)]


@pytest.mark.django_db(transaction=True)
def test_writers_do_not_wait_for_the_stamp_and_each_commit_moves_it():
    def elsewhere(action):
        with ThreadPoolExecutor(1) as pool:
            return pool.submit(on_own_connection, action).result(60)

    make_building()
    stamps = [RegisterStamp.current()]
    with transaction.atomic():
        make_building()
        assert elsewhere(RegisterStamp.current) == stamps[0]
        elsewhere(make_building)
        stamps.append(elsewhere(RegisterStamp.current))
    stamps.append(RegisterStamp.current())
    make_building()
    assert len({*stamps, RegisterStamp.current()}) == 4
    assert RegisterStamp.objects.count() == 1


def test_a_browser_revalidates_its_tile(judged, client):
    judged()
    url = f"/map/buildings/{address(12, *HERE)}.mvt"
    first = client.get(url)
    assert first["Cache-Control"] == "private, no-cache"
    assert client.get(url, headers={"If-None-Match": first["ETag"]}).status_code == 304
    judged()
    assert client.get(url, headers={"If-None-Match": first["ETag"]}).status_code == 200


def test_tiles_follow_the_filters_and_the_chosen_result(judged, tile):
    judged(name="100% 東'館", **NO_ROUTE)
    judged(archived=True)
    make_building()  # no position
    assert marks(tile(12)) == [("fail", 1)]
    assert marks(tile(12, show="tsunami")) == [("pass", 1)]
    assert marks(tile(16, q="100% 東'", near="136.85,35.09", within_m=5, ordering="name")) == [("fail", 1)]
    assert tile(12, overall="pass") == []


def test_outlines_appear_only_when_close_and_shores_only_in_use(judged, tile, tmp_path):
    judged(geometry=placed(square(5, 5, 20))[0])
    shore = import_shore(
        None, write(tmp_path, geojson([(shapely.LineString([(-900, 5), (900, 5)]), {})]), "c.geojson")
    )
    place = lonlat(5, 5)
    assert tile(15, place, "outlines") == []
    (outline,) = tile(16, place, "outlines")
    assert outline["geometry"].area * math.cos(math.radians(place[1])) ** 2 == pytest.approx(400, rel=0.03)
    assert len(tile(12, place, "shore")) == 1
    set_active(None, ShoreLayer, shore.pk, False)
    assert tile(12, place, "shore") == []


@pytest.mark.parametrize("count", [1, 40])
def test_query_counts_do_not_grow_with_the_city(client, count):
    with acting(None):
        judge_buildings(add_rows([dict(SAFE_HOUSING) for _ in range(count)]))
    client.get("/map/")  # the session's first request writes to it
    for z in (10, 16):
        url = f"/map/buildings/{address(z, *HERE)}.mvt"
        with expect_queries(5):  # session, user, stamp, buildings, tile
            client.get(url)
        with expect_queries(3):
            client.get(url)
    with expect_queries(4):
        client.get("/map/in-view/?area=136,35,137,36")


@pytest.mark.parametrize(
    ("url", "status"),
    [
        ("/map/buildings/17/0/0.mvt", 404),
        ("/map/buildings/2/4/0.mvt", 404),
        ("/map/buildings/99999999999/0/0.mvt", 404),
        ("/map/depths/7/0/0.png", 404),
        ("/map/buildings/0/0/0.mvt?overall=fine", 400),
        ("/map/buildings/0/0/0.mvt?show=name", 400),
        ("/map/buildings/0/0/0.mvt?comparison=99999999999999999999", 404),
        ("/map/in-view/?area=1,2,3", 400),
        ("/map/spot/", 400),
        ("/map/spot/?at=nan,35", 400),
    ],
)
def test_bad_requests_are_refused(client, url, status):
    assert client.get(url).status_code == status


def test_a_spot_gives_its_depth_and_its_buildings_as_text(judged, client, tmp_path):
    name = "<img src=x>小学校"
    judged(name=name, geometry=placed(square(5, 5))[0])
    path = write(tmp_path, lonlat_csv(cells_of([[1, None, 1], [3.25, 2, 1]])))
    scenario = import_scenario(None, path, name="<b>想定</b>")  # not in use

    def spot(x, y):
        area = ",".join(map(str, placed(square(x, y, 2))[0].bounds))
        at = "{},{}".format(*lonlat(x, y))
        return client.get("/map/spot/", {"at": at, "area": area, "map": scenario.fingerprint})

    assert text_of(spot(5, 5), "//a") == name
    assert text_of(spot(5, 5), "//dl/*") == "<b>想定</b> 3.25 m"
    assert text_of(spot(15, 15), "//dd | //a") == "No value here"
    assert client.get("/map/spot/", {"at": "-180,-90", "map": scenario.fingerprint}).status_code == 200


def test_a_depth_tile_shows_the_maps_that_it_names(client, tmp_path):
    scenario = import_scenario(None, write(tmp_path, lonlat_csv(cells_of([[1.5, 2], [3, 4]]))), activate=True)
    url = f"/map/depths/{address(15, *lonlat(5, 5))}.png"
    wet = client.get(url, {"map": scenario.fingerprint})
    assert wet["Content-Type"] == "image/png" and wet["Cache-Control"].startswith("private")
    assert wet.content != client.get(url).content
    deactivate(None, scenario.pk)
    assert client.get(url, {"map": scenario.fingerprint}).content == wet.content


def test_the_table_lists_the_gravest_first_and_links_to_the_same_buildings(judged, client, official):
    judged(name="安全")
    judged(name="危険", **NO_ROUTE)
    edit(official, judged(name="変更"), judge=False, storeys=2)
    judged(name="遠方", geometry=shapely.Point(137.5, 35.09))
    response = client.get("/map/in-view/?area=136.8,35,136.9,35.1&show=overall")
    assert text_of(response, "//tbody//a") == "危険 変更 安全"
    assert text_of(response, "//tbody/tr[2]/td[position() < 3]") == "Waiting for judgement —"
    (link,) = page_of(response).xpath("//p/a/@href")
    assert text_of(client.get(link), "//tbody//a") == "安全 危険 変更"


def test_the_page_guides_an_empty_city_and_owns_up_to_unplaced_buildings(judged, client):
    assert "nothing to put on the map" in text_of(client.get("/map/"))
    judged()
    make_building()
    assert "only in the list: 1" in text_of(client.get("/map/"))
    assert not page_of(client.get("/map/?overall=fine")).xpath("//*[@id='map']")


def test_only_a_chosen_base_map_widens_the_policy(judged, client):
    judged()
    assert "https:" not in client.get("/map/")["Content-Security-Policy"]
    city = CitySettings.current()
    city.base_map_url, city.base_map_attribution = "https://tiles.example/{z}/{x}/{y}.png", "<i>地図</i>"
    city.save()
    response = client.get("/map/")
    assert "https://tiles.example" in response["Content-Security-Policy"]
    assert text_of(response, "//*[@class='attribution']") == "<i>地図</i>"
