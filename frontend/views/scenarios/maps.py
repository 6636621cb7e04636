"""The city's hazard maps and shore lines, and putting them into use."""

from django.contrib import messages
from django.http import Http404, HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.urls import reverse
from django.views.decorators.http import require_POST, require_safe

from core.access import Capability, can, requires, user_of
from core.i18n import gettext as _
from core.i18n import translatable
from frontend.forms.rendering import problems_on
from frontend.forms.scenarios import RiverWidthForm
from frontend.layout.extensions import InboxItem, InboxSection, NavGroup, NavItem, Waiting
from frontend.views.common.form_pages import posted
from frontend.views.scenarios import facts as scenario_facts
from hazard.layers.confirmations import WORDINGS, Confirmation
from hazard.layers.hazard_map import Detected
from hazard.layers.options import BLANK_IS_DRY_LABELS, BlankIsDry
from hazard.models import Draft, Scenario, ShoreLayer
from hazard.services import drawing, scenarios, sites

MAX_REASON_LENGTH = 500
_DONE = {
    "activate": translatable("It is now in use. Every building is being judged again."),
    "deactivate": translatable("It is no longer in use. Every building is being judged again."),
    "archive": translatable("It has been archived."),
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
        "unconfirmed": [(name, WORDINGS[Confirmation(name)]) for name in scenario.unconfirmed],
        # A doubt has its own notice, with the remedy.
        "warnings": [stored for stored in scenario.warnings if stored["code"] not in WORDINGS],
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


@requires(Capability.IMPORT)
@require_POST
def confirm(request: HttpRequest, pk: int) -> HttpResponse:
    if (name := request.POST.get("confirmation", "")) not in WORDINGS:
        raise Http404
    scenarios.confirm(
        user_of(request), pk, Confirmation(name), request.POST.get("reason", "")[:MAX_REASON_LENGTH]
    )
    messages.success(request, _("Your confirmation is recorded. Every building is being judged again."))
    return redirect("scenario-detail", pk)


@requires(Capability.IMPORT)
def river_width(request: HttpRequest, pk: int) -> HttpResponse:
    layer = get_object_or_404(ShoreLayer, pk=pk)
    stated_m = None if layer.width_is_assumed else f"{layer.river_width_m:g}"
    form = RiverWidthForm(posted(request), initial={"river_width_m": stated_m, "seen_m": layer.river_width_m})
    if form.is_valid():
        given = form.cleaned_data
        with problems_on(form):
            scenarios.set_river_width(
                user_of(request), pk, given["river_width_m"], given["reason"], given["seen_m"]
            )
            messages.success(request, _("The width is saved."))
            return redirect(reverse("scenario-list") + "#lines")
        form.data = {**request.POST.dict(), "seen_m": layer.river_width_m}
    return render(request, "scenarios/width.html", {"form": form, "layer": layer})


def _maps_to_check(request: HttpRequest) -> Waiting:
    doubted = Scenario.objects.filter(is_active=True).exclude(unconfirmed=[]).order_by("pk")
    items = [
        InboxItem(name, reverse("scenario-detail", args=[pk]), _(WORDINGS[unconfirmed[0]].doubt))
        for pk, name, unconfirmed in doubted.values_list("pk", "name", "unconfirmed")
    ]
    return Waiting(len(items), items, reverse("scenario-list"))


def _maps_that_miss(request: HttpRequest) -> Waiting:
    url = reverse("scenario-list")
    items = [InboxItem(problem.file, url, str(problem.message)) for problem in sites.missed_city_warnings()]
    return Waiting(len(items), items, url)


nav_items = [NavItem(translatable("Hazard maps"), "scenario-list", Capability.READ, NavGroup.DATA, order=20)]
inbox_sections = [
    InboxSection(
        translatable("Hazard maps that miss every building"), _maps_that_miss, Capability.READ, order=1
    ),
    InboxSection(translatable("Hazard maps that need a check"), _maps_to_check, Capability.READ, order=2),
]
