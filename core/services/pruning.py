"""Frees the disk of uploads that came to nothing, such as a discarded or refused hazard map."""

import logging
import shutil
from collections.abc import Collection, Iterator
from contextlib import contextmanager
from datetime import timedelta

from django.db import connection
from django.db.models import Exists, ForeignObjectRel, OuterRef, QuerySet
from django.utils import timezone

from core.files import PARTIAL_PREFIX, STORE_LOCK
from core.models import Job, StoredFile
from core.models.job import UNFINISHED
from core.models.stored_file import store_dir

logger = logging.getLogger(__name__)

UNUSED_LIFETIME = timedelta(days=30)


def prune_files(keep_ids: Collection[int]) -> None:
    """Remove the old files that no row refers to. `keep_ids` are those that a row names only within JSON.

    It does nothing during an upload, a backup or a job, whose parameters may name any file. A file that the
    database has never known is left alone: it may be the database that is the wrong one.
    """
    with _store_alone() as is_alone:
        if not is_alone or Job.objects.filter(state__in=UNFINISHED).exists():
            return
        for partial in store_dir().glob(f"{PARTIAL_PREFIX}*"):  # its process was killed while writing
            shutil.rmtree(partial)
        old = StoredFile.objects.filter(created_at__lt=timezone.now() - UNUSED_LIFETIME)
        for stored in _unreferenced(old.exclude(pk__in=keep_ids)):
            stored.delete()
            if all(twin.path != stored.path for twin in StoredFile.objects.filter(sha256=stored.sha256)):
                stored.path.unlink(missing_ok=True)
            logger.info("Removed the unused upload %s", stored.name)


@contextmanager
def pruning_paused() -> Iterator[None]:
    with connection.cursor() as cursor:
        cursor.execute("SELECT pg_advisory_lock_shared(%s)", [STORE_LOCK])
        try:
            yield
        finally:
            cursor.execute("SELECT pg_advisory_unlock_shared(%s)", [STORE_LOCK])


@contextmanager
def _store_alone() -> Iterator[bool]:
    """A lock of the session, since a file may leave the disk only after its row's removal has committed."""
    with connection.cursor() as cursor:
        cursor.execute("SELECT pg_try_advisory_lock(%s)", [STORE_LOCK])
        (is_alone,) = cursor.fetchone()
        try:
            yield is_alone
        finally:
            if is_alone:
                cursor.execute("SELECT pg_advisory_unlock(%s)", [STORE_LOCK])


def _unreferenced(files: QuerySet[StoredFile]) -> QuerySet[StoredFile]:
    for relation in StoredFile._meta.get_fields(include_hidden=True):
        # A many-to-many field shows here as the foreign key of its own table.
        if isinstance(relation, ForeignObjectRel) and not relation.many_to_many:
            rows = relation.field.model._base_manager.filter(**{relation.field.name: OuterRef("pk")})
            files = files.exclude(Exists(rows))
    return files
