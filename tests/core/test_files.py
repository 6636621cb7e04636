import errno
import io
import os

import pytest
from django.core.exceptions import RequestDataTooBig
from django.core.files.uploadedfile import SimpleUploadedFile, TemporaryUploadedFile
from hypothesis import given, settings
from hypothesis import strategies as st

from core import files
from core.errors import InputError
from core.models import StoredFile
from core.models.stored_file import store_dir

SHA256_OF_ABC = "ba7816bf8f01cfea414140de5dae2223b00361a396177a9cb410ff61f20015ad"  # FIPS 180-2, appendix B.1


@pytest.fixture(autouse=True)
def _own_store(settings, tmp_path):
    settings.DATA_DIR = tmp_path / "data"


def no_space(*_):
    raise OSError(errno.ENOSPC, os.strerror(errno.ENOSPC))


def assert_nothing_kept():
    assert not StoredFile.objects.exists()
    assert not any(store_dir().rglob("*"))


def test_every_kind_of_source_is_stored_alike(db, tmp_path):
    path = tmp_path / "一覧.CSV"
    path.write_bytes(b"abc")
    stored = [files.store(None, source) for source in (path, SimpleUploadedFile(path.name, b"abc"))]
    stored += [files.store(None, source, path.name) for source in (b"abc", io.BytesIO(b"abc"), [b"a", b"bc"])]
    for one in stored:
        assert (one.name, one.size_bytes, one.sha256) == ("一覧.CSV", 3, SHA256_OF_ABC)
        assert (one.path.suffix, one.path.read_bytes()) == (".csv", b"abc")


@pytest.mark.parametrize("source", [[b"ab", b"c"], SimpleUploadedFile("a.csv", b"abc")])
def test_a_file_over_the_limit_is_refused(db, source):
    with pytest.raises(InputError, match=r"a\.csv"):
        files.store(None, source, "a.csv", max_bytes=2)
    assert_nothing_kept()


def test_a_request_over_the_limit_is_refused_unread(rf):
    request = rf.post("/", {"file": SimpleUploadedFile("a.csv", b"abc")}, CONTENT_LENGTH=str(3 * 1024**3))
    with pytest.raises(RequestDataTooBig):
        request.FILES.get("file")


def test_a_full_store_refuses_cleanly(db, monkeypatch):
    monkeypatch.setattr(os, "fsync", no_space)
    with pytest.raises(InputError) as refusal:
        files.store(None, b"abc", "a.csv")
    assert refusal.value.problems[0].code == "disk_full"
    assert_nothing_kept()


def test_an_upload_that_found_no_room_is_refused_and_the_form_survives(db, rf, settings, monkeypatch):
    settings.FILE_UPLOAD_MAX_MEMORY_SIZE = 0
    monkeypatch.setattr(TemporaryUploadedFile, "write", no_space)
    request = rf.post("/", {"file": SimpleUploadedFile("a.csv", b"abc"), "note": "typed"})
    with pytest.raises(InputError) as refusal:
        files.store(None, request.FILES["file"])
    assert (refusal.value.problems[0].code, request.POST["note"]) == ("disk_full", "typed")
    assert_nothing_kept()


def test_a_download_is_never_shown_inline(db):
    response = files.download(files.store(None, b"<script>", "../同意書\r\n.html"))
    assert (
        response["Content-Disposition"] == "attachment; filename*=utf-8''%E5%90%8C%E6%84%8F%E6%9B%B8__.html"
    )
    assert response["Content-Type"] == "application/octet-stream"
    assert b"".join(response) == b"<script>"
    response.file_to_stream.close()


@settings(derandomize=True, max_examples=200, deadline=None)
@given(st.text(st.characters(exclude_categories=()), max_size=400))
def test_any_name_becomes_a_plain_one(name):
    safe = files.safe_name(name)
    assert 0 < len(safe) <= files.MAX_NAME_LENGTH
    assert not set(safe) & set('/\\\r\n\0"')
    assert safe.encode() and safe not in (".", "..")
