import pytest

from core.i18n import in_language


@pytest.fixture(autouse=True)
def _in_english():
    with in_language("en"):
        yield
