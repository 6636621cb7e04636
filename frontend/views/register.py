"""The register: every building with its results."""

from typing import Any

from django.core.paginator import Paginator
from django.db.models import F
from django.http import HttpRequest, HttpResponse
from django.shortcuts import render
from django.urls import path, reverse

from assessments.engine.status import Status
from assessments.services.standing import stale_condition
from buildings.fields import field_label
from buildings.models import Building
from core.access import Capability, can, requires
from core.i18n import gettext as _
from core.i18n import noted
from core.sql import among
from designations.exports import DESIGNATION_LABELS
from designations.register import register_rows
from designations.remembered import remembered
from frontend.extensions import INBOX_ROWS, InboxItem, InboxSection, NavGroup, NavItem, Waiting, offered
from frontend.forms.register import RegisterFilters
from frontend.queries import ROWS_A_PAGE

_SHOWN = ("name", "external_id", "ward", "kind", "use", "structure", "storeys", "base_isolated", "archived")
_SHOWN_RESULTS = (
    *("overall", "tsunami", "seismic", "refuge"),
    *("depth_m", "least_ratio", "required_short_side_m", "capacity"),
)


def _stale_count() -> int:
    return remembered("stale", Building.objects.active().filter(stale_condition()).count)


@requires(Capability.READ)
def building_list(request: HttpRequest) -> HttpResponse:
    filters = RegisterFilters(request.GET)
    # Only ids are sorted and skipped; whole rows are read for the one page.
    paginator = Paginator(filters.rows().values_list("pk", flat=True), ROWS_A_PAGE)
    paginator.count = remembered(f"count {filters.query.urlencode()}", filters.rows().count)
    page = paginator.get_page(request.GET.get("page"))
    shown = register_rows().only(*_SHOWN, *(f"standing__{name}" for name in _SHOWN_RESULTS))
    buildings: dict[int, Any] = {row.pk: row for row in shown.filter(pk__in=among(page))}
    context = {
        "filters": filters,
        "page": page,
        "rows": [(buildings[pk], DESIGNATION_LABELS[buildings[pk].designation_state]) for pk in page],
        "is_empty": not buildings and not Building.objects.exists(),
        # Counting reads the whole register, so it is spared while every row in sight is current.
        "stale_count": 0
        if buildings and not any(row.stale for row in buildings.values())
        else _stale_count(),
        "bulk_actions": offered("bulk_actions", request.user),
        "links": offered("register_links", request.user),
        "may_edit": can(request.user, Capability.EDIT),
        "may_import": can(request.user, Capability.IMPORT),
    }
    return render(request, "register/list.html", context)


@requires(Capability.READ)
def register_status(request: HttpRequest) -> HttpResponse:
    """What a page polls while buildings are being judged again."""
    return render(request, "register/judging.html", {"stale_count": _stale_count()})


def _lacking_information(request: HttpRequest) -> Waiting:
    lacking = Building.objects.active().filter(standing__overall=Status.INCOMPLETE)
    largest = (
        lacking.select_related("standing")
        .only("name", "external_id", "standing__missing")
        .order_by(F("capacity").desc(nulls_last=True), "pk")
    )
    count, buildings = remembered("lacking", lambda: (lacking.count(), list(largest[:INBOX_ROWS])))
    items = [
        InboxItem(
            str(building),
            reverse("building-detail", args=[building.pk]),
            _(", ").join(map(field_label, building.standing.missing[:3])),
        )
        for building in buildings
    ]
    return Waiting(count, items, f"{reverse('building-list')}?overall={Status.INCOMPLETE}")


urlpatterns = [
    path("buildings/", building_list, name="building-list"),
    path("buildings/status/", register_status, name="register-status"),
]
nav_items = [NavItem(noted("Register", "page"), "building-list", Capability.READ, NavGroup.BUILDINGS, 10)]
inbox_sections = [
    InboxSection(noted("Buildings that lack information"), _lacking_information, Capability.EDIT, 80)
]
