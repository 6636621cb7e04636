"""Adding, finding and cancelling jobs."""

from collections.abc import Mapping
from typing import Any

from django.db import transaction
from django.db.models import QuerySet
from django.db.models.functions import Now

from core.access import NOT_ALLOWED, Capability, can
from core.errors import ConflictError, ForbiddenError
from core.i18n import Message
from core.jobs import broker, chunks
from core.models import Job, User
from core.models.job import UNFINISHED
from core.web.logs import request_id


def enqueue(
    kind: str,
    user: User | None,
    params: Mapping[str, Any] | None = None,
    queue: str = broker.BULK,
    coalesce: bool = False,
) -> Job:
    """Queue a job, which starts once the caller's transaction has committed.

    With `coalesce`, an identical job that has not started yet stands in for a new one.
    """
    wanted = {"kind": kind, "user": user, "params": dict(params or {}), "queue": queue, "parent": None}
    with transaction.atomic():
        job = None
        if coalesce:
            # The lock keeps workers off the job until our changes are committed, and so visible to it.
            queued = Job.objects.filter(state=Job.State.QUEUED, cancel_requested=False, **wanted)
            job = queued.select_for_update(no_key=True, skip_locked=True).first()
        transaction.on_commit(lambda: broker.wake(queue))
        return job or Job.objects.create(request_id=request_id.get(), **wanted)


def jobs_visible_to(user: User) -> QuerySet[Job]:
    """Those who load data see all jobs, and everyone else their own. Chunks show through their parent."""
    jobs = Job.objects.filter(parent=None).select_related("user").order_by("-pk")
    return jobs if can(user, Capability.IMPORT, Capability.ADMINISTER) else jobs.filter(user=user)


def may_cancel(user: User, job: Job) -> bool:
    is_own = job.user_id == user.pk and can(user, Capability.IMPORT, Capability.EDIT, Capability.SUBMIT)
    return is_own or can(user, Capability.ADMINISTER)


def cancel(user: User, job_id: int) -> Job:
    """Stop a job. A running one stops at its next report of progress, and what it wrote is rolled back."""
    job = Job.objects.get(pk=job_id)
    if not may_cancel(user, job):
        raise ForbiddenError(NOT_ALLOWED)
    if not _request_cancellation(Job.objects.filter(pk=job_id)):
        raise ConflictError(Message("This job has already ended."))
    _request_cancellation(job.chunks.all())
    chunks.settle(job_id)
    job.refresh_from_db()
    return job


def _request_cancellation(jobs: QuerySet[Job]) -> int:
    count = jobs.filter(state__in=UNFINISHED).update(cancel_requested=True)
    jobs.filter(state=Job.State.QUEUED).update(state=Job.State.CANCELLED, finished_at=Now())
    return count
