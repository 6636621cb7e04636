"""The state of the installation, for monitors and for the administrator."""

from django.db.models import Count, Min
from django.http import HttpRequest, HttpResponse, JsonResponse
from django.shortcuts import render
from django.urls import path
from django.views.decorators.http import require_safe

from core.access import Capability, public, requires
from core.i18n import noted
from core.models import Job
from core.services import health
from frontend.extensions import NavGroup, NavItem

# Each part's name, and what stops without it.
PARTS = {
    "database": (noted("Database"), noted("Nothing works without it.")),
    "broker": (
        noted("Message broker"),
        noted("Pages still work. Imports and judgements wait, and start by themselves when it is back."),
    ),
    "quick_worker": (
        noted("Worker for single buildings"),
        noted("Edited buildings wait for their judgement."),
    ),
    "bulk_worker": (noted("Worker for the whole city"), noted("Imports and city-wide judgements wait.")),
    "scheduler": (noted("Scheduler"), noted("Interrupted jobs do not resume, and no reminders go out.")),
    "storage": (noted("Disk for files"), noted("Uploads may be refused.")),
}
WORDS = {True: "ok", False: "down", None: "unknown"}


@public
@require_safe
def healthz(request: HttpRequest) -> JsonResponse:
    """200 when all is well, else 503. With ?only=database it asks only whether pages can be served."""
    checks = [health.check_database()] if request.GET.get("only") == "database" else health.check_all()
    is_well = all(check.ok for check in checks)
    status = "ok" if is_well else "degraded" if checks[0].ok else "down"
    body = {"status": status} | {check.name: WORDS[check.ok] for check in checks}
    return JsonResponse(body, status=200 if is_well else 503)


@requires(Capability.ADMINISTER)
def system_health(request: HttpRequest) -> HttpResponse:
    checks = health.check_all()
    context = {
        "is_well": all(check.ok for check in checks),
        "parts": [(check, *PARTS[check.name]) for check in checks],
        "queued": Job.objects.filter(state=Job.State.QUEUED).aggregate(
            count=Count("pk"), since=Min("created_at")
        ),
        "running_count": Job.objects.filter(state=Job.State.RUNNING).count(),
    }
    return render(request, "jobs/health.html", context)


urlpatterns = [
    path("healthz", healthz, name="healthz"),
    path("system/", system_health, name="system-health"),
]
nav_items = [
    NavItem(noted("System status"), "system-health", Capability.ADMINISTER, NavGroup.ADMIN, order=90)
]
