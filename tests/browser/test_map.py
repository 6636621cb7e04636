"""The map, the position editor and the comparison of maps, drawn by a real browser."""

import base64
import io

import openpyxl
import pytest
from playwright.sync_api import expect

from tests.browser.visitor import LAPTOP, PHONE

SIZES = pytest.mark.parametrize(("language", "size"), [("ja", LAPTOP), ("en", PHONE)], ids=["ja", "en"])
THREE_TO_FIVE_METRES, FAIL_RED = (0xFF, 0xB7, 0xB7), (0xCE, 0x00, 0x00)
COUNT_PIXELS = """async ([png, colour]) => {
  const image = await createImageBitmap(new Blob([Uint8Array.from(atob(png), (byte) => byte.charCodeAt(0))]));
  const pen = new OffscreenCanvas(image.width, image.height).getContext("2d");
  pen.drawImage(image, 0, 0);
  const { data } = pen.getImageData(0, 0, image.width, image.height);
  const matches = (at) => colour.every((part, band) => data[at + band] === part);
  return data.filter((_, at) => at % 4 === 0 && matches(at)).length;
}"""
NO_WEBGL = "HTMLCanvasElement.prototype.getContext = () => null"


def drawn(page):
    expect(page.locator("#map")).to_have_attribute("aria-busy", "false")
    expect(page.locator("#map-trouble")).to_be_hidden()
    return page.locator("#map canvas")


def shows(page, colour):
    return (
        page.evaluate(COUNT_PIXELS, [base64.b64encode(drawn(page).screenshot()).decode(), list(colour)]) > 20
    )


def wet_outline(server):
    """The id, name and position of a building that has an outline and a depth from a map."""
    return server.sql(
        "SELECT id, name, longitude, latitude FROM buildings_building "
        "JOIN assessments_standing ON building_id = id WHERE ST_NPoints(geometry) = 5 "
        "AND assessments_standing.depth_m > 2 AND overall = 'needs_secondary' ORDER BY id LIMIT 1"
    )[0]


@SIZES
def test_the_map_shows_water_and_buildings_and_answers_the_keyboard(visit, demo_server, language, size):
    viewer = visit(demo_server, "viewer", language, size)
    page = viewer.open("/map/")
    expect(page.locator("#map-in-view tbody tr").first).to_be_visible()
    assert shows(page, THREE_TO_FIVE_METRES) and shows(page, FAIL_RED)
    viewer.check("map")

    pk, name, longitude, latitude = wet_outline(demo_server)
    viewer.open(f"/map/?show=tsunami#at={longitude},{latitude}")
    drawn(page).press("Enter")
    link = page.locator(".maplibregl-popup").get_by_role("link", name=name)
    expect(link).to_have_attribute("href", f"/buildings/{pk}/")
    expect(page.locator(".spot-depths strong").first).to_contain_text(" m")
    inner, outer = (page.locator(part).bounding_box() for part in (".maplibregl-popup", "#map"))
    assert outer["y"] <= inner["y"] <= outer["y"] + outer["height"] - inner["height"]
    viewer.check("map-close")
    page.keyboard.press("Escape")
    expect(link).to_be_hidden()


def test_filters_and_switches_change_the_map_and_carry_over_to_the_list(visit, demo_server):
    viewer = visit(demo_server, "viewer", "en")
    page = viewer.open("/map/")
    drawn(page)
    page.select_option("#map-scenario", "none")
    page.select_option("[name=overall]", "pass")
    viewer.press("Filter")
    expect(page.locator("#map-scenario")).to_have_value("none")
    assert not shows(page, FAIL_RED) and not shows(page, THREE_TO_FIVE_METRES)
    viewer.press("Show as a list")
    expect(page.locator("[name=overall]")).to_have_value("pass")


def test_without_webgl_the_page_says_so_and_keeps_its_table(visit, demo_server):
    viewer = visit(demo_server, "viewer", "en")
    viewer.page.add_init_script(NO_WEBGL)
    page = viewer.open("/map/")
    expect(page.get_by_text("This browser cannot draw the map")).to_be_visible()
    expect(page.locator("#map-in-view tbody tr").first).to_be_visible()


@SIZES
def test_an_official_sees_the_cells_and_corrects_the_outline(visit, demo_server, language, size):
    official = visit(demo_server, "official", language, size)
    pk, *_rest = wet_outline(demo_server)
    page = official.open(f"/buildings/{pk}/")
    expect(page.locator(".site-plan > svg .governing")).to_be_visible()
    official.check("building-cells")

    official.open(f"/buildings/{pk}/position/")
    canvas, text = drawn(page), page.locator("#id_geometry")
    stored = text.input_value()
    official.check("position-editor")

    page.locator("[data-mode=outline]").click()
    for x, y in ((40, 40), (140, 40), (140, 120)):
        canvas.click(position={"x": x, "y": y})
    assert len(text.input_value().splitlines()) == 3
    for _corner in range(3):
        page.click("#map-undo")
    expect(text).to_have_value(stored)

    page.locator("[data-mode=move]").click()
    page.locator(".handle.whole").hover()
    page.mouse.down()
    page.mouse.move(*(page.locator(".handle.whole").bounding_box()[axis] + 30 for axis in "xy"), steps=3)
    page.mouse.up()
    assert not set(text.input_value().splitlines()) & set(stored.splitlines())
    page.click("#map-undo")

    page.locator(".handle.insert").first.press("Enter")
    unmoved = text.input_value()
    page.keyboard.press("ArrowUp")
    assert len(set(text.input_value().splitlines()) - set(unmoved.splitlines())) == 1
    page.fill("#id_reason", "Surveyed")
    official.press({"ja": "保存", "en": "Save"}[language])
    assert demo_server.sql("SELECT ST_NPoints(geometry) FROM buildings_building WHERE id = %s", pk) == [(6,)]
    demo_server.wait_for_jobs()


@SIZES
def test_an_official_compares_a_new_map(visit, demo_server, language, size):
    official = visit(demo_server, "official", language, size)
    ((pk,),) = demo_server.sql("SELECT min(id) FROM hazard_scenario WHERE NOT is_active")
    page = official.open(f"/scenarios/{pk}/compare/")
    page.get_by_role("checkbox").first.check()
    official.check("comparison-start")
    page.locator("main .button.primary").click()
    page.wait_for_url("**/scenarios/comparisons/*/")
    assert shows(page, FAIL_RED)
    official.check("comparison")
    changed = int(page.locator(".stat strong").last.evaluate("figure => figure.firstChild.data"))
    workbook = openpyxl.load_workbook(io.BytesIO(official.download("Excel").read_bytes()))
    assert workbook.active.max_row - 1 == changed > 0
