"""The state of the installation, for monitors and for the administrator."""

from django.db.models import Count, Min
from django.http import HttpRequest, HttpResponse, JsonResponse
from django.shortcuts import render
from django.views.decorators.http import require_safe

from core.access import Capability, public, requires
from core.i18n import translatable
from core.models import Job
from core.services import health
from frontend.layout.extensions import NavGroup, NavItem

# Each part's name, and what stops without it.
PARTS = {
    "database": (translatable("Database"), translatable("Nothing works without it.")),
    "broker": (
        translatable("Message broker"),
        translatable(
            "Pages still work. Imports and judgements wait, and start by themselves when it is back."
        ),
    ),
    "quick_worker": (
        translatable("Worker for single buildings"),
        translatable("Edited buildings wait for their judgement."),
    ),
    "bulk_worker": (
        translatable("Worker for the whole city"),
        translatable("Imports and city-wide judgements wait."),
    ),
    "scheduler": (
        translatable("Scheduler"),
        translatable("Interrupted jobs do not resume, and no reminders go out."),
    ),
    "storage": (translatable("Disk for files"), translatable("Uploads may be refused.")),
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


nav_items = [
    NavItem(translatable("System status"), "system-health", Capability.ADMINISTER, NavGroup.ADMIN, order=90)
]
