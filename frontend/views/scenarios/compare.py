"""A new hazard map beside those in use: starting a comparison, reading it, and acting on it."""

from django import forms
from django.contrib import messages
from django.http import FileResponse, HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.utils.translation import gettext_lazy
from django.views.decorators.http import require_POST

from buildings.models import Building
from core.access import Capability, can, requires, user_of
from core.display.spreadsheets import XLSX_TYPE
from core.errors import InputError
from core.files import attachment
from core.i18n import Message
from core.i18n import gettext as _
from frontend.forms.building import MAX_REASON_LENGTH, reason_field
from frontend.forms.rendering import problems_on
from frontend.forms.versioned import posted
from frontend.requests.parameters import page_of
from frontend.views.common.maps import extent_of, render_map, scenario_query
from hazard.models import Scenario
from register.exports.comparison import comparison_workbook
from register.services import comparisons

EARLIER_SHOWN = 10


class ComparisonForm(forms.Form):
    replaced = forms.ModelMultipleChoiceField(
        Scenario.objects.filter(is_active=True).order_by("pk"),
        label=gettext_lazy("Maps that it replaces"),
        help_text=gettext_lazy("Tick an older edition of the same map. Those left unticked stay in use."),
        widget=forms.CheckboxSelectMultiple,
        required=False,
    )


class ActivationForm(forms.Form):
    reason = reason_field(required=False)


@requires(Capability.READ)
def scenario_compare(request: HttpRequest, pk: int) -> HttpResponse:
    scenario = get_object_or_404(Scenario, pk=pk)
    form = ComparisonForm(posted(request))
    if form.is_valid():
        with problems_on(form):
            replaced_ids = [replaced.pk for replaced in form.cleaned_data["replaced"]]
            return redirect("job-detail", comparisons.start(user_of(request), pk, replaced_ids).job_id)
    context = {
        "scenario": scenario,
        "form": form,
        "has_active": Scenario.objects.filter(is_active=True).exists(),
        "may_import": can(request.user, Capability.IMPORT),
        "earlier": comparisons.comparisons().filter(scenario=scenario)[:EARLIER_SHOWN],
    }
    return render(request, "comparison/start.html", context)


def _part(request: HttpRequest) -> str:
    part = request.GET.get("part", "")
    return part if part in comparisons.PARTS else "all"


@requires(Capability.READ)
def comparison_detail(request: HttpRequest, pk: int) -> HttpResponse:
    comparison = get_object_or_404(comparisons.comparisons(), pk=pk)
    context = {
        "comparison": comparison,
        "scenario": comparison.scenario,
        "may_import": can(request.user, Capability.IMPORT),
    }
    if not comparison.is_complete:
        return render(request, "comparison/unfinished.html", context)
    part = _part(request)
    changes = comparisons.changes_of(comparison, part)
    bounds, *_counts = extent_of(Building.objects.filter(pk__in=changes.values("building")))
    page = page_of(request, changes.select_related("building"))
    details = {
        "summary": comparisons.summary_of(comparison),
        "out_of_date": comparisons.is_out_of_date(comparison),
        "misses": comparison.job.warnings,
        "parts": [(name, label) for name, (label, _condition) in comparisons.PARTS.items()],
        "part": part,
        "page": page,
        "form": ActivationForm(),
        "scenario_choices": [
            ("after", _("With the new map"), scenario_query(comparison.scenarios_after)),
            ("before", _("Before the new map"), scenario_query(comparison.scenarios_before)),
        ],
    }
    query = f"comparison={pk}&part={part}"
    return render_map(request, "comparison/detail.html", context | details, bounds, query)


@requires(Capability.READ)
def comparison_export(request: HttpRequest, pk: int) -> FileResponse:
    comparison = get_object_or_404(comparisons.comparisons(), pk=pk)
    name = f"{_('Comparison of hazard maps')} {comparison}.xlsx"
    return attachment(comparison_workbook(comparison, _part(request)), name, XLSX_TYPE)


@requires(Capability.IMPORT)
@require_POST
def comparison_activate(request: HttpRequest, pk: int) -> HttpResponse:
    comparison = get_object_or_404(comparisons.comparisons(), pk=pk)
    form = ActivationForm(request.POST)
    if not form.is_valid():
        raise InputError(Message("Enter at most %(count)s characters.", count=MAX_REASON_LENGTH))
    comparisons.activate(user_of(request), comparison, form.cleaned_data["reason"])
    messages.success(request, _("The new map is in use. Every building is being judged again."))
    return redirect("scenario-list")
