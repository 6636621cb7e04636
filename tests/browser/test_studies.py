"""Studies and special structures in the demo city, calculated by a real worker."""

from playwright.sync_api import expect

from tests.browser.visitor import PHONE
from tests.frontend.pages import pdf_text


def open_building(visitor, server, word):
    [(pk,)] = server.sql("SELECT id FROM buildings_building WHERE name LIKE %s", f"%{word}%")
    return visitor.open(f"/buildings/{pk}/")


def test_a_skeleton_study_makes_things_worse_and_the_page_says_so(visit, demo_server):
    official = visit(demo_server, "official")
    page = open_building(official, demo_server, "浜手公民館")
    standings = demo_server.sql("SELECT building_id, assessment_id FROM assessments_standing ORDER BY 1")
    official.press("改修を検討する")
    official.press("スケルトン化")
    page.get_by_label("検討の名前").fill("外壁の撤去")
    walls = page.locator("[name=skeleton_walls-1-wall_area_m2]")
    walls.fill("たくさん")
    page.get_by_role("button", name="計算して保存").click()
    expect(walls).to_have_attribute("aria-invalid", "true")
    official.check("study-form")
    walls.fill("２２０")
    page.get_by_role("button", name="計算して保存").click()

    expect(page.locator("#finding.error")).to_contain_text("かえって悪くなります")
    official.check("study-worse")
    assert "かえって悪くなります" in pdf_text(official.download("検討書（PDF）").read_bytes())
    open_building(official, demo_server, "浜手公民館")
    expect(page.locator("#studies tr", has_text="外壁の撤去")).to_contain_text("悪化")
    assert (
        demo_server.sql("SELECT building_id, assessment_id FROM assessments_standing ORDER BY 1") == standings
    )


def test_the_demo_shows_each_special_structure_with_its_charts(visit, demo_server):
    viewer = visit(demo_server, "viewer")
    for word, name in (("（免震）", "isolated"), ("（鉄骨造）", "steel")):
        page = open_building(viewer, demo_server, word)
        expect(page.locator("#structure figure svg").first).to_be_visible()
        viewer.check(f"building-{name}")
    page = open_building(viewer, demo_server, "（ピロティ）")
    viewer.press("ピロティの損傷度曲線（デモ）")
    expect(page.locator("#finding")).to_contain_text("仮定")
    viewer.check("study-fragility")
    page.set_viewport_size(PHONE)
    viewer.check("study-fragility")
