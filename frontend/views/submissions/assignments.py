"""Asking a firm for structural data, and the consultant's own list of buildings."""

from typing import Any

from django.contrib import messages
from django.db.models import Q, QuerySet
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.urls import reverse
from django.views.decorators.http import require_POST

from assessments.explain.primary import explain_checks, explain_inputs
from assessments.explain.primary_site import explain_site
from assessments.models import Assignment, SubmissionState
from assessments.services.acknowledgements import awaiting_acknowledgement
from assessments.services.assignments import assign, visible_assignments
from assessments.services.standing import latest_record
from assessments.services.submissions import last_objection, sites_of, visible_submissions
from buildings.models import Building
from core.access import Capability, can, requires, user_of
from core.i18n import gettext as _
from core.i18n import translatable
from core.models import Firm
from frontend.forms.rendering import problems_on
from frontend.forms.submissions import AssignForm
from frontend.layout.extensions import (
    INBOX_ROWS,
    BulkAction,
    InboxItem,
    InboxSection,
    NavGroup,
    NavItem,
    Waiting,
)
from frontend.requests.parameters import ids_in, page_of
from frontend.views.common.form_pages import posted
from frontend.views.submissions.parts import roles, studies_context


@requires(Capability.READ, Capability.SUBMIT)
def assignment_list(request: HttpRequest) -> HttpResponse:
    page = page_of(request, visible_assignments(user_of(request)))
    return render(request, "submissions/assignments.html", {"page": page, **roles(request)})


@requires(Capability.READ, Capability.SUBMIT)
def assignment_detail(request: HttpRequest, pk: int) -> HttpResponse:
    """A consultant sees what the calculation needs, and nothing else of the register."""
    assignment = get_object_or_404(visible_assignments(user_of(request)), pk=pk)
    site = sites_of([pk])[pk]
    record, latest = site.record, latest_record(assignment.building)
    versions = visible_submissions(user_of(request)).filter(building_id=pk).prefetch_related("reviews")
    context = {
        "assignment": assignment,
        "building": assignment.building,
        "site": site,
        "known": [*explain_inputs(record), *explain_site(record), *explain_checks(record)],
        "versions": versions,
        "governing_id": latest["secondary"]["submission_id"] if latest and "secondary" in latest else None,
        "objection": can(user_of(request), Capability.SUBMIT) and last_objection(user_of(request), pk),
        **studies_context(request, pk),
    }
    return render(request, "submissions/assignment.html", context | roles(request))


@requires(Capability.REVIEW)
def add_assignment(request: HttpRequest) -> HttpResponse:
    chosen = Building.objects.active().filter(pk__in=ids_in(request.GET.getlist("building")))
    buildings = list(chosen.select_related("assignment__firm").order_by("pk"))
    form = AssignForm(posted(request))
    if buildings and form.is_valid():
        with problems_on(form):
            firm = form.cleaned_data["firm"]
            assign(user_of(request), [each.pk for each in buildings], firm, form.cleaned_data["note"])
            messages.success(request, _("%(firm)s has been asked for the structural data.") % {"firm": firm})
            return redirect("assignment-list")
    context = {"form": form, "buildings": buildings, "has_firms": Firm.objects.exists()}
    return render(request, "submissions/assign.html", context)


@requires(Capability.REVIEW)
@require_POST
def end_assignment(request: HttpRequest, pk: int) -> HttpResponse:
    assign(user_of(request), [get_object_or_404(Assignment, pk=pk).pk], None)
    messages.success(request, _("The building is no longer assigned to a firm."))
    return redirect("assignment-list")


def _waiting(assignments: QuerySet[Any]) -> Waiting:
    items = [
        InboxItem(str(each.building), reverse("assignment-detail", args=[each.pk]), each.building.address)
        for each in assignments[:INBOX_ROWS]
    ]
    return Waiting(assignments.count(), items, reverse("assignment-list"))


def _inbox(title: str, condition: Q, order: int) -> InboxSection:
    def waiting(request: HttpRequest) -> Waiting:
        return _waiting(visible_assignments(user_of(request)).filter(condition))

    return InboxSection(title, waiting, Capability.SUBMIT, order)


nav_items = [
    NavItem(
        translatable("Assigned buildings"),
        "assignment-list",
        (Capability.READ, Capability.SUBMIT),
        NavGroup.WORKFLOW,
        10,
    )
]
bulk_actions = [
    BulkAction(translatable("Ask for a secondary judgement"), "assignment-add", Capability.REVIEW, 10)
]
_NOT_STARTED = Q(latest_state__isnull=True) | Q(latest_state=SubmissionState.SUPERSEDED)
inbox_sections = [
    _inbox(translatable("Returned by the city"), Q(latest_state=SubmissionState.RETURNED), 10),
    _inbox(translatable("Drafts not yet submitted"), Q(latest_state=SubmissionState.DRAFT), 11),
    _inbox(
        translatable("Accepted, but no longer enough for a result"),
        Q(latest_state=SubmissionState.ACCEPTED, building__standing__tsunami="incomplete")
        & ~Q(pk__in=awaiting_acknowledgement().values("building")),
        12,
    ),
    _inbox(translatable("Buildings that need structural data"), _NOT_STARTED, 13),
]
