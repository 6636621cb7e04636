"""Every page in the menus, and a building of each status: in both languages, on a laptop and a phone."""

import pytest
from playwright.sync_api import expect

from assessments.engine.status import Status
from tests.browser.visitor import LAPTOP, PHONE

VIEWS = pytest.mark.parametrize(
    ("language", "size"), [("ja", LAPTOP), ("en", PHONE)], ids=["ja-laptop", "en-phone"]
)
MENU_LINKS = "#site-nav a, .site-header a[href^='/']"


def first_building(server, tsunami):
    query = "SELECT min(building_id) FROM assessments_standing WHERE %s IN (tsunami, overall)"
    return server.sql(query, str(tsunami))[0][0]


@VIEWS
def test_every_page_in_the_menus(visit, demo_server, language, size):
    seen = set()
    for role in ("official", "admin", "approver", "consultant"):
        visitor = visit(demo_server, role, language, size)
        visitor.check(f"home-{role}")
        paths = visitor.page.locator(MENU_LINKS).evaluate_all("links => links.map((link) => link.pathname)")
        for path in sorted(set(paths) - seen - {"/"}):
            assert visitor.open(path).get_attribute("html", "lang") == language
            visitor.check(path.strip("/").replace("/", "-"))
        seen.update(paths)
    assert {"/buildings/", "/settings/", "/notifications/"} <= seen


@VIEWS
def test_a_buildings_pages(visit, demo_server, language, size):
    official = visit(demo_server, "official", language, size)
    for status in Status:
        official.open(f"/buildings/{first_building(demo_server, status)}/")
        official.check(f"building-{status}")
    building = first_building(demo_server, Status.PASS)
    (assessment,) = demo_server.sql(
        "SELECT max(id) FROM assessments_assessment WHERE building_id = %s", building
    )[0]
    paths = {
        "edit": f"{building}/edit/",
        "archive": f"{building}/archive/",
        "override": f"{building}/override/depth_m/",
        "assessment": f"assessments/{assessment}/",
    }
    for name, path in paths.items():
        official.open(f"/buildings/{path}")
        official.check(f"building-{name}")


@VIEWS
def test_the_login_and_error_pages(visit, demo_server, language, size):
    visitor = visit(demo_server, None, language, size)
    visitor.open("/")
    visitor.check("login")
    visitor.log_in("viewer")
    for status, path in {400: "/buildings/?q=%00", 403: "/settings/", 404: "/nowhere/"}.items():
        assert visitor.open(path, status).get_attribute("html", "lang") == language
        visitor.check(f"error-{status}")


def test_the_phone_menu_the_language_switch_and_a_term_by_keyboard(visit, demo_server):
    page = visit(demo_server, "viewer", "ja", PHONE).page
    expect(page.locator("#site-nav")).to_be_hidden()
    page.get_by_role("button", name="メニュー").press("Enter")
    page.get_by_role("link", name="建物台帳", exact=True).press("Enter")
    page.get_by_role("link", name="English").press("Enter")
    expect(page.locator("h1")).to_have_text("Register")

    page.goto(f"/buildings/{first_building(demo_server, Status.NEEDS_SECONDARY)}/")
    explanation = page.get_by_text("must not collapse, overturn or slide")
    expect(explanation).to_be_hidden()
    page.get_by_role("button", name="Safety against the tsunami").press("Enter")
    expect(explanation).to_be_visible()
    page.keyboard.press("Escape")
    expect(explanation).to_be_hidden()


def test_ticked_rows_go_to_a_bulk_action(visit, demo_server):
    official = visit(demo_server, "official", "en")
    page = official.open("/buildings/")
    action = page.get_by_role("button", name="Ask for a secondary judgement")
    expect(action).to_be_hidden()
    page.get_by_label("Select every row on this page").check()
    page.locator("[name=building]").first.uncheck()
    expect(page.locator("[data-selected-count]")).to_have_text("49")
    official.press("Ask for a secondary judgement")
    assert page.url.count("building=") == 49
