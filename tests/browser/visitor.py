"""One person at a browser."""

import os
from functools import cache
from pathlib import Path

from tests.access.fixtures import PASSWORD

LAPTOP = {"width": 1366, "height": 768}
PHONE = {"width": 375, "height": 720}
PATIENCE_MS = int(os.environ.get("TAKADAI_TEST_PATIENCE_MS", 120_000))  # a bound, not a measure of speed
AXE_TAGS = ["wcag2a", "wcag2aa", "wcag21a", "wcag21aa", "wcag22aa"]
RUN_AXE = """async (tags) => {
  const { violations } = await axe.run({ runOnly: tags, resultTypes: ["violations"] });
  return violations.map(({ id, nodes }) => `${id}: ${nodes.slice(0, 3).map((node) => node.html).join(" ")}`);
}"""


@cache
def axe_source():
    return (Path(__file__).parent / "vendor" / "axe-core" / "axe.min.js").read_text()


class Visitor:
    def __init__(self, browser, server, language, size):
        self.server = server
        self.faults = []
        self.expected_statuses = set()  # Chromium logs each error page as a console error
        context = browser.new_context(base_url=server.url, locale=language, viewport=size)
        context.set_default_timeout(PATIENCE_MS)
        context.on("console", self._note_console)
        context.on("weberror", lambda error: self.faults.append(f"script error: {error.error}"))
        # Watched and not routed, since routing turns the cache off. The browser can reach no other host.
        context.on("request", self._note_request)
        self.page = context.new_page()
        self.page.on("dialog", lambda dialog: dialog.accept())

    def _note_console(self, message):
        expected = any(f"status of {status}" in message.text for status in self.expected_statuses)
        if message.type == "error" and not expected:
            self.faults.append(f"console error at {message.location['url']}: {message.text}")

    def _note_request(self, request):
        if not request.url.startswith((f"{self.server.url}/", "data:", "blob:")):
            self.faults.append(f"request off the host: {request.url}")

    def log_in(self, username, password=None):
        is_demo = "--demo" in self.server.process.args
        self.open("/")
        self.page.fill("[name=username]", username)
        self.page.fill("[name=password]", password or (self.server.password if is_demo else PASSWORD))
        with self.page.expect_navigation():
            self.page.press("[name=password]", "Enter")

    def open(self, path, status=200):
        self.expected_statuses.add(status)
        assert self.page.goto(path).status == status
        return self.page

    def press(self, name):
        """Press the button or link of this name in the page's content, and wait for the next page."""
        main = self.page.get_by_role("main")
        control = main.get_by_role("button", name=name, exact=True).or_(
            main.get_by_role("link", name=name, exact=True)
        )
        with self.page.expect_navigation():
            control.first.click()

    def download(self, name):
        """The path of the file that a link gives."""
        with self.page.expect_download() as download:
            self.page.get_by_role("link", name=name).first.click()
        return download.value.path()

    def check(self, screenshot=""):
        """The page meets WCAG 2.2 AA as far as axe can tell, and does not scroll sideways."""
        assert self.flaws(screenshot) == [], self.page.url

    def flaws(self, screenshot=""):
        self.page.wait_for_load_state()
        self.photograph(screenshot)
        self.page.evaluate(axe_source())
        return self.page.evaluate(RUN_AXE, AXE_TAGS) + self.overflow()

    def overflow(self):
        fits = self.page.evaluate("document.documentElement.scrollWidth <= innerWidth")
        return [] if fits else [f"scrolls sideways at {self.page.viewport_size['width']} px"]

    def photograph(self, name):
        """With TAKADAI_SCREENSHOTS set to a folder, a named page is saved there."""
        if name and (folder := os.environ.get("TAKADAI_SCREENSHOTS")):
            language, width = self.page.get_attribute("html", "lang"), self.page.viewport_size["width"]
            self.page.screenshot(path=Path(folder) / f"{name}-{language}-{width}.png", full_page=True)
