"""A backup is one tar file: a dump of the database, and every stored file that the dump refers to."""

import hashlib
import os
import re
import shutil
import subprocess
import tarfile
import tempfile
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

from django.conf import settings
from django.core.management import call_command
from django.db import connection, transaction
from psycopg.conninfo import make_conninfo

from config.launcher.installation import SECRET_KEY_FILE
from config.launcher.postgres import program
from core.errors import ConflictError, InputError, Problem
from core.i18n import Message
from core.models import Event, StoredFile, User
from core.models.stored_file import store_dir
from core.services.pruning import pruning_paused

DUMP_PATTERN = re.compile(r"database/(?P<sha256>[0-9a-f]{64})\.dump")
FILE_PATTERN = re.compile(r"files/[0-9a-f]{2}/(?P<sha256>[0-9a-f]{64})(\.[a-z0-9]{1,10})?")
CONNECTION_KEYS = {"host", "port", "dbname", "user", "sslmode", "sslrootcert", "sslcert", "sslkey"}
DAMAGED = Message("This is not a Takadai backup, or it is damaged.")


def back_up(target: Path) -> list[StoredFile]:
    """Write a consistent backup while the installation runs. Returns the files that were not on the disk."""
    if target.exists():
        raise ConflictError(Problem(Message("A file of this name exists already."), file=str(target)))
    with pruning_paused(), _scratch_in(target.parent) as scratch:
        dump, draft = scratch / "dump", scratch / "backup"
        files = _dump(dump)
        with tarfile.open(draft, "w") as archive:
            for path in sorted({stored.path for stored in files if stored.path.exists()}):
                archive.add(path, f"files/{path.relative_to(store_dir())}")
            archive.add(dump, f"database/{_sha256(dump)}.dump")  # last, so that a cut-off copy has none
        draft.chmod(0o600)
        with draft.open("rb") as file:
            os.fsync(file.fileno())
        draft.rename(target)
        return [stored for stored in files if not stored.path.exists()]


def restore(source: Path) -> None:
    """Load a backup into an empty installation, and migrate it to this release."""
    tables = connection.introspection.table_names()
    if any(model._meta.db_table in tables and model._default_manager.exists() for model in (User, Event)):
        raise ConflictError(
            Message("This installation holds data. Restore into a new data directory or database.")
        )
    if _has_other_tables(tables):
        raise ConflictError(Message("This database holds tables that are not Takadai's."))
    with _scratch_in(Path(settings.DATA_DIR)) as scratch:
        dump = _unpack(source, scratch)
        for path in scratch.glob("files/*/*"):
            home = store_dir() / path.relative_to(scratch / "files")
            home.parent.mkdir(parents=True, exist_ok=True)
            shutil.move(path, home)
        with connection.cursor() as cursor:
            cursor.execute("DROP SCHEMA public CASCADE; CREATE SCHEMA public")
        _run("pg_restore", "--single-transaction", "--no-owner", "--no-privileges", str(dump))
    connection.close()
    call_command("migrate", interactive=False, verbosity=0)
    with connection.cursor() as cursor:
        cursor.execute("ANALYZE")


def secret_key_place() -> str:
    """Where this installation's secret key comes from. No backup holds it."""
    path = Path(settings.DATA_DIR) / SECRET_KEY_FILE
    is_from_file = path.exists() and path.read_text().strip() == settings.SECRET_KEY
    return str(path) if is_from_file else "TAKADAI_SECRET_KEY"


def _has_other_tables(tables: list[str]) -> bool:
    ours = {*connection.introspection.django_table_names(), "django_migrations", "spatial_ref_sys"}
    return not ours.issuperset(tables)


@transaction.atomic
def _dump(path: Path) -> list[StoredFile]:
    with connection.cursor() as cursor:
        cursor.execute("SET TRANSACTION ISOLATION LEVEL REPEATABLE READ")
        cursor.execute("SELECT pg_export_snapshot()")
        (snapshot,) = cursor.fetchone()
    _run("pg_dump", "--format=custom", f"--snapshot={snapshot}", "--no-privileges", f"--file={path}")
    return list(StoredFile.objects.all())


def _unpack(source: Path, scratch: Path) -> Path:
    """Each member's name holds its checksum. No other name is ever written to the disk."""
    damaged = InputError(Problem(DAMAGED, file=str(source)))
    try:
        with tarfile.open(source, "r:") as archive:
            for member in archive:
                named = FILE_PATTERN.fullmatch(member.name) or DUMP_PATTERN.fullmatch(member.name)
                if not (named and member.isfile() and (content := archive.extractfile(member))):
                    raise damaged
                path = scratch / member.name
                path.parent.mkdir(parents=True, exist_ok=True)
                with path.open("wb") as file:
                    shutil.copyfileobj(content, file)
                if _sha256(path) != named["sha256"]:
                    raise damaged
    except tarfile.TarError:
        raise damaged from None
    if dump := next(scratch.glob("database/*.dump"), None):
        return dump
    raise damaged


def _sha256(path: Path) -> str:
    with path.open("rb") as file:
        return hashlib.file_digest(file, "sha256").hexdigest()


@contextmanager
def _scratch_in(directory: Path) -> Iterator[Path]:
    try:
        with tempfile.TemporaryDirectory(prefix=".takadai-", dir=directory) as name:
            yield Path(name)
    except OSError as error:
        cause = Message("The file could not be read or written: %(cause)s", cause=error.strerror)
        raise InputError(Problem(cause, file=str(error.filename or directory))) from error


def _run(name: str, *arguments: str) -> None:
    connection.ensure_connection()
    info = connection.connection.info
    environment = os.environ | {"PGPASSWORD": info.password}  # not in the arguments, which anyone can see
    target = make_conninfo(**{k: v for k, v in info.get_parameters().items() if k in CONNECTION_KEYS})
    command = [str(program(name, str(info.server_version // 10_000))), f"--dbname={target}", *arguments]
    finished = subprocess.run(command, env=environment, capture_output=True, text=True)
    if finished.returncode:
        raise ConflictError(
            Message("%(program)s failed: %(cause)s", program=name, cause=finished.stderr.strip())
        )
