"""From an empty installation to a result, with a real server, real workers and nothing but the pages."""

import base64

import pytest
from django_otp.oath import totp
from playwright.sync_api import expect

from tests.access.fixtures import PASSWORD
from tests.frontend.pages import pdf_text

# Umemoto et al.'s city housing, where the map is 2.5 m deep and the Nagoya rule gives a = 1.5.
HEADINGS = "名称,緯度,経度,用途,構造,階数,高さ(m),奥行(m),海岸・河川からの距離(m),着工日,避難階"
ROWS = (
    "髙台市営住宅,35.0901,136.8501,住宅,鉄筋コンクリート造,６,17.7,13,800,平成2年4月1日,4階以上",
    "第二住宅,35.0903,136.8503,住宅,ＲＣ,6,17.7,,800,平成2年4月1日,4階以上",
)
PUBLISHED_RATIOS = {"collapse": 6.63, "overturning": 35.02, "sliding_spread": 2.69, "sliding_pile": 2.08}
GRID_HEADER = "ncols 20\nnrows 20\nxllcorner 136.849\nyllcorner 35.089\ncellsize 0.0001\nNODATA_value -9999\n"
FILES = {
    "避難ビル一覧.csv": "\r\n".join((HEADINGS, *ROWS)).encode("cp932"),
    "浸水想定.asc": (GRID_HEADER + ("2.5 " * 20 + "\n") * 20).encode(),
}


def set_up_second_factor(admin):
    page = admin.page
    key = base64.b32decode(page.inner_text("#totp-key").replace(" ", ""))
    page.fill("[name=code]", f"{totp(key):06d}")
    page.fill("[type=password]", PASSWORD)
    admin.press("Turn on two-step login")


def take_next_step(admin, title):
    admin.open("/")
    expect(admin.page.locator("#guide [aria-current] h3")).to_have_text(title)
    admin.check(f"first-run-{title.split()[-1]}")
    admin.press(title)


def upload(admin, name, button):
    admin.check()
    admin.page.set_input_files("[name=file]", {"name": name, "mimeType": "text/plain", "buffer": FILES[name]})
    admin.page.get_by_role("button", name=button).click()


def load_the_city(admin):
    take_next_step(admin, "Enter the city's settings")
    admin.page.get_by_label("City name").fill("試験市")
    admin.page.select_option("[name=depth_rule]", "nagoya")
    admin.press("Save")

    take_next_step(admin, "Load a hazard map")
    upload(admin, "浸水想定.asc", "Upload and preview")
    admin.press("Import as shown")
    admin.press("Put into use")

    take_next_step(admin, "Load your list of buildings")
    upload(admin, "避難ビル一覧.csv", "Read the file")
    admin.press("Next: see the changes")
    admin.press("Import into the register")
    admin.press("See the register")


def test_an_empty_installation_leads_to_a_result_on_the_page_and_in_the_api(visit, empty_server):
    empty_server.add_users("admin", "official")
    admin = visit(empty_server, "admin", "en")
    set_up_second_factor(admin)
    load_the_city(admin)

    page = admin.page
    expect(page.get_by_role("row", name="髙台市営住宅")).to_contain_text("Pass")
    admin.press("髙台市営住宅")
    expect(page.locator("#verdict")).to_contain_text("meets all three requirements")
    expect(page.locator("#ratios td.number")).to_have_text([f"{r:.2f}" for r in PUBLISHED_RATIOS.values()])
    expect(page.locator("#site")).to_contain_text("Hazard map “浸水想定")
    assert "35.02" in pdf_text(admin.download("Calculation report").read_bytes())
    expect(admin.open("/").locator("#guide")).to_have_count(0)

    status, listed = empty_server.request("/api/v1/buildings/", empty_server.token("official"))
    safe, unknown = listed["results"]
    assert (status, safe["name"], safe["tsunami"], safe["stale"]) == (200, "髙台市営住宅", "pass", False)
    assert safe["ratios"] == pytest.approx(PUBLISHED_RATIOS, abs=0.005)
    assert (unknown["tsunami"], unknown["ratios"]) == ("incomplete", None)

    # An official supplies what is missing, and the page brings the worker's new result by itself.
    official = visit(empty_server, "official", "ja")
    page = official.open(f"/buildings/{unknown['id']}/")
    expect(page.locator("#verdict")).to_contain_text("6.3")
    official.press("奥行を入力する")
    expect(page.locator("[name=short_side_m]")).to_be_focused()
    page.keyboard.type("５．５")
    official.press("保存して判定する")
    expect(page.locator("#verdict h2")).to_contain_text("要二次判定")
    expect(page.locator("#stale")).to_have_count(0)
