"""Checking and committing a list, inside a job's transaction."""

import hashlib
import math
from collections.abc import Iterator, Mapping
from dataclasses import asdict
from functools import partial
from typing import Any

import numpy as np
import pyarrow as pa
from django.db.models import FloatField, Func, Value
from django.db.models.functions import Coalesce
from django.utils import timezone

from buildings.importing.identities import NAMING_FIELDS, Named, centres_of, text_array
from buildings.importing.merging import fact_from_json, with_facts
from buildings.importing.plan import LISTED, Line, Outcome, Plan
from buildings.importing.planning import Planned, Register, listed_rows, plan_import, unused_columns
from buildings.models import Building, ImportLine, ListImport, SavedLayout
from buildings.readers import ListOptions
from buildings.readers.lists import OpenList, open_list, read_list
from buildings.readers.reading import ListReading
from buildings.services import saved_layouts
from buildings.services.bulk import ROWS_AT_A_TIME, add_many, change_rows, lock_register, rows_of
from buildings.services.list_history import former_identities, given_by_editions
from buildings.signals import listed_as_designated
from core.arrays import Ints
from core.batches import batched
from core.db.copying import as_json, copy_rows
from core.db.sql import among
from core.errors import InputError, Problem
from core.history import acting, record
from core.i18n import Message
from core.japanese import fold
from core.jobs import RunningJob
from core.staleness import request_judgement
from hazard.services.city import city_bounds

_EDITIONS_COMPARED = 20
_SAMPLE_VALUES = 3
_READING = Message("Reading the file")
_COMPARING = Message("Comparing it with the register")
_SAVING = Message("Saving the buildings")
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
        upload.stored_notes = [note.to_json() for note in upload.saved_settings]
        upload.save()
        return
    planned = _plan(job, upload, reading)
    _note_blanks(upload, reading, planned)
    _keep_plan(upload, planned.plan, ListImport.State.CHECKED)


def commit(job: RunningJob, upload: ListImport) -> None:
    """Write what the preview showed; without a preview, whatever the file gives now."""
    reading = _read(job, upload)
    lock_register()
    planned = _plan(job, upload, reading)
    while not _lock_unchanged(planned.versions):
        planned = _plan(job, upload, reading)
    _note_blanks(upload, reading, planned)
    plan = planned.plan
    upload.lines.all().delete()
    if upload.state == ListImport.State.CHECKED and plan.digest() != upload.digest:
        upload.stored_notes.insert(0, REGISTER_MOVED.to_json())
        _keep_plan(upload, plan, ListImport.State.CHECKED)
        return
    job.progress(60, 100, _SAVING)
    with acting(job.user, job=job.id):
        additions = (listed.as_new_building() for listed in listed_rows(reading, planned.additions))
        plan.number_additions(add_many(additions, len(planned.additions)))
        _write_changes(plan)
        job.progress(90, 100, _SAVING)
        upload.commit_job, upload.committed_at = job.row, timezone.now()
        _keep_plan(upload, plan, ListImport.State.COMMITTED)
        if upload.writes_anything:
            message = Message("Imported %(file)s. %(summary)s", file=upload.file.name, summary=upload.summary)
            record("import.committed", message, import_id=upload.pk, sha256=upload.file.sha256)
            request_judgement(job.user, plan.building_ids(Outcome.ADDED, Outcome.CHANGED))
        if upload.as_designated:
            listed_as_designated.send(
                ListImport, user=job.user, building_ids=list(plan.building_ids(*LISTED))
            )


def _note_blanks(upload: ListImport, reading: ListReading, planned: Planned) -> None:
    counts, headings = planned.blanks_passed_over, reading.detected.columns
    unused = unused_columns(reading) if counts else set()
    for name in (name for name in counts if name in unused and name in headings):
        message = Message(
            "The column “%(heading)s” is empty in every row, so the registered values stay. To remove a "
            "value, write 不明 in its cell.",
            heading=headings[name],
        )
        upload.layout["warnings"].append(message.to_json())
        upload.stored_notes.append(message.to_json())
    if others := sum(count for name, count in counts.items() if name not in unused):
        message = Message(
            "Blank cells that leave a registered value as it is: %(count)s. To remove such a value, write "
            "不明 in the cell.",
            count=others,
        )
        upload.stored_notes.append(message.to_json())


def _write_changes(plan: Plan) -> None:
    for lines in batched(plan.lines(Outcome.CHANGED), ROWS_AT_A_TIME):
        changes = {line.building_id: line.details["changes"] for line in lines if line.building_id}
        buildings = {row["id"]: row for row in rows_of(changes)}
        change_rows(
            [
                with_facts(buildings[pk], {n: fact_from_json(n, after) for n, (_, after) in changed.items()})
                for pk, changed in changes.items()
            ]
        )


def store_lines(upload: ListImport, plan: Plan) -> None:
    columns = ("list_import_id", "outcome", "row", "name", "building_id", "details")
    rows = ((upload.pk, *line[:-1], as_json(line.details)) for line in plan.lines(*Outcome))
    copy_rows(ImportLine._meta.db_table, columns, rows)


def _read(job: RunningJob, upload: ListImport) -> ListReading:
    job.progress(0, 100, _READING)
    path, name = upload.file.path, upload.file.name
    opened = open_list(path, ListOptions.from_json(upload.options), name)
    upload.signature = upload.signature or _signature(opened)
    # A saved layout is named at every reading, until a person has seen it and changed something.
    used = upload.layout.get("saved", {})
    upload.layout = _layout(opened) | ({"saved": used} if used.get("options") == upload.options else {})
    if not upload.options and (saved := SavedLayout.objects.filter(signature=upload.signature).first()):
        options = ListOptions.from_json(saved.options)
        notes = [note.to_json() for note in saved_layouts.describe(options, opened.source.detected)]
        upload.options = options.to_json()
        upload.layout["saved"] = {"options": upload.options, "notes": notes}
        del opened  # or the file would be in memory twice
        opened = open_list(path, options, name)
        upload.layout |= _layout(opened)
    reading = read_list(opened, city_bounds())
    upload.layout["detected"] = asdict(reading.detected)
    upload.layout["warnings"] = [warning.to_json() for warning in reading.warnings]
    upload.stored_notes = [note.to_json() for note in (*upload.saved_settings, *reading.notes)]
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


def _plan(job: RunningJob, upload: ListImport, reading: ListReading) -> Planned:
    job.progress(20, 100, _COMPARING)
    for pool in (pa.default_memory_pool(), pa.system_memory_pool()):
        pool.release_unused()  # what reading the file left behind
    register = _register(upload)
    planned = plan_import(reading, register, lambda share: job.progress(30 + int(30 * share), 100))
    if "register_id" not in reading.detected.columns:  # our own exports are often a selection
        planned.plan.extend(_dropped(np.array(planned.plan.building_ids(*Outcome)), register))
    return planned


def _register(upload: ListImport) -> Register:
    # What a revert withdrew holds the values that were not wanted, so a new import starts afresh.
    withdrawn = ImportLine.objects.filter(
        list_import__state=ListImport.State.REVERTED, outcome=Outcome.WITHDRAWN
    ).values_list("building_id", flat=True)
    gone = set(withdrawn)
    bounds = [
        Coalesce(Func("geometry", function=f"ST_{side}", output_field=FloatField()), Value(math.nan))
        for side in ("XMin", "YMin", "XMax", "YMax")
    ]
    known = Building.objects.order_by("archived", "pk").values_list("pk", "archived", *NAMING_FIELDS, *bounds)
    kept = (row for row in known.iterator(ROWS_AT_A_TIME) if not (row[1] and row[0] in gone))
    ids, is_archived, centres = [np.empty(0, np.int64)], [np.empty(0, bool)], [np.empty((0, 2))]
    texts: dict[str, list[pa.Array]] = {name: [] for name in NAMING_FIELDS}
    for rows in batched(kept, ROWS_AT_A_TIME):
        pks, archived, *spellings, west, south, east, north = zip(*rows, strict=True)
        ids.append(np.array(pks))
        is_archived.append(np.array(archived))
        centres.append(centres_of(np.column_stack([west, south, east, north])))
        for parts, spelled in zip(texts.values(), spellings, strict=True):
            parts.append(text_array(spelled))
    columns = {name: pa.chunked_array(parts, pa.string()) for name, parts in texts.items()}
    named = Named(columns, np.concatenate(centres))
    own_fields = partial(given_by_editions, upload)
    return Register(
        np.concatenate(ids), np.concatenate(is_archived), named, rows_of, former_identities, own_fields
    )


def _dropped(listed: Ints, register: Register) -> Iterator[Line]:
    """An earlier import is an edition of the same list if this one holds most of its buildings."""
    unlisted = ~register.is_archived & ~np.isin(register.ids, listed)
    earlier = ListImport.objects.filter(state=ListImport.State.COMMITTED).select_related("file")
    for edition in earlier.order_by("-committed_at")[
        : _EDITIONS_COMPARED if len(listed) and unlisted.any() else 0
    ]:
        members = edition.building_ids(*LISTED)
        if "register_id" in edition.layout["detected"]["columns"] or np.isin(members, listed).sum() * 2 < len(
            members
        ):
            continue
        message = Message(
            "It was in %(file)s, but is not in this file. It stays registered; archive it if it is no "
            "longer a refuge.",
            file=edition.file.name,
        )
        dropped = np.flatnonzero(unlisted & np.isin(register.ids, members))
        unlisted[dropped] = False
        for place in dropped.tolist():
            yield Line(
                Outcome.DROPPED, None, register.name(place), register.ids.item(place), Problem(message)
            )


def _lock_unchanged(versions: Mapping[int, int]) -> bool:
    """Lock the buildings, and tell whether nobody has edited one since it was read."""
    locking = Building.objects.select_for_update(no_key=True).order_by("pk").values_list("pk", "version")
    edited = [
        pk
        for ids in batched(sorted(versions), ROWS_AT_A_TIME)
        for pk, version in locking.filter(pk__in=among(ids))
        if version != versions[pk]
    ]
    return not edited


def _keep_plan(upload: ListImport, plan: Plan, state: str) -> None:
    store_lines(upload, plan)
    upload.counts, upload.state, upload.stored_questions = dict(plan.counts), state, []
    upload.digest = plan.digest() if state == ListImport.State.CHECKED else ""
    upload.version += 1
    upload.save()
