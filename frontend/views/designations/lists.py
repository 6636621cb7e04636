"""Reading designations: the lists, one designation, the building's panel, the inbox and the documents."""

from collections.abc import Callable
from datetime import timedelta
from typing import Any

from django.db.models import Count, Q, Value
from django.http import Http404, HttpRequest, HttpResponse
from django.http.response import HttpResponseBase
from django.shortcuts import get_object_or_404, render
from django.urls import reverse
from django.utils import timezone

from assessments.engine.status import Status
from assessments.explain.capacity import places_lost
from assessments.explain.judged_by import JUDGED_BY_LABELS, UNCHECKED_NOTE
from assessments.screening.findings import REQUIREMENTS
from buildings.models import Building
from core.access import Capability, can, capabilities_of, requires
from core.db.sql import Fold
from core.display.dates import show_date
from core.files import attachment
from core.i18n import translatable
from core.models import CitySettings
from designations.documents import ledger, notices
from designations.models import Designation, State
from designations.reasons import reasons_of
from designations.services import conditions, lists, reminders
from frontend.forms.designations import seen_pairs
from frontend.layout.extensions import (
    INBOX_ROWS,
    BuildingPanel,
    InboxItem,
    InboxSection,
    NavGroup,
    NavItem,
    Waiting,
)
from frontend.requests.parameters import page_of
from register.queries.dossier import may_have, related_or_none

ROWS_A_PAGE = 100
RETURNED_IN_INBOX = timedelta(days=30)  # a returned proposal may rightly be left for good
# For each list: its name, and what it is for.
TABS = {
    "designated": (
        translatable("Designated", "designation"),
        translatable(
            "Buildings that are designated now. To add one, open a building that passes and propose it."
        ),
    ),
    "proposed": (
        translatable("Awaiting approval", "designation"),
        translatable("Proposals that wait for an approver. Each is checked again at the moment of approval."),
    ),
    "review": (
        translatable("Needs review", "designation"),
        translatable(
            "The result changed, or the manager reported a change. They stay designated until you decide."
        ),
    ),
    "unconfirmed": (
        translatable("Unconfirmed", "designation"),
        translatable(
            "Designated before any check, and still in use. Fill in the data, then propose each that passes."
        ),
    ),
    "redo": (
        translatable("To propose again"),
        translatable("Proposals that were returned, or whose result has changed since they were made."),
    ),
    "revoked": (translatable("Revoked", "designation"), translatable("Designations that have been revoked.")),
}


def _tabs(current: str) -> dict[str, Any]:
    counts = Designation.objects.aggregate(**{name: Count("pk", filter=lists.LISTS[name]) for name in TABS})
    tabs = [(name, label, counts[name]) for name, (label, _purpose) in TABS.items()]
    return {"tabs": tabs, "current": current, "expiring_count": reminders.expiring_papers().count()}


@requires(Capability.READ)
def designation_list(request: HttpRequest) -> HttpResponse:
    name = request.GET.get("list", "designated")
    if name not in TABS:
        raise Http404
    search = request.GET.get("q", "")
    found = lists.designations().filter(
        lists.LISTS[name], building__search_text__contains=Fold(Value(search))
    )
    page = page_of(request, found, ROWS_A_PAGE)
    city = CitySettings.current()
    context = {
        "page": page,
        "rows": [
            (designation, lists.obstacles(designation, city), reasons_of(designation)) for designation in page
        ],
        "search": search,
        "purpose": TABS[name][1],
        "may_tick": name == "proposed" and can(request.user, Capability.APPROVE),
    }
    return render(request, "designations/list.html", context | _tabs(name))


@requires(Capability.READ)
def expiring_list(request: HttpRequest) -> HttpResponse:
    page = page_of(request, reminders.expiring_papers(), ROWS_A_PAGE)
    return render(request, "designations/expiring.html", {"page": page} | _tabs("expiring"))


def _paperwork(request: HttpRequest, building: Building) -> dict[str, Any]:
    """The unlocking arrangements reach a template only for those who may read them."""
    unlocking = related_or_none(building, "unlocking")
    return {
        "may": capabilities_of(request.user),
        "papers": may_have(building, "papers") and building.papers.select_related("file"),
        "reports": may_have(building, "change_reports") and building.change_reports.select_related("file"),
        "has_unlocking": unlocking is not None,
        "unlocking": unlocking if can(request.user, Capability.READ_PRIVATE) else None,
    }


def _lacks_scour_check(designation: Any) -> bool:
    is_simpler = designation.judged_by in ("primary", "refined_primary")
    return is_simpler and designation.building.standing.tsunami == Status.PASS


@requires(Capability.READ)
def designation_detail(request: HttpRequest, pk: int) -> HttpResponse:
    designation: Any = get_object_or_404(lists.designations(), pk=pk)  # with annotations
    city = CitySettings.current()
    compared = (designation.assessment, getattr(designation.building, "standing", None))
    context: dict[str, Any] = {
        "results": [(name, *(getattr(one, name, None) for one in compared)) for name in REQUIREMENTS],
        "designation": designation,
        "building": designation.building,
        "obstacles": lists.obstacles(designation, city),
        "reasons": reasons_of(designation),
        "cited_check": JUDGED_BY_LABELS[designation.assessment.judged_by] if designation.assessment else "",
        "present_check": JUDGED_BY_LABELS.get(designation.judged_by, ""),
        "unchecked_note": UNCHECKED_NOTE if _lacks_scour_check(designation) else "",
        "places_lost": places_lost(designation.listed_capacity, designation.usable_capacity),
        "notices": [(kind, notices.TITLES[kind]) for kind in notices.kinds_due(designation, city)],
        "is_own": not designation.is_pre_existing and designation.created_by == request.user,
    }
    if designation.state == State.PROPOSED and designation.assessment:
        context["conditions"] = conditions.to_approve(designation, designation.assessment, city)
    return render(request, "designations/detail.html", context | _paperwork(request, designation.building))


@requires(Capability.READ)
def notice(request: HttpRequest, kind: str) -> HttpResponseBase:
    ids = seen_pairs(request.GET.get("ids", "0").split(","))
    chosen = Designation.objects.filter(pk__in=ids).select_related("building").order_by("pk")
    return attachment(*notices.write(kind, list(chosen)))


@requires(Capability.READ)
def ledger_file(request: HttpRequest) -> HttpResponseBase:
    return attachment(*ledger.write())


def _panel(request: HttpRequest, building: Building) -> dict[str, Any]:
    every: list[Any] = (
        list(building.designations.order_by("-pk")) if may_have(building, "designations") else []
    )
    for designation in every:
        designation.stale = getattr(building, "stale", True)
    in_force = [designation for designation in every if designation.state == State.DESIGNATED]
    return _paperwork(request, building) | {
        "designations": every,
        "is_designated": bool(in_force),
        "is_unconfirmed": any(designation.is_pre_existing for designation in in_force),
        "was_never_designated": not any(item.state in (State.DESIGNATED, State.REVOKED) for item in every),
    }


def _waiting(
    name: str, also: Callable[[HttpRequest], Q] = lambda _request: Q()
) -> Callable[[HttpRequest], Waiting]:
    def waiting(request: HttpRequest) -> Waiting:
        rows = Designation.objects.filter(lists.LISTS[name], also(request)).select_related("building")
        items = [
            InboxItem(str(row.building), reverse("designation-detail", args=[row.pk]), row.basis_name)
            for row in rows.order_by("pk")[:INBOX_ROWS]
        ]
        return Waiting(rows.count(), items, f"{reverse('designation-list')}?list={name}")

    return waiting


def _expiring(request: HttpRequest) -> Waiting:
    papers = reminders.expiring_papers()
    items = [
        InboxItem(
            str(paper.building),
            f"{reverse('building-detail', args=[paper.building_id])}#designation",
            f"{paper} – {show_date(paper.expires_on or paper.signed_on)}",
        )
        for paper in papers[:INBOX_ROWS]
    ]
    return Waiting(papers.count(), items, reverse("designation-expiring"))


nav_items = [
    NavItem(translatable("Designations"), "designation-list", Capability.READ, NavGroup.WORKFLOW, order=40)
]
building_panels = [
    BuildingPanel(
        "designation",
        translatable("Designation", "panel"),
        "designations/panel.html",
        _panel,
        Capability.READ,
        order=45,
    )
]
inbox_sections = [
    InboxSection(
        translatable("Designations to review"),
        _waiting("review"),
        (Capability.PROPOSE, Capability.APPROVE),
        5,
    ),
    InboxSection(
        translatable("Proposals to approve"),
        _waiting("proposed", lambda request: ~Q(created_by=request.user)),
        Capability.APPROVE,
        order=10,
    ),
    InboxSection(
        translatable("To propose again"),
        _waiting("redo", lambda _request: ~Q(decided_at__lt=timezone.now() - RETURNED_IN_INBOX)),
        Capability.PROPOSE,
        order=30,
    ),
    InboxSection(
        translatable("Consents and agreements running out"), _expiring, Capability.PROPOSE, order=40
    ),
    InboxSection(
        translatable("Designations not yet confirmed"), _waiting("unconfirmed"), Capability.PROPOSE, order=60
    ),
]
