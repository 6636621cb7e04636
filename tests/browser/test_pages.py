"""What the pages' frame and tables do when they are used."""

from playwright.sync_api import expect

from tests.browser.site_map import building
from tests.browser.visitor import PHONE


def test_the_phone_menu_the_language_switch_and_a_term_by_keyboard(visit, demo_server):
    page = visit(demo_server, "viewer", "ja", PHONE).page
    expect(page.locator("#site-nav")).to_be_hidden()
    page.get_by_role("button", name="メニュー").press("Enter")
    page.get_by_role("link", name="建物台帳", exact=True).press("Enter")
    page.get_by_role("link", name="English").press("Enter")
    expect(page.locator("h1")).to_have_text("Register")

    [(pk,)] = demo_server.sql(building("tsunami = 'needs_secondary'"))
    page.goto(f"/buildings/{pk}/")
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
