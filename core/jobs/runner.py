"""Claims a job and runs it: its work and its end are committed together, or not at all.

An attempt holds an advisory lock on the connection that does the work. When a worker dies, PostgreSQL frees
the lock and rolls the work back in one go, which is how the sweeper knows that the job may run again.
"""

import logging
import time
from collections.abc import Callable, Sequence
from contextlib import suppress
from typing import Any

from django.db import Error as DatabaseError
from django.db import InterfaceError, OperationalError, connection, transaction
from django.db.models import QuerySet
from django.utils import timezone
from psycopg.errors import DiskFull

from core.errors import InputError, Problem, RefusalError
from core.files import DISK_FULL, OUT_OF_SPACE
from core.i18n import Message
from core.jobs import broker, chunks
from core.jobs.registry import HANDLERS
from core.jobs.running import JobInterrupted, RunningJob
from core.models import Job
from core.models.job import UNFINISHED
from core.web.logs import job_id, logged_as, request_id

logger = logging.getLogger(__name__)

MAX_ATTEMPTS = 3
MAX_STORED_PROBLEMS = 5000
LOCK_SPACE = 0x4A4F42  # "JOB": the first key of a job's advisory lock

UNEXPECTED = Message(
    "The job stopped on an unexpected error, and saved nothing. The cause is in the server's log."
)
GAVE_UP = Message(
    "The job was interrupted %(attempts)s times, and saved nothing. The server may be short of memory.",
    attempts=MAX_ATTEMPTS,
)


@broker.app.task(name=broker.TASK_NAME)
def run_next(queue: str) -> None:
    run_oldest(Job.objects.filter(queue=queue))


def run_oldest(jobs: QuerySet[Job], on_bug: Callable[[Exception], None] | None = None) -> Job | None:
    """Run the oldest of these jobs that is queued, if there is one."""
    row = _claim(jobs)
    if row is None:
        return None
    try:
        with logged_as(request_id, row.request_id), logged_as(job_id, str(row.pk)):
            _attempt(row, on_bug)
            logger.info("%s: %s on attempt %d", row, row.state, row.attempts)
    finally:
        with suppress(DatabaseError), connection.cursor() as cursor:
            cursor.execute("SELECT pg_advisory_unlock(%s, %s::int)", [LOCK_SPACE, row.pk])
    return row


def wait_for(job: Job) -> Job:
    """See a job to its end, for a command: whatever no worker has taken is run here."""
    while True:
        ran = run_oldest(Job.objects.filter(pk=job.pk)) or run_oldest(job.chunks.all())
        job.refresh_from_db()
        if job.state == Job.State.SUCCEEDED:
            return job
        if job.is_finished:
            raise InputError(*job.problems or [Problem(Message("The job was cancelled."))])
        if not ran:
            time.sleep(0.1)
            recover_abandoned()


def recover_abandoned() -> None:
    """Queue again, or fail, each running job whose worker has gone."""
    with transaction.atomic(), connection.cursor() as cursor:
        running = Job.objects.filter(state=Job.State.RUNNING).defer("params").order_by("pk")
        for pk in list(running.values_list("pk", flat=True)):
            cursor.execute("SELECT pg_try_advisory_xact_lock(%s, %s::int)", [LOCK_SPACE, pk])
            if cursor.fetchone() == (True,) and (row := running.filter(pk=pk).first()):
                logger.warning("%s lost its worker on attempt %d", row, row.attempts)
                _retry(row)


@transaction.atomic
def _claim(jobs: QuerySet[Job]) -> Job | None:
    queued = jobs.filter(state=Job.State.QUEUED).order_by("pk")
    row = queued.select_for_update(no_key=True, skip_locked=True).first()
    if row is None:
        return None
    with connection.cursor() as cursor:
        cursor.execute("SELECT pg_try_advisory_lock(%s, %s::int)", [LOCK_SPACE, row.pk])
        if cursor.fetchone() != (True,):
            return None  # its last attempt is still winding down; the sweeper will call again
    row.state, row.attempts, row.done = Job.State.RUNNING, row.attempts + 1, 0
    row.started_at = row.heartbeat_at = timezone.now()
    row.save(update_fields=["state", "attempts", "done", "started_at", "heartbeat_at"])
    return row


def _attempt(row: Job, on_bug: Callable[[Exception], None] | None) -> None:
    try:
        _run_handler(row)
    except JobInterrupted:
        _end(row, Job.State.CANCELLED)
    except RefusalError as refusal:
        _fail(row, refusal.problems)
    except Exception as error:
        logger.exception("%s raised an error", row)
        if isinstance(error.__cause__, DiskFull) or getattr(error, "errno", None) in OUT_OF_SPACE:
            _fail(row, [Problem(DISK_FULL)])
        elif isinstance(error, OperationalError | InterfaceError):  # a deadlock, or the database went away
            with suppress(DatabaseError):  # if it is still away, the sweeper does this later
                _retry(row)
        else:
            _fail(row, [Problem(UNEXPECTED)])
            if on_bug:
                on_bug(error)


def _run_handler(row: Job) -> None:
    if row.cancel_requested:
        raise JobInterrupted
    job = RunningJob(row)
    with job.reporting(), transaction.atomic():
        result = HANDLERS[row.kind](job) or {}
        if job.chunk_count:
            outcome: dict[str, Any] = {"state": Job.State.WAITING, "done": 0, "total": job.chunk_count}
        else:
            outcome = {"state": Job.State.SUCCEEDED, "done": row.total, "total": row.total}
        if not _end(row, result=result, unless_cancelled=True, **outcome):
            raise JobInterrupted


def _retry(row: Job) -> None:
    if row.cancel_requested:
        _end(row, Job.State.CANCELLED)
    elif row.attempts >= MAX_ATTEMPTS:
        _fail(row, [Problem(GAVE_UP)])
    elif _end(row, Job.State.QUEUED):
        transaction.on_commit(lambda: broker.wake(row.queue))


def _fail(row: Job, problems: Sequence[Problem]) -> None:
    _end(row, Job.State.FAILED, stored_problems=[p.to_json() for p in problems[:MAX_STORED_PROBLEMS]])


@transaction.atomic
def _end(row: Job, state: str, unless_cancelled: bool = False, **values: Any) -> bool:
    """End this attempt. It is fenced: an attempt that was given up for dead changes nothing."""
    attempt = Job.objects.filter(pk=row.pk, attempts=row.attempts, state=Job.State.RUNNING)
    if unless_cancelled:
        attempt = attempt.filter(cancel_requested=False)
    values |= {"state": state, "finished_at": None if state in UNFINISHED else timezone.now()}
    if not attempt.update(**values):
        return False
    for name, value in values.items():
        setattr(row, name, value)
    if row.parent_id:
        chunks.settle(row.parent_id)
    return True
