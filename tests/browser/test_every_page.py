"""Every page of the demo, in both languages, on a laptop and a phone."""

import re

import pytest
from django.core.files import File
from django.urls import reverse
from playwright.sync_api import expect

from buildings.services import list_imports
from config.environment import SOURCE_DIR
from core.accounts import recovery, second_factor
from core.history import acting
from core.models import User
from hazard.models import Scenario
from hazard.models.draft import MAP
from hazard.services import drafts
from register.services import comparisons
from tests.access.test_permission_table import routes
from tests.browser.site_map import DOWNLOADS, FRAGMENTS, MID_LOGIN, PAGES, POST_ONLY
from tests.browser.visitor import LAPTOP, PHONE

ROLES = list(dict.fromkeys(page.role for page in PAGES))
# axe is slow, so that it sees each language at one size. Sideways scrolling is looked for at both.
SIZES = {"ja": (LAPTOP, PHONE), "en": (PHONE, LAPTOP)}
LANGUAGES = pytest.mark.parametrize("language", SIZES)

WORDING = """() => {
  const page = document.documentElement.cloneNode(true);
  page.querySelectorAll("script, style, code, pre, textarea, [lang=en]").forEach((part) => part.remove());
  const texts = [], walker = document.createTreeWalker(page, NodeFilter.SHOW_TEXT);
  while (walker.nextNode()) texts.push(walker.currentNode.data);
  for (const name of ["aria-label", "alt", "title", "placeholder", "data-confirm"])
    page.querySelectorAll(`[${name}]`).forEach((part) => texts.push(part.getAttribute(name)));
  return texts;
}"""
FILE_OR_ID = re.compile(r"[\w.-]*\.[a-z]\w{1,6}\b|https?://\S+|[a-z-]+-\d+", re.ASCII)
WORD = re.compile(r"(?<![A-Za-z0-9_])[A-Za-z][a-z]{2,}(?![A-Za-z0-9_])")
# Names, keys and the functions in formulas are the same in Japanese.
NOT_ENGLISH = {
    *(
        "Takadai",
        "Excel",
        "Word",
        "Shift",
        "Shapefile",
        "Redis",
        "Google",
        "Microsoft",
        "Authenticator",
        "zip",
    ),
    *("admin", "official", "approver", "consultant", "viewer"),
    *("Enter", "Ctrl", "Delete"),
    *("max", "min", "sin", "cos", "tan", "rad", "floor", "Qud", "Qun", "Fes"),
    *("udx", "bldg", "codelists", "Suppasri"),
}


def english_in(texts):
    return sorted(
        {text.strip() for text in texts if set(WORD.findall(FILE_OR_ID.sub("", text))) - NOT_ENGLISH}
    )


def faults_of(visitor, label, language):
    page, (size, other_size) = visitor.page, SIZES[language]
    expect(page.locator("[aria-busy=true]")).to_have_count(0)  # a map is still being drawn
    faults = [] if page.get_attribute("html", "lang") == language else ["in the wrong language"]
    faults += visitor.flaws(label)
    if language == "ja":
        faults += [f"English: {text}" for text in english_in(page.evaluate(WORDING))]
    page.set_viewport_size(other_size)
    visitor.photograph(label)
    faults += visitor.overflow()
    page.set_viewport_size(size)
    return [f"{label}: {fault}" for fault in faults]


def add_what_the_demo_lacks():
    """Runs inside the server. Two imports wait at their preview."""
    with acting(None):
        User.objects.create(username="gis-1", role="system")
    official, examples = User.objects.get(username="official"), SOURCE_DIR / "examples"
    list_imports.start(official, examples / "buildings.csv")
    with (examples / "hazard.csv").open("rb") as cells:
        drafts.begin(official, MAP, "見本の想定", File(cells, "hazard.csv"))
    comparisons.start(official, Scenario.objects.filter(is_active=False).earliest("pk").pk)


def invite_with_second_factor(username):
    """Runs inside the server. Prints the link that sets the password."""
    with acting(None):
        user = User.objects.create(username=username, role="viewer")
        device = second_factor.pending_device(user)
        device.confirmed = True
        device.save()
    print(recovery.issue_password_link(None, user))


@pytest.fixture(scope="module")
def city(new_demo):
    """A demo of its own, since what other tests type in English would look untranslated."""
    with new_demo().running("--demo") as server:
        server.python(f"from {__name__} import add_what_the_demo_lacks; add_what_the_demo_lacks()")
        server.wait_for_jobs()
        yield server


def test_every_route_is_visited_or_known_to_be_no_page():
    names = {route.name for route in routes() if not route.name.startswith("api-")}
    kinds = [{page.name for page in PAGES}, MID_LOGIN, DOWNLOADS, FRAGMENTS, POST_ONLY]
    assert sorted(name for kind in kinds for name in kind) == sorted(names), "See tests/browser/site_map.py"


def test_english_is_told_from_names_units_and_formulas():
    texts = ["Excelに書き出す", "Save", "12 kN/m²", "max(a, b)", "一覧.xlsx", "結果は not judged です"]
    assert english_in(texts) == ["Save", "結果は not judged です"]


@LANGUAGES
@pytest.mark.parametrize("role", ROLES)
def test_the_pages_of_a_role(visit, city, role, language):
    visitor, faults = visit(city, role, language, SIZES[language][0]), []
    for page in (page for page in PAGES if page.role == role):
        visitor.open(page.path_on(city), page.status)
        assert visitor.page.url.startswith(city.url + page.path_on(city).split("?")[0]), page.label
        faults += faults_of(visitor, page.label, language)
    assert not faults, "\n".join(faults)


@LANGUAGES
def test_the_pages_from_an_invitation_to_the_second_step(visit, city, language):
    username, password = f"new-{language}-1", "a long walk up the hill"
    link = city.python(f"from {__name__} import *; invite_with_second_factor({username!r})")
    visitor = visit(city, None, language, SIZES[language][0])
    page = visitor.open(link)
    faults = faults_of(visitor, "password-set", language)
    for field in page.locator("[type=password]").all():
        field.fill(password)
    with page.expect_navigation():
        page.keyboard.press("Enter")
    visitor.log_in(username, password)
    assert reverse("login-code") in page.url
    assert faults + faults_of(visitor, "login-code", language) == []
