"""The city's hazard maps and shore lines, and putting them into use."""

from django.contrib import messages
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.urls import path, reverse
from django.views.decorators.http import require_POST, require_safe

from core.access import Capability, can, requires, user_of
from core.i18n import gettext as _
from core.i18n import noted
from frontend import scenario_facts
from frontend.extensions import InboxItem, InboxSection, NavGroup, NavItem, Waiting
from hazard.maps import Detected
from hazard.models import Draft, Scenario, ShoreLayer
from hazard.options import BLANK_IS_DRY_LABELS, BlankIsDry
from hazard.services import drawing, scenarios, sites

MAX_REASON_LENGTH = 500
_DONE = {
    "activate": noted("It is now in use. Every building is being judged again."),
    "deactivate": noted("It is no longer in use. Every building is being judged again."),
    "archive": noted("It has been archived."),
}


@requires(Capability.READ)
@require_safe
def scenario_list(request: HttpRequest) -> HttpResponse:
    may_import = can(request.user, Capability.IMPORT)
    with_archived = "archived" in request.GET
    maps, lines = (
        list(model.objects.order_by("-is_active", "archived", "-pk")) for model in (Scenario, ShoreLayer)
    )
    context = {
        "scenarios": [row for row in maps if with_archived or not row.archived],
        "shore_layers": [row for row in lines if with_archived or not row.archived],
        "hides_archived": not with_archived and any(row.archived for row in (*maps, *lines)),
        "none_in_use": maps and not maps[0].is_active,
        "drafts": Draft.objects.defer("picture", "preview").select_related("created_by").order_by("-pk")
        if may_import
        else [],
        "misses": sites.missed_city_warnings(),
        "may_import": may_import,
    }
    return render(request, "scenarios/list.html", context)


@requires(Capability.READ)
@require_safe
def scenario_detail(request: HttpRequest, pk: int) -> HttpResponse:
    scenario = get_object_or_404(Scenario, pk=pk)
    context = {
        "scenario": scenario,
        "summary": scenario.summary,
        "histogram": scenario_facts.histogram(scenario.summary),
        "picture_url": reverse("scenario-picture", args=[pk]),
        "blank_is_dry": BLANK_IS_DRY_LABELS[BlankIsDry(scenario.blank_is_dry)],
        "readings": [
            (found["file"], scenario_facts.reading_facts(Detected(**found))) for found in scenario.detected
        ],
        "misses": sites.missed_city_warnings([scenario]),
        "may_import": can(request.user, Capability.IMPORT),
    }
    return render(request, "scenarios/detail.html", context)


@requires(Capability.READ)
@require_safe
def scenario_picture(request: HttpRequest, pk: int) -> HttpResponse:
    return HttpResponse(drawing.overview(get_object_or_404(Scenario, pk=pk)), content_type="image/png")


@requires(Capability.IMPORT)
@require_POST
def change_use(request: HttpRequest, pk: int, model: type[scenarios.Kind], verb: str) -> HttpResponse:
    scenarios.change_use(
        user_of(request), model, pk, verb, request.POST.get("reason", "")[:MAX_REASON_LENGTH]
    )
    messages.success(request, _(_DONE[verb]))
    return (
        redirect("scenario-detail", pk)
        if model is Scenario and verb != "archive"
        else redirect("scenario-list")
    )


def _maps_that_miss(request: HttpRequest) -> Waiting:
    url = reverse("scenario-list")
    items = [InboxItem(problem.file, url, str(problem.message)) for problem in sites.missed_city_warnings()]
    return Waiting(len(items), items, url)


urlpatterns = [
    path("scenarios/", scenario_list, name="scenario-list"),
    path("scenarios/<int:pk>/", scenario_detail, name="scenario-detail"),
    path("scenarios/<int:pk>/picture.png", scenario_picture, name="scenario-picture"),
    *(
        path(f"{prefix}/<int:pk>/{verb}/", change_use, {"model": model, "verb": verb}, name=f"{name}-{verb}")
        for prefix, name, model in (
            ("scenarios", "scenario", Scenario),
            ("scenarios/lines", "shore", ShoreLayer),
        )
        for verb in scenarios.VERBS
    ),
]
nav_items = [NavItem(noted("Hazard maps"), "scenario-list", Capability.READ, NavGroup.DATA, order=20)]
inbox_sections = [
    InboxSection(noted("Hazard maps that miss every building"), _maps_that_miss, Capability.READ, order=1)
]
