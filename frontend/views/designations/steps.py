"""The steps of the workflow: proposing, approving, returning, reviewing and revoking."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass
from typing import Any

from django.contrib import messages
from django.forms import BaseForm
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.urls import reverse
from django.views.decorators.http import require_POST

from buildings.models import Building
from core.access import Capability, requires, user_of
from core.i18n import gettext as _
from core.i18n import translatable
from core.models import CitySettings
from designations.documents import notices
from designations.models import Designation
from designations.services import decisions, pre_existing, proposals, review, steps
from designations.services.outcomes import Outcomes
from frontend.forms.designations import (
    DecisionForm,
    ExistingForm,
    KeepAfterClosureForm,
    ProposalForm,
    seen_pairs,
)
from frontend.forms.rendering import problems_on
from frontend.layout.extensions import BulkAction
from frontend.views.common.form_pages import form_page, posted, titled
from register.queries.buildings import register_rows


def _ticked_buildings(request: HttpRequest) -> list[Building]:
    ids = list(seen_pairs(request.GET.getlist("building")))
    steps.refuse_too_many(ids)
    buildings = list(register_rows().filter(pk__in=ids).order_by("pk"))
    steps.refuse_too_many(buildings)
    return buildings


def _back_from(buildings: list[Building]) -> str:
    if len(buildings) > 1:
        return reverse("building-list")
    return f"{reverse('building-detail', args=[buildings[0].pk])}#designation"


def _buildings_page(
    request: HttpRequest, form: BaseForm, title: str, lead: str, buildings: list[Building]
) -> HttpResponse:
    context: dict[str, Any] = {"lead": lead, "buildings": buildings, "back": _back_from(buildings)}
    return form_page(request, form, title, title, "designations/buildings_form.html", **context)


def _outcomes_page(
    request: HttpRequest, title: str, outcomes: Outcomes, building_of: Mapping[int, Building]
) -> HttpResponse:
    city = CitySettings.current()
    due = {kind for designation in outcomes.done for kind in notices.kinds_due(designation, city)}
    context = {
        "title": title,
        "done": outcomes.done,
        "refused": [(building_of.get(pk), problems) for pk, problems in outcomes.refused.items()],
        "notices": [(kind, label) for kind, label in notices.TITLES.items() if kind in due],
        "ids": ",".join(str(designation.pk) for designation in outcomes.done),
    }
    return render(request, "designations/outcomes.html", context)


@requires(Capability.PROPOSE)
def propose(request: HttpRequest) -> HttpResponse:
    buildings, form = _ticked_buildings(request), ProposalForm(posted(request))
    if form.is_valid():
        terms, seen = proposals.Terms(**form.cleaned_data), seen_pairs(request.POST.getlist("seen"))
        cited = {building.pk: seen.get(building.pk) for building in buildings}
        if len(buildings) > 1:
            outcomes = proposals.propose_many(user_of(request), cited, terms)
            return _outcomes_page(
                request, _("Outcome of the proposals"), outcomes, {b.pk: b for b in buildings}
            )
        with problems_on(form):
            proposal = proposals.propose(user_of(request), buildings[0].pk, terms, cited[buildings[0].pk])
            messages.success(request, _("It is proposed, and the approvers have been told."))
            return redirect("designation-detail", proposal.pk)
    lead = _("The proposal cites the present result. An approver then decides.")
    return _buildings_page(request, form, _("Propose designation"), lead, buildings)


@requires(Capability.PROPOSE)
def record_existing(request: HttpRequest) -> HttpResponse:
    buildings, form = _ticked_buildings(request), ExistingForm(posted(request))
    if form.is_valid():
        with problems_on(form):
            ids = [building.pk for building in buildings]
            count = len(pre_existing.record_existing(user_of(request), ids, **form.cleaned_data))
            text = _("Recorded as already designated: %(count)s. Left as they were: %(rest)s.")
            messages.success(request, text % {"count": count, "rest": len(ids) - count})
            return redirect(_back_from(buildings))
    lead = _(
        "Only for designations made before this system. They count as unconfirmed until one is approved."
    )
    return _buildings_page(request, form, _("Record as already designated"), lead, buildings)


@requires(Capability.APPROVE)
@require_POST
def approve(request: HttpRequest) -> HttpResponse:
    seen = seen_pairs(request.POST.getlist("designation"))
    outcomes = decisions.approve_many(user_of(request), seen)
    if len(seen) == len(outcomes.done) == 1:
        messages.success(request, _("It is approved, and the building is now designated."))
        return redirect("designation-detail", outcomes.done[0].pk)
    refused = Designation.objects.filter(pk__in=outcomes.refused).select_related("building")
    return _outcomes_page(
        request, _("Outcome of the approval"), outcomes, {d.pk: d.building for d in refused}
    )


@dataclass(frozen=True)
class Decision:
    capability: Capability
    service: Callable[..., Designation]
    title: str
    lead: str
    done: str


DECISIONS = {
    "return": Decision(
        Capability.APPROVE,
        decisions.send_back,
        translatable("Return the proposal"),
        translatable("Say what must be put right. The official who proposed it will be told."),
        translatable("The proposal is returned."),
    ),
    "withdraw": Decision(
        Capability.PROPOSE,
        proposals.withdraw,
        translatable("Withdraw the proposal"),
        translatable("The building can be proposed again later."),
        translatable("The proposal is withdrawn."),
    ),
    "keep": Decision(
        Capability.APPROVE,
        review.keep,
        translatable("Keep the designation"),
        translatable(
            "This ends the review. First see that the building's data shows any change that was reported."
        ),
        translatable("The review is ended, and the designation is kept."),
    ),
    "revoke": Decision(
        Capability.APPROVE,
        decisions.revoke,
        translatable("Revoke the designation"),
        translatable(
            "This takes effect at once and cannot be undone. The reason goes into the draft notices."
        ),
        translatable("The designation is revoked."),
    ),
}


def decision_view(verb: str, decision: Decision) -> Callable[..., HttpResponse]:
    @requires(decision.capability)
    def decide(request: HttpRequest, pk: int) -> HttpResponse:
        designation = get_object_or_404(Designation, pk=pk)
        # The form shows nothing of the designation, so what counts is the page whose button led here.
        if request.method == "GET" and request.GET.get("version") not in (None, str(designation.version)):
            messages.warning(
                request, _("This changed after you opened the page. Read it again, then decide.")
            )
            return redirect("designation-detail", pk)
        after_closure = verb == "keep" and review.is_reported_closed(designation)
        form_class = KeepAfterClosureForm if after_closure else DecisionForm
        form = form_class(posted(request), initial={"version": designation.version})
        if form.is_valid():
            with problems_on(form):
                decision.service(user_of(request), pk, **form.cleaned_data)
                messages.success(request, _(decision.done))
                return redirect("designation-detail", pk)
        title = titled(_(decision.title), designation.building)
        back = reverse("designation-detail", args=[pk])
        context: dict[str, Any] = {"lead": _(decision.lead), "back": back, "danger": verb == "revoke"}
        return form_page(request, form, title, _(decision.title), **context)

    return decide


bulk_actions = [
    BulkAction(translatable("Propose designation"), "designation-propose", Capability.PROPOSE, order=60),
    BulkAction(
        translatable("Record as already designated"), "designation-pre-existing", Capability.PROPOSE, order=70
    ),
]
