from tests.browser.visitor import PHONE
from tests.paths import EXAMPLES

OUTLINED = "SELECT external_id FROM buildings_building WHERE sources->>'geometry' = 'plateau' ORDER BY id"


def test_outlines_are_matched_and_candidates_added(visit, empty_server):
    empty_server.add_users("official")
    empty_server.manage("import_buildings", str(EXAMPLES / "buildings.csv"))
    official = visit(empty_server, "official", language="ja")
    page = official.open("/outlines/")
    official.press("外形データを取り込む")
    official.check("outlines-upload")
    page.locator("input[type=file]").set_input_files(EXAMPLES / "plateau.gml")
    page.get_by_role("button", name="外形データを取り込む").click()
    page.locator("#job[data-state=succeeded]").wait_for()
    assert "体育館" in page.get_by_role("main").inner_text()  # the school's use code also covers gyms
    page.locator("main a[href='/outlines/']").click()
    page.get_by_text("取り込んだ外形データ").wait_for()
    official.check("outlines-overview")

    phone = visit(empty_server, "official", language="en", size=PHONE)
    phone.open("/buildings/5/outline-match/")
    phone.check("outlines-match-phone")

    official.press("有力なものをまとめて確定")
    page.get_by_label("このページのすべてを選ぶ").check()
    for box in page.get_by_label("市営住宅").all():
        box.uncheck()
    official.check("outlines-clear")
    official.press("選んだ外形を確定する (2)")
    assert empty_server.sql(OUTLINED) == [("S03",), ("S06",)]

    official.press("1棟ずつ確認する")
    for key, following in (("s", "浜木綿第2市営住宅"), ("Enter", "みなも小学校")):
        page.locator("input[name=outline]:focus").wait_for()
        with page.expect_navigation():
            page.keyboard.press(key)
        page.get_by_role("heading", name=following).wait_for()
    assert page.locator("[name=outline]:checked").count() == 0  # its two teaching blocks are alike
    page.locator("svg .unlikely").first.click()
    page.keyboard.press("Enter")  # the browser holds a doubtful choice back until its box is ticked
    assert page.locator("[name=checked]:focus").is_visible()
    official.check("outlines-match-doubt")
    page.keyboard.press("2")
    with page.expect_navigation():
        page.keyboard.press("Enter")
    empty_server.wait_for_jobs()
    assert empty_server.sql(OUTLINED) == [("S02",), ("S03",), ("S05",), ("S06",)]

    official.open("/candidates/")
    official.press("候補を抽出する")
    page.get_by_label("コーポ千鳥（架空）").check()
    official.check("candidates")
    phone.open("/candidates/?structure=unknown")
    phone.check("candidates-phone")
    assert official.download("Excel に書き出す").read_bytes().startswith(b"PK")
    official.press("台帳に追加する (1)")
    empty_server.wait_for_jobs()
    newest = "SELECT tsunami FROM assessments_standing ORDER BY building_id DESC LIMIT 1"
    assert (len(empty_server.sql(OUTLINED)), empty_server.sql(newest)) == (5, [("pass",)])
