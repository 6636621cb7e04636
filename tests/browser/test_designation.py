"""One building from candidate to designated, then through a deeper map to review and revocation."""

import base64

import docx
import pytest
from django_otp.oath import totp
from playwright.sync_api import expect

from tests.access.fixtures import PASSWORD
from tests.browser.visitor import PHONE

ADD_BUILDING = """
from buildings.services.register import create_building
from core.models import User
from tests.factories import SAFE_HOUSING
print(create_building(User.objects.get(role="official"), SAFE_HOUSING).pk)
"""


@pytest.fixture(scope="module")
def server(empty_server):
    empty_server.add_users("official", "approver", "admin")
    return empty_server


def set_up_two_step_login(visitor):
    page = visitor.page
    visitor.check("two-step")
    key = base64.b32decode(page.inner_text("#totp-key").replace(" ", ""))
    page.get_by_label("現在のパスワード").fill(PASSWORD)
    page.get_by_label("6桁の確認コード").fill(f"{totp(key):06}")
    visitor.press("2段階認証を有効にする")
    visitor.check("recovery-codes")
    visitor.press("保管しました")


def propose_with_paperwork(official, building_url):
    page = official.open(building_url)
    official.press("指定を起案する")
    official.check("designation-propose")
    official.press("指定を起案する")
    expect(page.get_by_text("まだ承認できません")).to_be_visible()
    official.check("designation-not-ready")
    official.press("同意書・協定書を登録する")
    consent = {"name": "同意書.pdf", "mimeType": "application/pdf", "buffer": b"%PDF-1.7"}
    page.get_by_label("書類のファイル").set_input_files(consent)
    page.get_by_label("同意・締結の日").fill("2024-04-01")
    official.check("paper-add")
    official.press("保存")
    official.press("解錠方法を入力する")
    page.get_by_label("昼間の解錠方法").fill("常時開放")
    page.get_by_label("夜間・休日の解錠方法").fill("鍵ボックス")
    official.press("保存")
    expect(page.get_by_text("条件はすべて整っています")).to_be_visible()


def write_map_six_metres_deep(path):
    cells = [
        (136.85 + east / 10_000, 35.09 + north / 10_000) for east in range(-5, 6) for north in range(-5, 6)
    ]
    path.write_text("longitude,latitude,depth\n" + "".join(f"{x:.4f},{y:.4f},6.0\n" for x, y in cells))
    return path


def text_of(path):
    with open(path, "rb") as file:
        return "".join(docx.Document(file).element.itertext())


def test_from_candidate_to_designated_to_review_and_revocation(visit, server, tmp_path):
    building_id = server.python(ADD_BUILDING)
    server.wait_for_jobs()
    official = visit(server, "official")
    propose_with_paperwork(official, f"/buildings/{building_id}/")

    approver = visit(server, "approver")
    set_up_two_step_login(approver)
    page = approver.page
    expect(page.get_by_role("heading", name="承認待ちの起案")).to_be_visible()
    approver.open("/designations/?list=proposed")
    page.get_by_label("承認できるものをすべて選択").check()
    approver.check("designation-queue")
    approver.press("選択した起案を承認する")
    assert "試験住宅" in text_of(approver.download("指定の告示"))

    server.manage("import_hazard", write_map_six_metres_deep(tmp_path / "deeper.csv"), "--activate")
    server.wait_for_jobs()
    official.open(f"/buildings/{building_id}/")
    expect(official.page.locator("#designation")).to_contain_text("要見直し")
    official.check("designation-panel")

    approver.open("/")
    expect(page.get_by_role("heading", name="見直しが必要な指定")).to_be_visible()
    approver.press("試験住宅")
    approver.check("designation-review")
    page.set_viewport_size(PHONE)
    approver.check("designation-review")
    approver.press("指定を取り消す")
    page.get_by_label("理由").fill("新しい浸水想定で基準に適合しないため")
    approver.press("指定を取り消す")
    assert "新しい浸水想定" in text_of(approver.download("知事への取消しの通知"))
    _, feed = server.request("/api/v1/designated-buildings/changes/", server.token("official"))
    assert [entry["change"] for entry in feed["results"]] == ["designated", "changed", "changed", "revoked"]


def test_an_administrator_invites_a_colleague_who_reads_the_api_reference(visit, server):
    admin = visit(server, "admin")
    set_up_two_step_login(admin)
    page = admin.open("/users/")
    admin.check("users")
    admin.press("ユーザーを追加する")
    page.get_by_label("ユーザー名").fill("colleague")
    page.get_by_label("閲覧者").check()
    admin.check("user-add")
    admin.press("ユーザーを追加する")
    admin.check("password-link")
    link = page.input_value("#secret")
    admin.open("/users/")
    admin.press("colleague")
    admin.check("user")

    colleague = visit(server)
    page = colleague.open(link)
    for field in page.get_by_label("新しいパスワード").all():
        field.fill(PASSWORD)
    colleague.press("新しいパスワードを設定する")
    colleague.check("login")
    colleague.log_in("colleague")
    colleague.open("/account/")
    colleague.check("account")
    colleague.open("/api/v1/docs/")
    page.get_by_text("Read a designation").click()
    expect(page.get_by_role("button", name="Try it out")).to_be_visible()
