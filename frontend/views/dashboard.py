"""The city at a glance, and the same on one page for the council."""

from django.http import HttpRequest, HttpResponse
from django.http.response import HttpResponseBase
from django.shortcuts import render
from django.urls import path
from django.utils import timezone

from core.access import Capability, requires, user_of
from core.files import attachment
from core.i18n import gettext as _
from core.i18n import noted
from designations.overview import isolated_by_depth
from frontend.council_summary import council_summary
from frontend.dashboard import Dashboard
from frontend.extensions import NavItem


@requires(Capability.READ)
def dashboard(request: HttpRequest) -> HttpResponse:
    bands = isolated_by_depth()
    context = {
        "city": Dashboard(user_of(request)),
        "isolated": bands,
        "isolated_count": sum(band.buildings for band in bands),
    }
    return render(request, "dashboard/dashboard.html", context)


@requires(Capability.READ)
def summary(request: HttpRequest) -> HttpResponseBase:
    name = _("summary_%(day)s.pdf") % {"day": timezone.localdate().isoformat()}
    return attachment(council_summary(Dashboard(user_of(request))), name, "application/pdf")


urlpatterns = [
    path("dashboard/", dashboard, name="dashboard"),
    path("dashboard/summary.pdf", summary, name="dashboard-summary"),
]
nav_items = [NavItem(noted("Dashboard"), "dashboard", Capability.READ, order=20)]
