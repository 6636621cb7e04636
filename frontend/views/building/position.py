"""A building over the cells that set its depth, and the correction of its position or outline."""

from typing import Any

from django.contrib import messages
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render

from assessments.explain.primary_site import depth_source, show_depth
from assessments.records.access import known
from assessments.records.assessment import Record
from buildings.models import Building
from buildings.services.register import update_building
from core.access import Capability, can, requires, user_of
from core.i18n import gettext as _
from core.i18n import translatable
from frontend.forms.position import PositionForm, shape_of
from frontend.forms.versioned import posted, saving
from frontend.layout.extensions import BuildingPanel
from frontend.views.building.site_plan import SitePlan
from frontend.views.common.maps import render_map, scenario_query
from hazard.drawing.classes import DEPTH_CLASSES
from hazard.layers.positions import ROUNDING_M
from hazard.services.city import city_bounds
from hazard.services.sites import active_scenarios
from register.queries.buildings import register_rows

CELLS_LISTED = 40


def _plan_context(building: Any) -> dict[str, Any]:
    """Of the current result only: an older one may rest on another position or another map."""
    record: Record = building.standing.assessment.typed_record
    site, shape = record["site"], shape_of(building)
    if shape is None or not site["scenarios"]:
        return {}
    from_map = site["source"] == "map"
    sample = max(
        site["scenarios"],
        key=lambda one: (one["scenario_id"] == site["scenario_id"], one["depth_lower_m"] or 0),
    )
    radius_m = 0 if sample["reach"] == "footprint" else record["rules"]["search_radius_m"]
    if sample["reach"] == "near_rounded_point":
        radius_m += ROUNDING_M
    plan = SitePlan(shape, known(sample["scenario_id"]), site["cell"] if from_map else None, radius_m)
    reached, colours = plan.within_reach(), {cell.colour for cell in plan.cells}
    return {
        "plan": plan,
        "scenario": sample["scenario"],
        "radius_m": radius_m,
        "depth": site["source"] and show_depth(site),
        "source": depth_source(site),
        "from_map": from_map,
        "governing": [cell for cell in reached if cell.governs][:1],
        "reached": reached[:CELLS_LISTED],
        "more": max(len(reached) - CELLS_LISTED, 0),
        "depth_classes": [one for one in DEPTH_CLASSES[::-1] if one.colour in colours],
    }


@requires(Capability.READ)
def building_cells(request: HttpRequest, pk: int) -> HttpResponse:
    """Fetched once the building's page is shown, because reading the map would hold that page up."""
    building: Any = get_object_or_404(register_rows().select_related("standing__assessment"), pk=pk)
    context = {} if building.stale else _plan_context(building)
    return render(request, "building_map/cells.html", {"building": building, **context})


@requires(Capability.EDIT)
def building_position(request: HttpRequest, pk: int) -> HttpResponse:
    building = get_object_or_404(Building, pk=pk)
    form = PositionForm(posted(request), building)
    if form.is_valid():
        with saving(form):
            given = form.cleaned_data
            saved = update_building(user_of(request), pk, given["version"], form.values(), given["reason"])
            if saved.version == building.version:
                messages.info(request, _("The position is as it was, so nothing was saved."))
            else:
                messages.success(request, _("The position was saved. The building is being judged again."))
            return redirect("building-detail", pk)
    scenarios = active_scenarios()
    bounds = building.geometry.extent if building.geometry else city_bounds()
    context = {"building": building, "form": form, "scenario_query": scenario_query(scenarios)}
    bounds = bounds or next((scenario.bounds for scenario in scenarios), None)
    return render_map(request, "building_map/editor.html", context, bounds)


def _panel(request: HttpRequest, building: Building) -> dict[str, Any]:
    place = f"{building.longitude:.7f},{building.latitude:.7f}" if building.geometry else ""
    return {"may_edit": can(request.user, Capability.EDIT), "place": place}


building_panels = [
    BuildingPanel(
        "position", translatable("Position and depth"), "building_map/panel.html", _panel, Capability.READ, 45
    )
]
