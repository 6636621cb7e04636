"""The register: every building with its results."""

from django.core.paginator import Page, Paginator
from django.db.models import QuerySet
from django.http import HttpRequest, HttpResponse
from django.shortcuts import render
from django.urls import reverse

from assessments.engine.status import Status
from assessments.services.present import listed_capacity, with_result
from assessments.services.standing import stale_condition
from buildings.fields import field_label
from buildings.models import Building
from core.access import Capability, can, requires
from core.i18n import gettext as _
from core.i18n import translatable
from frontend.forms.register import RegisterFilters
from frontend.layout.extensions import (
    INBOX_ROWS,
    InboxItem,
    InboxSection,
    NavGroup,
    NavItem,
    Waiting,
    offered,
)
from frontend.requests.parameters import ROWS_A_PAGE
from frontend.views.register.table import table_rows
from register.queries.cache import cached_figure

IDS_KEPT = 20 * ROWS_A_PAGE  # of each search


def _stale_count() -> int:
    return cached_figure("stale", Building.objects.active().filter(stale_condition()).count)


def _page_of_ids(filters: RegisterFilters, number: str | None) -> Page[int]:
    """Only ids are sorted and skipped. The count and the first pages are kept, so turning one is quick."""

    def ids() -> QuerySet[Building, int]:
        return filters.rows().values_list("pk", flat=True)

    def search() -> tuple[int, list[int]]:
        first = list(ids()[: IDS_KEPT + 1])
        return filters.rows().count() if len(first) > IDS_KEPT else len(first), first

    count, first = cached_figure(f"search {filters.query_string}", search, filters.stamp)
    page = Paginator(range(count), ROWS_A_PAGE).get_page(number)
    start, end = (page.number - 1) * ROWS_A_PAGE, page.end_index()
    page.object_list = first[start:end] if end <= len(first) else list(ids()[start:end])
    return page


@requires(Capability.READ)
def building_list(request: HttpRequest) -> HttpResponse:
    filters = RegisterFilters(request.GET)
    page = _page_of_ids(filters, request.GET.get("page"))
    rows = table_rows(page)
    context = {
        "filters": filters,
        "page": page,
        "rows": rows,
        "is_empty": not rows and not Building.objects.exists(),
        # Counting reads the whole register, so it is spared while every row in sight is current.
        "stale_count": 0 if rows and not any(row["stale"] for row in rows) else _stale_count(),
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
    lacking = Building.objects.active().filter(with_result(overall=Status.INCOMPLETE))
    largest = (
        lacking.select_related("standing")
        .only("name", "external_id", "standing__missing")
        .order_by(listed_capacity().desc(nulls_last=True), "pk")
    )
    count, buildings = cached_figure("lacking", lambda: (lacking.count(), list(largest[:INBOX_ROWS])))
    items = [
        InboxItem(
            str(building),
            reverse("building-detail", args=[building.pk]),
            _(", ").join(map(field_label, building.standing.missing[:3])),
        )
        for building in buildings
    ]
    return Waiting(count, items, f"{reverse('building-list')}?overall={Status.INCOMPLETE}")


nav_items = [
    NavItem(translatable("Register", "page"), "building-list", Capability.READ, NavGroup.BUILDINGS, 10)
]
inbox_sections = [
    InboxSection(translatable("Buildings that lack information"), _lacking_information, Capability.EDIT, 80)
]
