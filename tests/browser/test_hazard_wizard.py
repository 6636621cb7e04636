"""An official takes a prefecture's awkward CSV from the upload to a judged building."""

import math

from playwright.sync_api import expect

from tests.browser.visitor import PHONE
from tests.hazard.builders import placed, plane_csv, square, write

CELLS = [
    (x, y, round(depth_cm))
    for x in range(5, 1500, 10)
    for y in range(5, 900, 10)
    if (depth_cm := 640 - y + 90 * math.sin(x / 120)) > 1
]
SITES = placed(*(square(60 + 47 * number, 50 + number * 263 % 900) for number in range(30)))


def test_from_an_upload_to_a_map_in_use(visit, empty_server, tmp_path):
    empty_server.add_users("official")
    empty_server.python(
        "import shapely; from tests.factories import make_building\n"
        f"for wkt in {[site.wkt for site in SITES]}: make_building(geometry=shapely.from_wkt(wkt))"
    )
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
