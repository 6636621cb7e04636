import pytest
from playwright.sync_api import expect

from tests.browser.visitor import LAPTOP, PHONE


@pytest.mark.parametrize(
    ("language", "size", "said"), [("ja", LAPTOP, "6.3 m以上"), ("en", PHONE, "at least 6.3 m")]
)
def test_the_calculator_answers_without_a_registered_building(visit, demo_server, language, size, said):
    viewer = visit(demo_server, "viewer", language=language, size=size)
    page = viewer.open("/judgement-chart/")
    for name, value in {"depth_coefficient": "１．５", "storeys": "6階", "height_m": "17.7"}.items():
        page.fill(f"#id_{name}", value)
    with page.expect_navigation():
        page.press("#id_height_m", "Enter")
    expect(page.locator("#answer")).to_contain_text(said)
    viewer.check("judgement-chart")

    viewer.open("/judgement-chart/set/")
    viewer.check("judgement-chart-set")


def test_from_a_building_to_the_calculator_and_from_the_list_to_excel(visit, demo_server):
    [(pk,)] = demo_server.sql(
        "SELECT min(building_id) FROM assessments_standing WHERE tsunami = 'pass' AND method = 'primary'"
    )
    viewer = visit(demo_server, "viewer")
    page = viewer.open(f"/buildings/{pk}/")
    expect(page.locator("#judgement-chart")).to_contain_text("この建物")
    viewer.check("building-with-chart")
    viewer.press("条件を変えて判定図を見る")
    expect(page.locator("#answer .badge")).to_have_text("適合")

    viewer.open("/buildings/?tsunami=pass")
    page.locator("main details.menu > summary").first.click()
    assert viewer.download("Excel").read_bytes().startswith(b"PK")
