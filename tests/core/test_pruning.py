import threading
from datetime import timedelta

import pytest
from django.contrib.sessions.models import Session
from django.core.files.uploadedfile import SimpleUploadedFile
from django.db import transaction
from django.utils import timezone

from buildings.models import ListImport
from core.files import store
from core.jobs import enqueue
from core.models import Job, StoredFile
from core.models.stored_file import store_dir
from core.services.pruning import pruning_paused
from core.tasks.sessions import forget_expired_sessions
from hazard.models import Draft
from hazard.models.draft import MAP
from hazard.services import drafts, imports
from hazard.tasks.pruning import prune_uploads
from tests.core.test_jobs import WAIT_SECONDS, in_thread
from tests.hazard.builders import cells_of, lonlat_csv

pytestmark = pytest.mark.django_db


@pytest.fixture(autouse=True)
def _own_store(settings, tmp_path):
    settings.DATA_DIR = tmp_path / "data"


def let_pass(days):
    then = timezone.now() - timedelta(days=days)
    StoredFile.objects.update(created_at=then)
    Job.objects.exclude(finished_at=None).update(finished_at=then)


def on_disk():
    return {path.read_bytes() for path in store_dir().rglob("*") if path.is_file()}


def test_a_draft_and_its_file_last_thirty_days_from_its_latest_preview(official, run_jobs):
    _, resumed = (drafts.begin(official, MAP, "", SimpleUploadedFile("a.csv", text)) for text in (b"1", b"2"))
    run_jobs()
    let_pass(29)
    prune_uploads()
    assert (Draft.objects.count(), on_disk()) == (2, {b"1", b"2"})
    let_pass(31)
    drafts.correct(official, resumed.pk, "", [upload.options for upload in drafts.uploads_of(resumed)])
    run_jobs()
    prune_uploads()
    assert (Draft.objects.get(), StoredFile.objects.count(), on_disk()) == (resumed, 1, {b"2"})


def test_files_in_use_stay_also_where_an_unused_upload_had_the_same_content(official, run_jobs, tmp_path):
    cells = lonlat_csv(cells_of([[1.5, 2.5], [1.5, 2.5]])).encode()
    (tmp_path / "map.csv").write_bytes(cells)
    scenario = imports.import_scenario(official, tmp_path / "map.csv")
    listed = ListImport.objects.create(file=store(None, b"list", "list.csv"))
    store(None, cells, "again.csv"), store(None, b"unused", "unused.csv")
    run_jobs()
    let_pass(31)
    young = store(None, b"young", "young.csv")
    prune_uploads()
    assert set(StoredFile.objects.all()) == {scenario.files.get(), listed.file, young}
    assert on_disk() == {cells, b"list", b"young"}


def test_the_file_of_a_waiting_job_stays():
    enqueue("import_outlines", None, {"file_id": store(None, b"outlines", "a.zip").pk})
    let_pass(31)
    prune_uploads()
    assert on_disk() == {b"outlines"}


def test_a_half_written_file_goes_but_one_that_the_database_never_knew_stays():
    store(None, b"of another database", "a.pdf").delete()
    (store_dir() / ".partial-x").mkdir()
    (store_dir() / ".partial-x" / "file").write_bytes(b"half")
    prune_uploads()
    assert on_disk() == {b"of another database"}


@pytest.mark.django_db(transaction=True)
@pytest.mark.parametrize("work", ["upload", "backup"])
def test_nothing_goes_during_an_upload_or_a_backup(work):
    begun, proceed = threading.Event(), threading.Event()

    def hold():
        with transaction.atomic() if work == "upload" else pruning_paused():
            if work == "upload":
                store(None, b"same", "again.csv")
            begun.set()
            proceed.wait(WAIT_SECONDS)

    store(None, b"same", "old.csv")
    let_pass(31)
    holder = in_thread(hold)
    assert begun.wait(WAIT_SECONDS)
    prune_uploads()
    proceed.set()
    holder.result(WAIT_SECONDS)
    assert on_disk() == {b"same"}
    prune_uploads()
    assert not StoredFile.objects.filter(name="old.csv").exists()


def test_only_expired_sessions_are_forgotten():
    for key, hours in (("past", -1), ("open", 1)):
        Session.objects.create(session_key=key, expire_date=timezone.now() + timedelta(hours=hours))
    forget_expired_sessions()
    assert Session.objects.get().session_key == "open"
