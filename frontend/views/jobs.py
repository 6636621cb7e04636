"""Background jobs: the list, and each job's progress and outcome."""

from datetime import timedelta

from django.contrib import messages
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.urls import path
from django.utils import timezone
from django.views.decorators.http import require_POST

from core.access import Capability, requires, user_of
from core.errors import ConflictError
from core.i18n import noted
from core.jobs import cancel, title_of
from core.jobs.queueing import jobs_visible_to, may_cancel
from core.models import Job
from frontend.extensions import NavGroup, NavItem
from frontend.queries import page_of

PAGE_SIZE = 30
LONG_WAIT = timedelta(seconds=20)
TONES = {"succeeded": "success", "failed": "error", "running": "info", "waiting": "info"}


def _shown(job: Job) -> dict[str, object]:
    return {"job": job, "title": title_of(job.kind), "tone": TONES.get(job.state, "neutral")}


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
        "next_url": job.result.get("url") if job.state == Job.State.SUCCEEDED else None,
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


urlpatterns = [
    path("jobs/", job_list, name="job-list"),
    path("jobs/<int:pk>/", job_detail, name="job-detail"),
    path("jobs/<int:pk>/cancel/", cancel_job, name="job-cancel"),
]
nav_items = [NavItem(noted("Background jobs"), "job-list", Capability.IMPORT, NavGroup.DATA, order=90)]
