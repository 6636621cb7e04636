"""Undoing a committed list, inside a job's transaction. What people have done since is kept."""

from collections.abc import Iterator, Mapping
from itertools import chain

from buildings.fields import DEPTH_FIELDS
from buildings.importing.merging import Fact, fact_of, label_of, shown, with_facts
from buildings.importing.plan import Line, Outcome, Plan
from buildings.models import Building, ImportLine, ListImport
from buildings.services.bulk import ROWS_AT_A_TIME, Row, change_rows, lock_register, rows_of
from buildings.services.list_imports import check_revertible
from buildings.services.list_work import store_lines
from core.batches import batched
from core.errors import Problem
from core.history import acting, record
from core.i18n import Message
from core.jobs import RunningJob
from core.models import Event
from core.staleness import request_judgement

_WORKED_ON = Message("Someone has worked on this building since the import, so it stays registered.")
_DESIGNATED = Message("It has a designation on record, so it stays registered. A revert revokes nothing.")


def revert(job: RunningJob, upload: ListImport) -> None:
    job.progress(0, 2, Message("Comparing it with the register"))
    lock_register()
    check_revertible(upload)
    written = upload.lines.filter(outcome__in=(Outcome.ADDED, Outcome.CHANGED))
    locked = Building.objects.select_for_update(no_key=True).filter(pk__in=written.values("building_id"))
    list(locked.order_by("pk").values_list("pk", flat=True))
    reasons_to_keep = _reasons_to_keep(upload)
    plan = Plan([])
    job.progress(1, 2, Message("Saving the buildings"))
    with acting(job.user, job=job.id):
        for lines in batched(written.iterator(), ROWS_AT_A_TIME):
            updates: list[Row] = []
            plan.extend(_undo(lines, reasons_to_keep, updates))
            change_rows(updates)
        store_lines(upload, plan)
        upload.counts |= plan.counts
        upload.state, upload.revert_job = ListImport.State.REVERTED, job.row
        upload.version += 1
        upload.save()
        message = Message(
            "Reverted the import of %(file)s. %(summary)s", file=upload.file.name, summary=upload.summary
        )
        record("import.reverted", message, import_id=upload.pk)
        request_judgement(job.user, plan.building_ids(Outcome.WITHDRAWN, Outcome.RESTORED))


def _undo(
    lines: list[ImportLine], reasons_to_keep: Mapping[int | None, Message], updates: list[Row]
) -> Iterator[Line]:
    """The rows to write are added to `updates`."""
    buildings = {row["id"]: row for row in rows_of(line.building_id for line in lines if line.building_id)}
    for line in lines:
        building = buildings[line.building_id]
        if line.outcome == Outcome.CHANGED:
            yield from _put_back(line, building, updates)
        elif message := reasons_to_keep.get(building["id"]):
            yield Line(Outcome.KEPT, line.row, line.name, building["id"], Problem(message))
        else:
            updates.append(building | {"archived": True})
            yield Line(Outcome.WITHDRAWN, line.row, line.name, building["id"])


def _reasons_to_keep(upload: ListImport) -> dict[int | None, Message]:
    """For the added buildings that have any history but judgements, this import, and reverted imports."""
    undone = ListImport.objects.filter(state=ListImport.State.REVERTED)
    jobs = [upload.commit_job_id, *chain(*undone.values_list("commit_job", "revert_job"))]
    events = Event.objects.filter(
        building_id__in=upload.lines.filter(outcome=Outcome.ADDED).values("building_id")
    )
    later_work = events.exclude(job_id__in=jobs).exclude(kind__startswith="judgement.")
    designations = events.filter(kind__startswith="designation.")  # which only an approver can end
    return {
        building_id: reason
        for found, reason in ((later_work, _WORKED_ON), (designations, _DESIGNATED))
        for building_id in found.values_list("building_id", flat=True)
    }


def _put_back(line: ImportLine, building: Row, updates: list[Row]) -> Iterator[Line]:
    changes = line.changes
    edited = {name for name, (_before, after) in changes.items() if fact_of(building, name) != after}
    if edited.intersection(DEPTH_FIELDS):  # half of an old class beside a new depth would be neither
        edited |= changes.keys() & DEPTH_FIELDS
    undone: dict[str, tuple[Fact, Fact]] = {
        n: (after, before) for n, (before, after) in changes.items() if n not in edited
    }
    if undone:
        updates.append(with_facts(building, {name: old for name, (_new, old) in undone.items()}))
        yield Line(Outcome.RESTORED, line.row, line.name, building["id"], changes=undone)
    for name in sorted(edited):
        message = Message(
            "%(field)s was edited after the import, so it stays %(value)s.",
            field=label_of(name),
            value=shown(name, building[name]),
        )
        yield Line(Outcome.KEPT, line.row, line.name, building["id"], Problem(message, field=name))
