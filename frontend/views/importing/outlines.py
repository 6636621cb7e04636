"""Importing outlines, and matching the register's entries to them."""

from typing import Any

from django.contrib import messages
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.urls import reverse
from django.utils.translation import gettext as _
from django.views.decorators.http import require_POST

from buildings.fields import FIELDS
from buildings.importing.proposals import COMPARED
from buildings.models import Building, OutlineLayer, OutlineMatch
from buildings.readers import ListOptions
from buildings.services import outline_layers, outline_matches
from buildings.services.outline_matches import Choice
from core.access import Capability, can, requires, user_of
from core.i18n import translatable
from core.models import User
from frontend.forms.outlines import DecisionForm, OutlineUploadForm
from frontend.forms.rendering import problems_on
from frontend.layout.extensions import BuildingPanel, NavGroup, NavItem
from frontend.requests.parameters import ids_in, page_of
from frontend.views.common.wizards import Wizard
from frontend.views.importing.outline_map import facts_of, outline_map
from register.queries.dossier import related_or_none

PAGE_ROWS = 25


def _begin(user: User, given: dict[str, Any]) -> tuple[str, int]:
    return "job-detail", outline_layers.start_import(user, given["file"], ListOptions.from_json(given)).pk


WIZARD = Wizard(
    title=translatable("Import outlines"),
    home_label=translatable("Match outlines"),
    home_route="outline-list",
    stylesheet="css/outlines.css",
    form=OutlineUploadForm,
    lead=translatable(
        "The outlines are kept apart from the register. Nothing in it changes until you confirm a match."
    ),
    button=translatable("Import outlines"),
    begin=_begin,
    start_template="outlines/upload.html",
)


def _asked(request: HttpRequest, name: str) -> int:
    return next(iter(ids_in(request.GET.getlist(name))), 0)


@requires(Capability.READ)
def overview(request: HttpRequest) -> HttpResponse:
    page = page_of(request, outline_matches.waiting(), PAGE_ROWS)
    shown = Building.objects.filter(pk__in=[building.pk for building in page]).order_by("pk")
    context = {
        "layers": OutlineLayer.objects.select_related("file", "created_by"),
        "page": page,
        "proposals": outline_matches.proposals_for(shown),
        "confirmed_count": OutlineMatch.objects.filter(is_confirmed=True).count(),
        "unmatched_count": outline_matches.without_outline().count() - page.paginator.count,
        "may_import": can(user_of(request), Capability.IMPORT),
        "may_edit": can(user_of(request), Capability.EDIT),
    }
    return render(request, "outlines/overview.html", context)


@requires(Capability.IMPORT)
def upload(request: HttpRequest) -> HttpResponse:
    return WIZARD.start(request)


@requires(Capability.IMPORT)
@require_POST
def remove(request: HttpRequest, pk: int) -> HttpResponse:
    outline_layers.remove_layer(user_of(request), get_object_or_404(OutlineLayer, pk=pk).pk)
    messages.success(request, _("The outlines were removed. The register is unchanged."))
    return redirect("outline-list")


@requires(Capability.EDIT)
def go_on(request: HttpRequest) -> HttpResponse:
    if pk := outline_matches.next_waiting(_asked(request, "after")):
        return redirect("outline-match", pk)
    return redirect("outline-list")


@requires(Capability.EDIT)
def match(request: HttpRequest, pk: int) -> HttpResponse:
    building = get_object_or_404(Building.objects.active(), pk=pk)
    form = DecisionForm(request.POST or None)
    if form.is_valid():
        with problems_on(form):
            _decide(request, building, form.cleaned_data["version"], form.cleaned_data["outline"] or 0)
            following = outline_matches.next_waiting(pk)
            onward = reverse("outline-match", args=[following]) if following else reverse("outline-list")
            return redirect(f"{onward}?previous={pk}")
    (proposal,) = outline_matches.proposals_for(Building.objects.filter(pk=pk))
    wanted = proposal.option(
        form.cleaned_data.get("outline") if form.is_bound else _asked(request, "outline")
    )
    context = {
        "building": building,
        "proposal": proposal,
        "form": form,
        "chosen": wanted or (None if proposal.needs_a_choice else proposal.best),
        "map": outline_map(proposal, wanted),
        "headings": [FIELDS[name].label for name in COMPARED],
        "registered": facts_of(proposal.building),
        "decision": OutlineMatch.objects.filter(pk=pk).first(),
        "previous": _asked(request, "previous"),
        "waiting_count": outline_matches.waiting().count(),
    }
    return render(request, "outlines/match.html", context)


def _decide(request: HttpRequest, building: Building, version: int, outline_id: int) -> None:
    if "reject" in request.POST:
        outline_matches.reject(user_of(request), building.pk, version)
        messages.success(request, _("“%(name)s” stays without an outline.") % {"name": building})
        return
    # Each outline has its own box, so that a tick for one never vouches for another.
    is_checked = outline_id in ids_in(request.POST.getlist("checked"))
    outline_matches.confirm(user_of(request), Choice(building.pk, version, outline_id), is_checked)
    messages.success(request, _("The outline of “%(name)s” was confirmed.") % {"name": building})


@requires(Capability.EDIT)
@require_POST
def undo(request: HttpRequest, pk: int) -> HttpResponse:
    outline_matches.undo(user_of(request), get_object_or_404(Building.objects.active(), pk=pk).pk)
    messages.success(request, _("The decision on the outline was undone."))
    return redirect("outline-match", pk)


@requires(Capability.EDIT)
def clear_matches(request: HttpRequest) -> HttpResponse:
    if request.method == "POST":
        ticked = (ids_in(text.split("-")) for text in request.POST.getlist("match"))
        choices = [Choice(*numbers) for numbers in ticked if len(numbers) == len(Choice._fields)]
        count = len(outline_matches.confirm_clear(user_of(request), choices))
        messages.success(request, _("Outlines confirmed: %(count)s.") % {"count": count})
        if passed_over := len(choices) - count:
            warning = _("Left for you to check one by one, having changed meanwhile: %(count)s.")
            messages.warning(request, warning % {"count": passed_over})
        after = ids_in(request.POST.getlist("after"))
        return redirect(f"{reverse('outline-clear')}?after={after[0]}" if after else "outline-list")
    proposals, rest = outline_matches.clear_proposals(_asked(request, "after"))
    cards = [(proposal, outline_map(proposal)) for proposal in proposals]
    return render(request, "outlines/clear.html", {"cards": cards, "rest": rest})


def _panel(request: HttpRequest, building: Building) -> dict[str, Any] | None:
    decision = related_or_none(building, "outline_match")
    may_edit = can(user_of(request), Capability.EDIT) and not building.archived
    lacks_outline = building.geometry is None or building.geometry.geom_type == "Point"  # spares a query
    if decision or (may_edit and lacks_outline and outline_matches.waiting().filter(pk=building.pk).exists()):
        return {"decision": decision, "may_edit": may_edit}
    return None


nav_items = [
    NavItem(translatable("Match outlines"), "outline-list", Capability.READ, NavGroup.DATA, order=30)
]
building_panels = [
    BuildingPanel(
        "outline-match", translatable("Match outlines"), "outlines/panel.html", _panel, Capability.READ, 45
    )
]
