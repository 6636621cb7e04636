"""Chromium against a real `takadai serve`. A console error or a request off the host fails the test."""

import shutil

import pytest
from playwright.sync_api import expect, sync_playwright

from tests.browser.visitor import LAPTOP, PATIENCE_MS, Visitor

# The headless shell draws the same pages without a browser's windows, in far less time.
CHROMIUM_NAMES = ("chromium-headless-shell", "chromium", "chromium-browser", "google-chrome")
NO_OTHER_HOST = "--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1"


# Playwright's event loop makes Django refuse database calls, so it must not outlive the module.
@pytest.fixture(scope="module")
def browser():
    executable = next(filter(None, map(shutil.which, CHROMIUM_NAMES)), None)
    expect.set_options(timeout=PATIENCE_MS)
    with sync_playwright() as playwright:
        # With no executable, Playwright takes its own download.
        chromium = playwright.chromium.launch(executable_path=executable, args=[NO_OTHER_HOST])
        yield chromium
        chromium.close()


@pytest.fixture
def visit(browser):
    """`visit(server, "official")` gives a Visitor who has logged in. Each has cookies of their own."""
    visitors = []

    def as_role(server, role=None, language="ja", size=LAPTOP, password=None):
        visitor = Visitor(browser, server, language, size)
        visitors.append(visitor)
        if role:
            visitor.log_in(role, password)
        return visitor

    yield as_role
    for visitor in visitors:
        visitor.page.context.close()
    assert [fault for visitor in visitors for fault in visitor.faults] == []
