"""Keeps files on disk under their checksum, and hands them back as downloads."""

import errno
import hashlib
import io
import os
import re
import tempfile
from collections.abc import Iterable, Iterator
from contextlib import suppress
from pathlib import Path
from typing import IO, Any

from django.core.exceptions import RequestDataTooBig
from django.core.files import File
from django.core.files.uploadedfile import UploadedFile
from django.core.files.uploadhandler import TemporaryFileUploadHandler
from django.db import connection, transaction
from django.http import FileResponse, Http404
from django.utils import timezone

from core.errors import InputError, Problem
from core.i18n import Message
from core.models import StoredFile, User
from core.models.stored_file import store_dir
from core.uploads.limits import MAX_UPLOAD_BYTES, check_size

ANY_BYTES = "application/octet-stream"
CHUNK_BYTES = 1024 * 1024
MAX_NAME_LENGTH = 200
PARTIAL_PREFIX = ".partial-"
STORE_LOCK = 0x7A4ADA6  # shared by uploads and backups; pruning needs it alone
OUT_OF_SPACE = (errno.ENOSPC, errno.EDQUOT, errno.EFBIG)
DISK_FULL = Message("The server's disk is full, so nothing was saved. Please tell your administrator.")

Source = File | IO[bytes] | Path | bytes | Iterable[bytes]


@transaction.atomic
def store(
    user: User | None, source: Source, name: str | None = None, max_bytes: int | None = None
) -> StoredFile:
    """Write a file safely to disk, and only then record it."""
    stored = StoredFile(name=safe_name(name or str(getattr(source, "name", ""))), uploaded_by=user)
    max_bytes = max_bytes or MAX_UPLOAD_BYTES
    if isinstance(source, UploadedFile):
        check_size(source.size or 0, max_bytes, stored.name)
    with connection.cursor() as cursor:
        cursor.execute("SELECT pg_advisory_xact_lock_shared(%s)", [STORE_LOCK])
    try:
        _write(stored, _chunks(source), max_bytes)
    except OSError as error:
        if error.errno in OUT_OF_SPACE:
            raise InputError(Problem(DISK_FULL, file=stored.name, code="disk_full")) from error
        raise
    stored.save()
    return stored


def _chunks(source: Source) -> Iterator[bytes]:
    if error := getattr(source, "write_error", None):
        raise error
    if isinstance(source, bytes):
        yield source
    elif isinstance(source, Path):
        with source.open("rb") as file:
            yield from File(file).chunks(CHUNK_BYTES)
    elif hasattr(source, "read"):
        yield from File(source).chunks(CHUNK_BYTES)  # type: ignore[arg-type]
    else:
        yield from source


def _write(stored: StoredFile, chunks: Iterable[bytes], max_bytes: int) -> None:
    store_dir().mkdir(parents=True, exist_ok=True)
    digest = hashlib.sha256()
    with tempfile.TemporaryDirectory(prefix=PARTIAL_PREFIX, dir=store_dir()) as scratch:
        partial = Path(scratch) / "file"
        with partial.open("wb") as file:
            for chunk in chunks:
                check_size(file.tell() + len(chunk), max_bytes, stored.name)
                digest.update(chunk)
                file.write(chunk)
            file.flush()
            os.fsync(file.fileno())
            stored.size_bytes, stored.sha256 = file.tell(), digest.hexdigest()
        stored.path.parent.mkdir(exist_ok=True)
        partial.replace(stored.path)
    directory = os.open(stored.path.parent, os.O_RDONLY)
    try:
        os.fsync(directory)
    finally:
        os.close(directory)


def safe_name(name: str) -> str:
    """A file name with no folder, no control character and nothing that Windows forbids."""
    last = re.split(r"[/\\]", name)[-1]
    plain = "".join(c if c.isprintable() or c == "\u3000" else "_" for c in last)
    stem, suffix = os.path.splitext(re.sub(r'[<>:"|?*]', "_", plain).strip(" ."))
    suffix = suffix[:20]
    return (stem[: MAX_NAME_LENGTH - len(suffix)] or "file") + suffix


def dated_name(stem: str, suffix: str) -> str:
    return f"{stem}_{timezone.localdate():%Y%m%d}.{suffix}"


def attachment(content: bytes | IO[bytes], filename: str, content_type: str = ANY_BYTES) -> FileResponse:
    """A response that the browser saves, and never shows."""
    file = io.BytesIO(content) if isinstance(content, bytes) else content
    filename = safe_name(re.sub(r"[/\\]", "_", filename))
    response = FileResponse(file, as_attachment=True, filename=filename, content_type=content_type)
    response["X-Content-Type-Options"] = "nosniff"
    return response


def download(stored: StoredFile) -> FileResponse:
    try:
        return attachment(stored.path.open("rb"), stored.name)
    except FileNotFoundError as error:
        raise Http404 from error


class UploadHandler(TemporaryFileUploadHandler):
    """Lets a request go on when its upload finds no room, so that `store` can refuse it within the form."""

    def handle_raw_input(
        self, input_data: Any, META: Any, content_length: int, boundary: str, encoding: str | None = None
    ) -> None:
        if content_length > MAX_UPLOAD_BYTES + CHUNK_BYTES:  # with room for the form's other fields
            raise RequestDataTooBig("The upload is over the limit, so none of it is read.")

    def receive_data_chunk(self, raw_data: bytes, start: int) -> None:
        upload: Any = self.file
        if hasattr(upload, "write_error"):
            return
        try:
            upload.write(raw_data)
            upload.flush()
        except OSError as error:
            if error.errno not in OUT_OF_SPACE:
                raise
            with suppress(OSError):
                upload.close()
            upload.file, upload.write_error = io.BytesIO(), error
