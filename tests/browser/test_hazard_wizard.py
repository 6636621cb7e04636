"""An official takes a prefecture's awkward CSV from the upload to a judged building."""

import math

import pytest
import shapely
from playwright.sync_api import expect

from tests.browser.visitor import PHONE
from tests.hazard.builders import geojson, placed, plane_csv, square, write, write_geotiff
from tests.hazard.test_side_files import ZERO_IS_BLANK

CELLS = [
    (x, y, round(depth_cm))
    for x in range(5, 1500, 10)
    for y in range(5, 900, 10)
    if (depth_cm := 640 - y + 90 * math.sin(x / 120)) > 1
]
SITES = placed(*(square(60 + 47 * number, 50 + number * 263 % 900) for number in range(30)))


@pytest.fixture(scope="module", autouse=True)
def _town(empty_server):
    empty_server.add_users("official")
    empty_server.python(
        "import shapely; from tests.factories import make_building\n"
        f"for wkt in {[site.wkt for site in SITES]}: make_building(geometry=shapely.from_wkt(wkt))"
    )


def test_from_an_upload_to_a_map_in_use(visit, empty_server, tmp_path):
    official = visit(empty_server, "official")
    page = official.open("/scenarios/")
    official.check("scenarios-empty")
    official.press("浸水想定を取り込む")
    official.check("scenario-upload")
    page.set_input_files(
        "[name=file]", write(tmp_path, plane_csv(CELLS, swapped=True).encode("cp932"), "合成.csv")
    )
    official.press("アップロードして確認する")

    expect(page.get_by_text("単位はセンチメートルと思われます")).to_be_visible()
    official.check("scenario-question")
    page.get_by_label("浸水深の単位").select_option("cm")
    official.press("この設定で読み直す")

    expect(page.get_by_text("最大値は 7.25 m です。")).to_be_visible()
    official.check("scenario-preview")
    phone = visit(empty_server, "official", size=PHONE)
    phone.open(page.url)
    phone.check("scenario-preview")
    page.get_by_label("市町村の全域で浸水なしとする").check()
    official.press("この内容で取り込む")
    empty_server.wait_for_jobs()

    official.open("/scenarios/")
    official.press("合成")
    official.check("scenario")
    official.press("使用を開始")
    empty_server.wait_for_jobs()
    official.open("/scenarios/")
    official.check("scenarios")
    assert empty_server.sql("SELECT count(depth_m) FROM assessments_standing") == [(30,)]


def test_ranks_get_a_legend_and_a_river_its_width(visit, empty_server, tmp_path):
    official = visit(empty_server, "official")
    page = official.open("/scenarios/import/")
    ranks = [[row // 15] * 150 for row in range(90)]
    files = (
        write_geotiff(tmp_path / "合成.tif", ranks, dtype="uint8"),
        write(tmp_path, ZERO_IS_BLANK, "合成.tif.aux.xml"),
    )
    page.set_input_files("[name=file]", files)
    official.press("アップロードして確認する")

    expect(page.get_by_text("浸水深ランクのようです")).to_be_visible()
    official.check("scenario-ranks")
    page.get_by_label("浸水深ランクの凡例").select_option("national-6")
    official.press("この設定で読み直す")
    expect(page.get_by_text("最大値は 20.00 m です。")).to_be_visible()
    official.check("scenario-legend")
    official.press("この内容で取り込む")
    empty_server.wait_for_jobs()

    official.open("/scenarios/lines/import/")
    river = geojson([(shapely.LineString([(-300, 0), (-300, 900)]), {"W05_004": "架空川"})])
    page.set_input_files("[name=file]", write(tmp_path, river, "架空川.geojson"))
    official.press("アップロードして確認する")
    expect(page.get_by_text("川幅を仮に 1000 m としています")).to_be_visible()
    official.check("river-preview")
    official.press("この内容で取り込む")
    empty_server.wait_for_jobs()

    official.open("/scenarios/")
    official.check("river-assumed")
    official.press("川幅を入力")
    page.get_by_label("川幅（m）").fill("180")
    official.check("river-width")
    official.press("保存して再判定する")
    assert empty_server.sql("SELECT river_width_m FROM hazard_shorelayer") == [(180,)]
