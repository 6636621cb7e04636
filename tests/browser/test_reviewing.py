"""An official reviews a submission with warnings, and an approver sets a failure aside."""

import pytest
from playwright.sync_api import expect

from tests.assessments.secondary.cases import SLIPS, changed
from tests.browser.test_designation import set_up_two_step_login
from tests.browser.test_submission import CALCULATION, register, tsunami_status
from tests.browser.visitor import PHONE

LONG_NAME = "汐見台地区" + "津波避難複合施設" * 8 + "Annex" * 12


@pytest.fixture(scope="module")
def server(empty_server):
    empty_server.add_users("official", "consultant", "approver")
    return empty_server


def drafted(server, building, document):
    assignment = {"buildings": [building], "firm": "Example Structural Design"}
    server.request("/api/v1/assignments/", server.token("official"), assignment)
    body = {"entries": [{"building": building, "document": document}]}
    status, saved = server.request("/api/v1/submissions/", server.token("consultant"), body)
    assert status == 201, saved
    return f"/submissions/{saved['results'][0]['id']}/"


def attach(page, file):
    page.set_input_files("[name=attachments]", file)
    page.get_by_role("button", name="添付する").click()


def test_each_warning_is_ticked_before_accepting(visit, server):
    building = register(server, name=LONG_NAME)
    address = drafted(server, building, changed(SLIPS))
    consultant = visit(server, "consultant")
    page = consultant.open(address)
    expect(page.locator("#warnings li")).to_have_count(2)
    attach(page, CALCULATION | {"buffer": b""})
    expect(page.get_by_role("alert")).to_contain_text(CALCULATION["name"])
    expect(page.get_by_role("alert")).to_be_in_viewport()
    attach(page, CALCULATION)
    expect(page.get_by_role("link", name=CALCULATION["name"])).to_have_count(1)
    attach(page, CALCULATION | {"buffer": b"%PDF-1.7 corrected"})
    expect(page.get_by_text("新しいファイルに差し替えました")).to_be_visible()
    expect(page.get_by_role("link", name=CALCULATION["name"])).to_have_count(1)
    consultant.check("submission-draft-warnings")
    consultant.press("市に提出する")

    official = visit(server, "official")
    for path in ("/", "/assignments/", "/submissions/"):
        page = official.open(path)
        official.check(f"long-name-{path.strip('/')}")
    expect(page.get_by_role("columnheader", name="提出日時")).to_be_in_viewport()
    official.open(address)
    official.check("submission-sheet")
    page.get_by_role("checkbox").first.check()
    official.press("受理する")
    expect(page.get_by_role("alert")).to_be_focused()
    expect(page.get_by_role("checkbox").first).to_be_checked()
    official.check("submission-sheet-refused")
    page.get_by_role("checkbox").last.check()
    official.press("受理する")
    server.wait_for_jobs()
    assert tsunami_status(server, building) == "pass"
    expect(page.locator("#warnings .tag.success")).to_have_count(2)

    on_a_phone = visit(server, "official", size=PHONE)
    for path in (address, "/", f"/assignments/{building}/"):
        on_a_phone.open(path)
        on_a_phone.check(f"long-name-{path.split('/')[1]}")


def test_a_failure_outlives_a_late_return_and_a_withdrawal(visit, server):
    building = register(server, name="浜辺公民館", depth_m=1.0)
    address = drafted(server, building, changed({"statements.scour_safe": False}))
    server.request(f"/api/v1{address}submit/", server.token("consultant"), {})
    first, late = visit(server, "official"), visit(server, "official")
    first.open(address)
    page = late.open(address)
    first.press("受理する")
    page.get_by_label("提出者へのコメント").fill("杭の本数を確認してください。")
    late.press("差し戻す")
    expect(page.get_by_role("alert")).to_contain_text("杭の本数を確認してください。")
    late.check("submission-out-of-date")

    page.locator("summary", has_text="受理を取り消す").click()
    page.get_by_label("取り消す理由").fill("別の棟の図面でした。")
    late.press("受理を取り消す")
    server.wait_for_jobs()
    assert tsunami_status(server, building) == "fail"

    approver = visit(server, "approver")
    set_up_two_step_login(approver)
    page = approver.open(f"/buildings/{building}/")
    approver.check("building-standing-failure")
    approver.press("第1版を開く")
    page.locator("summary", has_text="判定から除外する").click()
    approver.check("submission-set-aside")
    page.get_by_label("この結果を採用しない理由").fill("別の棟のデータであることを図面で確認しました。")
    approver.press("判定から除外する")
    server.wait_for_jobs()
    assert tsunami_status(server, building) == "pass"
