"""A past release's backup restores whole, shows the same figures, and runs the jobs that it queued."""

import json
import lzma
from pathlib import Path
from typing import NamedTuple

import pytest

from tests.config.releases import snapshot
from tests.serving import Served

ARCHIVES = sorted((Path(__file__).parent / "releases").glob("*-backup.tar.xz"))
DEPENDS_ON_THE_RULES = {"judged", "recorded"}  # new rules judge the whole city again
# An accepted submission's page is calculated by today's rules. Its stored assessment keeps the old figure.
CORRECTED = {
    # The depth to spare also counts the further checks: damming by debris, and the foundation's buoyancy.
    ("0.2.0", "/submissions/8/"): {"1.80": "0.57"},
    ("0.2.0", "/submissions/9/"): {"0.35": "0.28"},
}


class Snapshots(NamedTuple):
    version: str
    then: dict
    now: dict


@pytest.fixture(scope="module", params=ARCHIVES, ids=lambda path: path.name)
def taken(request, tmp_path_factory):
    archive, directory = request.param, tmp_path_factory.mktemp("released")
    version = archive.name.removesuffix("-backup.tar.xz")
    frozen = archive.with_name(f"{version}-snapshot.json")
    (directory / "backup.tar").write_bytes(lzma.decompress(archive.read_bytes()))
    restored = Served(directory / "data")
    restored.manage("restore", "backup.tar")
    now = restored.python(f"from {snapshot.__name__} import print_all; print_all({str(frozen)!r})")
    return Snapshots(version, json.loads(frozen.read_text(encoding="utf-8")), json.loads(now))


def test_every_row_is_as_it_was_stored(taken):
    assert taken.then["tables"]["assessments_assessment"]["rows"] > 20
    assert taken.now["tables"] == taken.then["tables"]


def test_every_file_has_its_name_and_content(taken):
    assert len(taken.then["files"]) > 20
    assert taken.now["files"] == taken.then["files"]


def test_stored_messages_read_in_japanese(taken):
    assert len(taken.now["messages"]) >= len(taken.then["messages"]) > 20
    assert [text for text, is_japanese in taken.now["messages"].items() if not is_japanese] == []


def test_pages_and_reports_show_every_figure_that_they_showed(taken):
    assert taken.now["shown"].keys() == taken.then["shown"].keys()
    lost = []
    for url, then in taken.then["shown"].items():
        corrected = CORRECTED.get((taken.version, url), {})
        old = {corrected.get(number, number) for number in then["numbers"].split()}
        new = set(taken.now["shown"][url]["numbers"].split())
        if old - new:
            lost.append(f"{url} has lost {sorted(old - new)} and gained {sorted(new - old)}")
    assert not lost, "\n".join(lost)


def test_pages_and_reports_show_the_same_statuses(taken):
    """The first is the headline. A page may go on to name more, such as what a claim is worth."""
    for url, then in taken.then["shown"].items():
        old, new = then["statuses"].split(), taken.now["shown"][url]["statuses"].split()
        assert not old or (new[:1] == old[:1] and set(new) >= set(old)), url


def test_the_pages_of_everything_else_open(taken):
    assert taken.now["pages"] == dict.fromkeys(taken.then["pages"], 200)


def test_each_queued_job_ends_as_it_would_have(taken):
    for job, outcome in taken.then["jobs"].items():
        kept = {key: value for key, value in outcome.items() if key not in DEPENDS_ON_THE_RULES}
        assert {key: taken.now["jobs"][job].get(key) for key in kept} == kept, job
        assert outcome.get("state", "succeeded") == "succeeded"
