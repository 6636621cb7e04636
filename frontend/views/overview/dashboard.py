"""The city at a glance, and the same on one page for the council."""

from django.http import HttpRequest, HttpResponse
from django.http.response import HttpResponseBase
from django.shortcuts import render
from django.utils import timezone

from core.access import Capability, requires, user_of
from core.files import attachment
from core.i18n import gettext as _
from core.i18n import translatable
from frontend.layout.extensions import NavItem
from frontend.views.overview.council_summary import council_summary
from frontend.views.overview.dashboard_figures import Dashboard
from register.queries.overview import isolated_by_depth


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


nav_items = [NavItem(translatable("Dashboard"), "dashboard", Capability.READ, order=20)]
