"""A building's page, and the page of any of its assessments."""

from typing import Any

from django.contrib import messages
from django.http import Http404, HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.template.loader import render_to_string
from django.views.decorators.http import require_POST

from assessments.explain.inputs import facts_of, input_facts
from assessments.explain.secondary_record import explain_judgement
from assessments.models import Assessment
from assessments.services.assignments import visible_assignments
from assessments.services.reports import validity_warning
from assessments.services.standing import confirm_estimates, is_stale
from buildings.models import Building
from core.access import Capability, can, requires, user_of
from core.errors import InputError
from core.i18n import Message
from core.i18n import gettext as _
from frontend.forms.building import MAX_REASON_LENGTH, ConfirmationForm
from frontend.layout.extensions import offered
from frontend.views.building.results import result_context
from register.queries.dossier import dossier_of

FIRST_LATE_PANEL = 50


def _panels(request: HttpRequest, building: Building) -> list[dict[str, object]]:
    return [
        {
            "slug": panel.slug,
            "title": panel.title,
            "early": panel.order < FIRST_LATE_PANEL,
            "html": render_to_string(panel.template, {"building": building, **context}, request),
        }
        for panel in offered("building_panels", request.user)
        if (context := panel.context(request, building)) is not None
    ]


@requires(Capability.READ, Capability.SUBMIT)
def building_detail(request: HttpRequest, pk: int) -> HttpResponse:
    if not can(request.user, Capability.READ):
        assignment = get_object_or_404(visible_assignments(user_of(request)), pk=pk)
        return redirect("assignment-detail", assignment.pk)
    building: Any = dossier_of(pk)
    if building is None:
        raise Http404
    context = {
        "building": building,
        "stale": building.stale,
        "awaited": building.stale and not building.archived,
        "may_edit": can(request.user, Capability.EDIT),
        "facts": facts_of(building.facts, building.sources, building.unread),
        "panels": _panels(request, building),
    }
    if hasattr(building, "standing"):
        context |= result_context(building.standing.assessment) | {"form": ConfirmationForm()}
    return render(request, "building/detail.html", context)


@requires(Capability.READ)
def building_status(request: HttpRequest, pk: int) -> HttpResponse:
    """What a page that is waiting for its new result polls."""
    building = get_object_or_404(Building, pk=pk)
    return render(request, "building/stale.html", {"building": building, "stale": is_stale(building)})


@requires(Capability.READ)
def assessment_detail(request: HttpRequest, pk: int) -> HttpResponse:
    assessment = get_object_or_404(Assessment.objects.select_related("building"), pk=pk)
    secondary = assessment.typed_record.get("secondary")
    context = {
        "building": assessment.building,
        "stale": validity_warning(assessment),
        "facts": input_facts(assessment.typed_record),
        "secondary": explain_judgement(secondary) if secondary else [],
    }
    return render(request, "building/assessment.html", context | result_context(assessment))


@requires(Capability.EDIT)
@require_POST
def assessment_confirm(request: HttpRequest, pk: int) -> HttpResponse:
    assessment = get_object_or_404(Assessment, pk=pk)
    form = ConfirmationForm(request.POST)
    if not form.is_valid():
        raise InputError(Message("Enter at most %(count)s characters.", count=MAX_REASON_LENGTH))
    confirm_estimates(user_of(request), pk, form.cleaned_data["note"])
    messages.success(request, _("The estimated inputs were confirmed."))
    return redirect("building-detail", assessment.building_id)
