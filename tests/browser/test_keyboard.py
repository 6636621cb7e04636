"""The main job with no mouse: find a building, supply what it lacks, and propose it."""

from playwright.sync_api import expect

ADD_BUILDING = """
from buildings.services.register import create_building
from core.models import User
from tests.factories import SAFE_HOUSING
facts = SAFE_HOUSING | {"name": "ミドリ住宅", "short_side_m": None}
create_building(User.objects.get(role="official"), facts)
"""
MOST_TABS = 60
FOCUS_IS_IN_SIGHT = """() => {
  const focused = document.activeElement, box = focused.getClientRects()[0];
  const onTop = document.elementFromPoint(box.left + box.width / 2, box.top + box.height / 2);
  return getComputedStyle(focused).outlineStyle !== "none" && focused.contains(onTop);
}"""


def tab_to(page, control):
    """Each stop on the way must show its focus ring, with nothing drawn over it."""
    control.wait_for()
    for _ in range(MOST_TABS):
        page.keyboard.press("Tab")
        assert page.evaluate(FOCUS_IS_IN_SIGHT), page.evaluate("document.activeElement.outerHTML")[:200]
        if control.evaluate("(control) => control === document.activeElement"):
            return
    raise AssertionError(f"Tab does not reach {control}")


def follow(page, control):
    tab_to(page, control)
    with page.expect_navigation():
        page.keyboard.press("Enter")


def skip_the_menu(page):
    tab_to(page, page.get_by_role("link", name="本文へ移動"))
    page.keyboard.press("Enter")


def test_from_the_home_page_to_a_proposal(visit, empty_server):
    empty_server.add_users("official")
    empty_server.python(ADD_BUILDING)
    empty_server.wait_for_jobs()
    page = visit(empty_server, "official").page
    main = page.get_by_role("main")

    follow(page, page.locator("#site-nav").get_by_role("link", name="建物台帳"))
    skip_the_menu(page)
    tab_to(page, main.get_by_label("キーワード"))
    page.keyboard.type("みどり")
    follow(page, main.get_by_role("button", name="絞り込む"))  # the address keeps #main
    follow(page, main.get_by_role("link", name="ミドリ住宅"))

    skip_the_menu(page)
    follow(page, main.get_by_role("link", name="奥行を入力する"))
    expect(page.locator("[name=short_side_m]")).to_be_focused()
    page.keyboard.type("13")
    tab_to(page, page.locator("[name=capacity]"))  # under the bar that holds the form's buttons
    with page.expect_navigation():
        page.keyboard.press("Enter")
    empty_server.wait_for_jobs()
    page.reload()
    expect(page.locator("#verdict")).to_contain_text("すべて満たしています")

    skip_the_menu(page)
    follow(page, main.get_by_role("link", name="指定を起案する"))
    skip_the_menu(page)
    follow(page, main.get_by_role("button", name="指定を起案する"))
    expect(main).to_contain_text("起案しました")
