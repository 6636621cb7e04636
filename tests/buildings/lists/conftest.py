import pytest

from buildings.readers import ListOptions, read_buildings
from core.i18n import in_language
from tests.paths import SAMPLES


@pytest.fixture(autouse=True)
def _english():
    with in_language("en"):
        yield


@pytest.fixture
def samples():
    if not SAMPLES.is_dir():
        pytest.skip("the folder of real public files is absent")
    return SAMPLES


@pytest.fixture
def write(tmp_path):
    def write_file(content, name="list.csv", encoding="utf-8"):
        path = tmp_path / name
        path.write_bytes(content if isinstance(content, bytes) else content.encode(encoding))
        return path

    return write_file


@pytest.fixture
def read(write):
    return lambda content, **options: read_buildings(write(content), ListOptions(**options))


@pytest.fixture
def load(db, official, write):
    """Import a list's text as an official."""
    from buildings.services.list_imports import import_list

    return lambda content, name="list.csv", **options: import_list(official, write(content, name), **options)
