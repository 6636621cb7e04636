"""Background jobs: the list, and each job's progress and outcome."""

from datetime import timedelta

from django.contrib import messages
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.urls import reverse
from django.utils import timezone
from django.views.decorators.http import require_POST

from assessments.services import candidates
from core.access import Capability, requires, user_of
from core.errors import ConflictError
from core.i18n import Message, translatable
from core.jobs import cancel, title_of
from core.jobs.queueing import jobs_visible_to, may_cancel
from core.models import Job
from core.staleness import JUDGE_SOME, JUDGE_STALE
from frontend.layout.extensions import NavGroup, NavItem
from frontend.requests.parameters import page_of
from register.services import comparisons

PAGE_SIZE = 30
LONG_WAIT = timedelta(seconds=20)
JUDGEMENTS = (JUDGE_SOME, JUDGE_STALE)
TONES = {"succeeded": "success", "failed": "error", "running": "info", "waiting": "info"}


def _outcome(job: Job) -> Message | None:
    """A job that runs in chunks cannot word its own summary: its counts are added up after it has run."""
    if job.state != Job.State.SUCCEEDED:
        return None
    if job.kind in JUDGEMENTS:
        counts = {name: f"{job.result.get(name, 0):,}" for name in ("judged", "recorded")}
        return Message("Buildings judged: %(judged)s. With a new record: %(recorded)s.", **counts)
    if job.kind == comparisons.COMPARE:
        return Message("Buildings compared: %(count)s", count=f"{job.result.get('compared', 0):,}")
    return candidates.summary_of(job) if job.kind == candidates.SEARCH else job.summary


def _result_url(job: Job) -> str | None:
    if job.state != Job.State.SUCCEEDED:
        return None
    if job.kind not in JUDGEMENTS:
        return job.result.get("url")
    building_ids = job.params.get("building_ids", [])
    return (
        reverse("building-detail", args=building_ids) if len(building_ids) == 1 else reverse("building-list")
    )


def _shown(job: Job) -> dict[str, object]:
    tone = TONES.get(job.state, "neutral")
    return {"job": job, "title": title_of(job.kind), "tone": tone, "outcome": _outcome(job)}


@requires(Capability.SIGNED_IN)
def job_list(request: HttpRequest) -> HttpResponse:
    jobs = jobs_visible_to(user_of(request)).defer("params", "stored_problems")
    page = page_of(request, jobs, PAGE_SIZE)
    context = {
        "page": page,
        "rows": [_shown(job) for job in page],
        "is_busy": not all(job.is_finished for job in page),
    }
    return render(request, "jobs/list.html", context)


@requires(Capability.SIGNED_IN)
def job_detail(request: HttpRequest, pk: int) -> HttpResponse:
    user = user_of(request)
    job = get_object_or_404(jobs_visible_to(user), pk=pk)
    context = _shown(job) | {
        "may_cancel": not job.is_finished and not job.cancel_requested and may_cancel(user, job),
        "has_waited_long": job.state == Job.State.QUEUED and timezone.now() - job.created_at > LONG_WAIT,
        "result_url": _result_url(job),
        "leads_on": job.kind not in JUDGEMENTS and not job.warnings,  # else there is something to read here
        "has_chunks": job.chunks.exists(),
    }
    return render(request, "jobs/detail.html", context)


@requires(Capability.SIGNED_IN)
@require_POST
def cancel_job(request: HttpRequest, pk: int) -> HttpResponse:
    user = user_of(request)
    try:
        cancel(user, get_object_or_404(jobs_visible_to(user), pk=pk).pk)
    except ConflictError as refusal:
        messages.warning(request, str(refusal))
    return redirect("job-detail", pk)


nav_items = [NavItem(translatable("Background jobs"), "job-list", Capability.IMPORT, NavGroup.DATA, order=90)]
