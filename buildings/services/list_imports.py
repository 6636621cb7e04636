"""What a person asks of a list import. The work itself is done by jobs, in `list_work`."""

from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

import numpy as np
from django.db import transaction
from django.db.models import QuerySet

from buildings.importing.plan import LISTED, Outcome
from buildings.models import ImportLine, ListImport, SavedLayout
from buildings.readers import ListOptions
from buildings.services import saved_layouts
from core import files
from core.access import Capability, require
from core.db.versions import check_version
from core.display.spreadsheets import workbook_of
from core.errors import ConflictError
from core.i18n import Message, gettext, translatable
from core.jobs import BULK, QUICK, enqueue, wait_for
from core.models import User
from core.uploads import limits

CHECK, COMMIT, REVERT = "check_building_list", "import_buildings", "revert_building_list"

_QUICK_BYTES = limits.MEGABYTE
_EXCEL_ROWS = 1_048_575
_REPORT_HEADINGS = (
    translatable("Outcome", "import"),
    translatable("Row", "import"),
    translatable("Cell", "import"),
    translatable("Column", "import"),
    translatable("Name", "field"),
    translatable("Details", "import"),
)


def all_imports() -> QuerySet[ListImport]:
    return ListImport.objects.select_related("file", "job", "created_by")


def start(
    user: User | None,
    source: files.Source,
    options: ListOptions | None = None,
    *,
    commit: bool = False,
    as_designated: bool = False,
    ignore_saved_layout: bool = False,
) -> ListImport:
    """Store an upload, and queue its preview or, with `commit`, its import. None is the command line."""
    _require(user, as_designated)
    stored = files.store(user, source)
    options = options or ListOptions()
    given = options.to_json() if ignore_saved_layout or options != ListOptions() else {}
    with transaction.atomic():
        upload = ListImport.objects.create(
            file=stored, created_by=user, options=given, as_designated=as_designated
        )
        _queue(user, upload, COMMIT if commit else CHECK)
    return upload


def import_list(
    user: User | None,
    path: Path,
    options: ListOptions | None = None,
    *,
    commit: bool = True,
    as_designated: bool = False,
    ignore_saved_layout: bool = False,
) -> ListImport:
    """Start an import and see it to its end, for a command. The judgement is queued, not awaited."""
    upload = start(
        user,
        path,
        options,
        commit=commit,
        as_designated=as_designated,
        ignore_saved_layout=ignore_saved_layout,
    )
    assert upload.job
    wait_for(upload.job)
    return all_imports().get(pk=upload.pk)


def revise(
    user: User, import_id: int, version: int | None, options: ListOptions, remember: bool = False
) -> ListImport:
    """Read the file with other options. With `remember`, files with the same headings will get them too."""
    with _idle(user, import_id, version) as upload:
        _require_open(upload)
        if remember:
            saved_layouts.save(upload, options)
        if upload.state == ListImport.State.DRAFT or options != ListOptions.from_json(upload.options):
            upload.options, upload.state, upload.counts = options.to_json(), ListImport.State.DRAFT, {}
            upload.stored_questions = []
            _queue(user, upload, CHECK)
    return upload


def forget_layout(user: User, import_id: int, version: int | None) -> ListImport:
    """Delete the settings that were saved for this file's headings, and read it without them."""
    with _idle(user, import_id, version) as upload:
        _require_open(upload)
        SavedLayout.objects.filter(signature=upload.signature).delete()
        upload.options, upload.state, upload.counts = ListOptions().to_json(), ListImport.State.DRAFT, {}
        upload.stored_questions = []
        _queue(user, upload, CHECK)
    return upload


def commit(user: User, import_id: int, version: int | None, as_designated: bool | None = None) -> ListImport:
    with _idle(user, import_id, version) as upload:
        _require_open(upload)
        if upload.state != ListImport.State.CHECKED:
            raise ConflictError(Message("The file has not been read yet. Correct how it is read first."))
        upload.as_designated = upload.as_designated if as_designated is None else as_designated
        _require(user, upload.as_designated)
        _queue(user, upload, COMMIT)
    return upload


def revert(user: User, import_id: int, version: int | None) -> ListImport:
    with _idle(user, import_id, version) as upload:
        check_revertible(upload)
        _queue(user, upload, REVERT)
    return upload


def check_revertible(upload: ListImport) -> None:
    """Imports that share buildings are reverted newest first, or an old value would replace a newer one."""
    if upload.state != ListImport.State.COMMITTED or not upload.writes_anything:
        raise ConflictError(Message("This import has nothing to revert."))
    written = upload.building_ids(Outcome.ADDED, Outcome.CHANGED)
    later = all_imports().filter(state=ListImport.State.COMMITTED, committed_at__gt=upload.committed_at)
    for other in later.order_by("-committed_at"):
        if other.writes_anything and np.isin(written, other.building_ids(*LISTED)).any():
            message = Message(
                "A later import, %(file)s, lists the same buildings. Revert that one first.",
                file=other.file.name,
            )
            raise ConflictError(message)


def report(upload: ListImport) -> bytes:
    """A workbook of all that needs a look: every line but the plainly added and unchanged."""
    lines = upload.lines.exclude(outcome__in=(Outcome.ADDED, Outcome.UNCHANGED))[:_EXCEL_ROWS]
    headings = [gettext(heading) for heading in _REPORT_HEADINGS]
    return workbook_of(gettext("Import report"), headings, map(_report_row, lines.iterator()))


def _report_row(line: ImportLine) -> list[str | int | None]:
    cell, column = (line.problem.cell, line.problem.column) if line.problem else ("", "")
    return [line.outcome_label, line.row, cell, column, line.name, "\n".join(line.sentences)]


def _require(user: User | None, as_designated: bool) -> None:
    if user is not None:
        require(user, Capability.IMPORT)
        if as_designated:
            require(user, Capability.PROPOSE)


def _require_open(upload: ListImport) -> None:
    if not upload.is_open:
        raise ConflictError(Message("This file has already been imported. Upload it again to read it anew."))


@contextmanager
def _idle(user: User, import_id: int, version: int | None) -> Iterator[ListImport]:
    require(user, Capability.IMPORT)
    # Asked before locking too: a running job holds the lock until it ends.
    _require_idle(all_imports().get(pk=import_id))
    with transaction.atomic():
        upload = ListImport.objects.select_for_update().get(pk=import_id)
        _require_idle(upload)
        check_version(upload.version, version)
        yield upload


def _require_idle(upload: ListImport) -> None:
    if upload.is_busy:
        raise ConflictError(Message("This file is still being worked on. Wait until that has finished."))


def _queue(user: User | None, upload: ListImport, kind: str) -> None:
    queue = QUICK if upload.file.size_bytes <= _QUICK_BYTES else BULK
    upload.job = enqueue(kind, user, {"import_id": upload.pk}, queue=queue)
    upload.version += 1
    upload.save()
