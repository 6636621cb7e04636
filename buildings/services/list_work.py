"""Checking and committing a list, inside a job's transaction."""

import hashlib
import math
from collections.abc import Iterable
from dataclasses import asdict
from typing import Any

from django.db.models import FloatField, Func, Value
from django.db.models.functions import Coalesce
from django.utils import timezone

from buildings.importing.matching import identity_of
from buildings.importing.planning import LISTED, Line, Outcome, Plan, Register, listed_rows, plan_import
from buildings.models import Building, ImportLine, ListImport, SavedLayout
from buildings.readers import ListOptions
from buildings.readers.lists import OpenList, open_list, read_list
from buildings.readers.reading import ListReading
from buildings.services.bulk import Row, add_many, change_rows, lock_register, read_rows
from buildings.signals import listed_as_designated
from core.basis import city_bounds, request_judgement
from core.copying import as_json, copy_rows
from core.errors import InputError, Problem
from core.history import acting, record
from core.i18n import Message
from core.japanese import fold
from core.jobs import RunningJob
from core.sql import among

_EDITIONS_COMPARED = 20
_SAMPLE_VALUES = 3
_ROWS_A_FETCH = 10_000
_READING = Message("Reading the file")
_COMPARING = Message("Comparing it with the register")
_SAVING = Message("Saving the buildings")
_REMEMBERED = Message("The settings that were saved for a file with these headings were used.")
REGISTER_MOVED = Message(
    "Nothing was imported, because the register changed after the preview. Check this new preview, and "
    "import again."
)


def check(job: RunningJob, upload: ListImport) -> None:
    """Make the preview. A file that cannot be read leaves its questions, for the person to answer."""
    upload.lines.all().delete()
    try:
        reading = _read(job, upload)
    except InputError as error:
        upload.stored_questions = [problem.to_json() for problem in error.problems]
        upload.stored_notes = []
        upload.save()
        return
    _keep_plan(upload, _plan(job, reading), ListImport.State.CHECKED)


def commit(job: RunningJob, upload: ListImport) -> None:
    """Write what the preview showed; without a preview, whatever the file gives now."""
    reading = _read(job, upload)
    lock_register()
    plan = _plan(job, reading)
    while not _lock_unchanged(plan.updates):
        plan = _plan(job, reading)
    upload.lines.all().delete()
    if upload.state == ListImport.State.CHECKED and plan.digest() != upload.digest:
        upload.stored_notes.insert(0, REGISTER_MOVED.to_json())
        _keep_plan(upload, plan, ListImport.State.CHECKED)
        return
    job.progress(60, 100, _SAVING)
    with acting(job.user, job=job.id):
        additions = (listed.as_new_building() for listed in listed_rows(reading, plan.additions))
        ids = add_many(additions, len(plan.additions))
        for line, building_id in zip(plan.of(Outcome.ADDED), ids, strict=True):
            line.building_id = building_id
        change_rows(plan.updates)
        job.progress(90, 100, _SAVING)
        upload.commit_job, upload.committed_at = job.row, timezone.now()
        _keep_plan(upload, plan, ListImport.State.COMMITTED)
        if upload.writes_anything:
            message = Message("Imported %(file)s. %(summary)s", file=upload.file.name, summary=upload.summary)
            record("import.committed", message, import_id=upload.pk, sha256=upload.file.sha256)
            request_judgement(job.user, building_ids(plan.of(Outcome.ADDED, Outcome.CHANGED)))
        if upload.as_designated:
            listed_as_designated.send(ListImport, user=job.user, building_ids=building_ids(plan.of(*LISTED)))


def building_ids(lines: Iterable[Line]) -> list[int]:
    return [line.building_id for line in lines if line.building_id]


def store_lines(upload: ListImport, lines: Iterable[Line]) -> None:
    columns = ("list_import_id", "outcome", "row", "name", "building_id", "details")
    rows = ((upload.pk, n.outcome.value, n.row, n.name, n.building_id, as_json(n.details())) for n in lines)
    copy_rows(ImportLine._meta.db_table, columns, rows)


def _read(job: RunningJob, upload: ListImport) -> ListReading:
    job.progress(0, 100, _READING)
    path, name = upload.file.path, upload.file.name
    opened = open_list(path, ListOptions.from_json(upload.options), name)
    upload.signature = upload.signature or _signature(opened)
    upload.layout = _layout(opened)
    notes = []
    if not upload.options and (saved := SavedLayout.objects.filter(signature=upload.signature).first()):
        upload.options, notes = saved.options, [_REMEMBERED]
        opened = open_list(path, ListOptions.from_json(saved.options), name)
        upload.layout = _layout(opened)
    reading = read_list(opened, city_bounds())
    upload.layout["detected"] = asdict(reading.detected)
    upload.stored_notes = [note.to_json() for note in (*notes, *reading.notes)]
    return reading


def _signature(opened: OpenList) -> str:
    """Empty for a table without headings, which says nothing of what it holds."""
    headings = "\n".join(fold(column.heading) for column in opened.source.table.columns)
    return "" if opened.source.detected.header_row == 0 else hashlib.sha256(headings.encode()).hexdigest()


def _layout(opened: OpenList) -> dict[str, Any]:
    columns = [
        {
            "heading": column.heading,
            "letters": column.letters,
            "first_values": [text[:40].replace("\0", "") for text in column.sample(_SAMPLE_VALUES)],
        }
        for column in opened.source.table.columns
    ]
    return {
        "detected": asdict(opened.source.detected),
        "columns": columns,
        "has_geometry": opened.has_geometry,
    }


def _plan(job: RunningJob, reading: ListReading) -> Plan:
    job.progress(20, 100, _COMPARING)
    register = _register()
    plan = plan_import(reading, register, lambda share: job.progress(30 + int(30 * share), 100))
    if "register_id" not in reading.detected.columns:  # our own exports are often a selection
        plan.lines += _dropped(set(building_ids(plan.lines)), register)
    return plan


def _register() -> Register:
    # What a revert withdrew holds the values that were not wanted, so a new import starts afresh.
    withdrawn = ImportLine.objects.filter(
        list_import__state=ListImport.State.REVERTED, outcome=Outcome.WITHDRAWN
    ).values_list("building_id", flat=True)
    gone = set(withdrawn)
    bounds = [
        Coalesce(Func("geometry", function=f"ST_{side}", output_field=FloatField()), Value(math.nan))
        for side in ("XMin", "YMin", "XMax", "YMax")
    ]
    known = Building.objects.order_by("archived", "pk").values_list(
        "pk", "archived", "external_id", "name", "address", *bounds
    )
    register = Register(lambda ids: read_rows(Building.objects.filter(pk__in=among(ids))))
    for pk, archived, external_id, name, *place in known.iterator(_ROWS_A_FETCH):
        if archived and pk in gone:
            continue
        register.ids.append(pk)
        register.names.append(name)
        register.identities.append(identity_of(external_id, name, *place))
        if archived:
            register.archived_ids.add(pk)
    return register


def _dropped(listed: set[int], register: Register) -> list[Line]:
    """An earlier import is an edition of the same list if this one holds most of its buildings."""
    names = dict(zip(register.ids, register.names, strict=True))
    dropped: dict[int, Line] = {}
    earlier = ListImport.objects.filter(state=ListImport.State.COMMITTED).select_related("file")
    for edition in earlier.order_by("-committed_at")[: _EDITIONS_COMPARED if listed else 0]:
        members = edition.building_ids(*LISTED)
        if "register_id" in edition.layout["detected"]["columns"] or len(members & listed) * 2 < len(members):
            continue
        message = Message(
            "It was in %(file)s, but is not in this file. It stays registered; archive it if it is no "
            "longer a refuge.",
            file=edition.file.name,
        )
        for pk in sorted((members - listed - register.archived_ids) & names.keys()):
            dropped.setdefault(pk, Line(Outcome.DROPPED, None, names[pk], pk, Problem(message)))
    return list(dropped.values())


def _lock_unchanged(updates: list[Row]) -> bool:
    """Lock the buildings, and tell whether nobody has edited one since it was read."""
    versions = {row["id"]: row["version"] for row in updates}
    locked = Building.objects.select_for_update(no_key=True).filter(pk__in=among(versions)).order_by("pk")
    return dict(locked.values_list("pk", "version")) == versions


def _keep_plan(upload: ListImport, plan: Plan, state: str) -> None:
    store_lines(upload, plan.lines)
    upload.counts, upload.state, upload.stored_questions = plan.counts(), state, []
    upload.digest = plan.digest() if state == ListImport.State.CHECKED else ""
    upload.version += 1
    upload.save()
