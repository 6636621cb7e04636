"""From the city's request to the calculation report, with a real worker judging."""

import pypdf
import pytest
from playwright.sync_api import expect

from assessments.workbook.flattening import rows_of
from assessments.workbook.layout import BUILDING, ROW_TABLES
from assessments.workbook.styles import heading_of, shown
from core.i18n import gettext, in_language
from tests.assessments.secondary.cases import REGISTERED, example
from tests.assessments.workbook.books import HEADING_ROW, opened, own_cell
from tests.browser.visitor import PHONE

CALCULATION = {"name": "構造計算書.pdf", "mimeType": "application/pdf", "buffer": b"%PDF-1.7 synthetic"}
ENGINEER = {"name": "𠮷髙（架空）", "registration_number": "000000"}
LABELS = {"south": "南面", "north": "北面", "east": "東面", "west": "西面"}


@pytest.fixture(scope="module")
def server(empty_server):
    empty_server.add_users("official", "consultant")
    return empty_server


@pytest.fixture(autouse=True)
def japanese():
    with in_language("ja"):
        yield


def register(server, **facts):
    body = REGISTERED | {"latitude": 35.09, "longitude": 136.85} | facts
    status, building = server.request("/api/v1/buildings/", server.token("official"), body)
    assert status == 201, building
    server.wait_for_jobs()
    return building["id"]


def assign(official, *names):
    page = official.open("/buildings/")
    for name in names:
        page.get_by_role("checkbox", name=name).check()
    official.press("二次判定を依頼")
    page.select_option("[name=firm]", label="Example Structural Design")
    official.press("依頼する")


def rows_with_japanese_faces(document):
    rows = rows_of(document)
    for row in (row for table in ROW_TABLES for row in rows[table]):
        row |= {key: LABELS.get(row[key], row[key]) for key in ("face", "name") if key in row}
    return rows


def fill_workbook(book, label, document):
    """Type a document into a downloaded workbook, under the headings that it shows."""
    rows = rows_with_japanese_faces(document)
    place = [cell.value for cell in book["建物"][HEADING_ROW]].index(label) + 1
    for key, value in rows[BUILDING][0].items():
        column = BUILDING.by_key[key]
        own_cell(book, heading_of(column), place).value = shown(column, value)
    for table in ROW_TABLES:
        sheet = book[gettext(table.title)]
        assert sheet.sheet_state == "visible" or not rows[table]
        offered = [cell.row for cell in sheet["A"] if cell.value == label]
        spare = max(cell.row for cell in sheet["A"] if cell.value) + 1
        for line, row in zip([*offered, *range(spare, 200)], rows[table], strict=False):
            for place, value in enumerate([label, *(shown(c, row.get(c.key)) for c in table.columns)], 1):
                sheet.cell(line, place).value = value


def send(visitor, button):
    """Press a button that ends on a draft's page."""
    visitor.page.get_by_role("button", name=button).click()
    expect(visitor.page.get_by_role("button", name="市に提出する")).to_be_visible()


def accept(official, name):
    official.open("/submissions/?state=submitted")
    official.press(name)
    official.check("submission-review")
    official.press("受理する")
    official.server.wait_for_jobs()


def report_text(official):
    pages = pypdf.PdfReader(official.download("計算書")).pages
    return "".join("".join(page.extract_text() for page in pages).split())


def tsunami_status(server, building_id):
    return server.sql("SELECT tsunami FROM assessments_standing WHERE building_id = %s", building_id)[0][0]


def test_from_assignment_through_a_faulty_workbook_to_the_report(visit, server, tmp_path):
    school = register(server, name="浜辺小学校")
    assert tsunami_status(server, school) == "needs_secondary"
    official = visit(server, "official")
    assign(official, "浜辺小学校")

    consultant = visit(server, "consultant")
    page = consultant.open(f"/assignments/{school}/")
    consultant.check("assignment")
    book, file = opened(consultant.download("入力シートをダウンロード").read_bytes()), tmp_path / "構造.xlsx"
    fill_workbook(book, f"浜辺小学校 [{school}]", example(engineer=ENGINEER))
    storeys = book["各階"]
    storeys["C5"], storeys["E6"], storeys["D7"] = 3600, 561, "#REF!"
    book.save(file)

    consultant.press("入力シートをアップロード")
    consultant.check("workbook-upload")
    page.set_input_files("[name=workbook]", file)
    page.set_input_files("[name=attachments]", CALCULATION)
    page.get_by_role("button", name="アップロードして結果を見る").click()
    expect(page.get_by_role("alert")).to_be_focused()
    expect(page.locator(".cell-problems tbody tr")).to_contain_text(["C5", "E6", "D7"])
    expect(page.locator(".cell-problems tbody tr")).to_contain_text(["mm で", "トン", "#REF!"])
    consultant.check("workbook-errors")
    assert server.sql("SELECT 1 FROM assessments_submission WHERE building_id = %s", school) == []

    storeys["C5"], storeys["E6"], storeys["D7"] = "３．６", 5500, 432
    book.save(file)
    page.set_input_files("[name=workbook]", file)
    send(consultant, "アップロードして結果を見る")
    expect(page.get_by_role("link", name=CALCULATION["name"])).to_be_visible()  # chosen only once
    consultant.check("submission-draft")
    consultant.press("市に提出する")
    assert tsunami_status(server, school) == "needs_secondary"

    accept(official, "浜辺小学校")
    assert tsunami_status(server, school) == "pass"
    official.open(f"/buildings/{school}/")
    official.check("building-secondary")
    text = report_text(official)
    for expected in ("浜辺小学校", "二次判定", "南面", "5,500", "転倒", "滑動", *ENGINEER.values()):
        assert expected in text


def paste(page, name, rows):
    """As from Excel: lines of cells with tabs between them."""
    text = "".join("\t".join("" if cell is None else str(cell) for cell in row) + "\r\n" for row in rows)
    script = """(input, text) => {
      const clipboardData = new DataTransfer();
      clipboardData.setData("text/plain", text);
      input.dispatchEvent(new ClipboardEvent("paste", { clipboardData, bubbles: true, cancelable: true }));
    }"""
    page.locator(f"[name='{name}']").evaluate(script, text)


def fill_form(page, document):
    rows = rows_with_japanese_faces(document)
    page.get_by_role("heading", name="地震力").click()
    for key, value in rows[BUILDING][0].items():
        column, control = BUILDING.by_key[key], page.locator(f"[name='{key}']")
        control.select_option(label=shown(column, value)) if column.options else control.fill(str(value))
    for table in (table for table in ROW_TABLES if rows[table]):
        cells = [[shown(column, row.get(column.key)) for column in table.columns] for row in rows[table]]
        paste(page, f"{table.key}-0-{table.columns[0].key}", cells)


def test_an_isolated_building_by_form_and_a_steel_frame_by_workbook(visit, server, tmp_path):
    isolated = register(server, name="免震庁舎", base_isolated=True, depth_m=2.0, shore_distance_m=800.0)
    steel = register(server, name="鉄骨校舎", structure="steel")
    official = visit(server, "official")
    assign(official, "免震庁舎", "鉄骨校舎")

    consultant = visit(server, "consultant")
    page = consultant.open(f"/assignments/{isolated}/")
    consultant.press("画面で入力")
    consultant.check("submission-form")
    fill_form(page, example("secondary_isolated"))
    page.get_by_role("button", name="「各階」に行を追加").press("Enter")
    page.keyboard.type("5")
    page.locator("[name=storeys-0-weight_kn]").press("Enter")
    expect(page.locator("[name=storeys-1-weight_kn]")).to_be_focused()
    page.locator("[name=faces-0-name]").fill("海側")
    page.keyboard.press("Tab")
    expect(page.locator("[name=bands-0-face]")).to_have_value("海側")
    page.set_input_files("[name=attachments]", CALCULATION)
    page.get_by_role("button", name="下書きを保存して結果を見る").click()
    page.get_by_role("link", name="各階 5行目 階高").click()
    expect(page.locator("[name=storeys-4-height_m]")).to_be_focused()
    consultant.check("submission-form-errors")
    page.locator("tr:has([name=storeys-4-storey])").get_by_role("button", name="削除").press("Enter")
    send(consultant, "下書きを保存して結果を見る")
    expect(page.get_by_role("link", name=CALCULATION["name"])).to_be_visible()
    consultant.check("submission-isolated")
    consultant.press("市に提出する")

    consultant.open("/assignments/")
    book = opened(consultant.download("入力シートをダウンロード").read_bytes())
    fill_workbook(book, f"鉄骨校舎 [{steel}]", example("secondary_steel"))
    book.save(tmp_path / "鉄骨.xlsx")
    consultant.press("入力シートをアップロード")
    page.set_input_files("[name=workbook]", tmp_path / "鉄骨.xlsx")
    send(consultant, "アップロードして結果を見る")
    expect(page.locator(".notice", has_text="読み込まなかった建物")).to_contain_text("免震庁舎")
    consultant.press("市に提出する")

    for name, building, words in (("免震庁舎", isolated, "免震層"), ("鉄骨校舎", steel, "幅厚比")):
        accept(official, name)
        assert tsunami_status(server, building) == "pass"
        official.open(f"/buildings/{building}/")
        official.check(f"building-{building}")
        assert words in report_text(official)

    on_a_phone = visit(server, "consultant", language="en", size=PHONE)
    on_a_phone.open(f"/assignments/{steel}/edit/")
    on_a_phone.check("submission-form")


def test_the_form_outlives_a_login_that_ran_out(visit, server):
    building = register(server, name="公民館", use="other")
    assign(visit(server, "official"), "公民館")
    consultant = visit(server, "consultant")
    page = consultant.open(f"/assignments/{building}/edit/")
    page.select_option("[name=method]", "refined_primary")
    expect(page.get_by_role("heading", name="壁と開口")).to_be_hidden()
    page.fill("[name=weight_kn_m]", "６１０")

    page.context.clear_cookies(name="sessionid")
    page.get_by_role("button", name="下書きを保存して結果を見る").click()
    with page.expect_popup() as popup:
        page.get_by_role("link", name="別のタブでログイン").click()
    consultant.page = popup.value
    consultant.log_in("consultant")

    consultant.page = page
    consultant.expected_statuses.add(403)  # the first try still carries the old token
    send(consultant, "下書きを保存して結果を見る")
    [(document,)] = server.sql("SELECT document FROM assessments_submission WHERE building_id = %s", building)
    assert (document["method"], document["weight_kn_m"], document["storeys"]) == ("refined_primary", 610, 4)
