"""What every page with a map needs: the buildings that its query selects, and the settings of the script."""

from collections.abc import Sequence
from typing import Any

from django import forms
from django.contrib.gis.geos import Polygon
from django.db.models import Count, F, Max, Min, Q, QuerySet
from django.http import HttpRequest, HttpResponse, QueryDict
from django.shortcuts import get_object_or_404, render
from django.urls import reverse
from django.utils.http import urlencode

from assessments.engine.status import Status
from assessments.reports.calculation import REQUIREMENT_LABELS
from buildings.models import Building
from core.arrays import Bounds
from core.errors import InputError
from core.i18n import Message, translatable
from core.i18n import gettext as _
from core.models import CitySettings
from core.web.csp import allow_tiles_from
from frontend.templatetags.ui import STATUS_SHAPES
from hazard.drawing.classes import DEPTH_CLASSES
from hazard.models import Scenario
from register.exports.map_tiles import DETAIL_ZOOM, GRAVEST_FIRST, PENDING, rank_of
from register.models import Comparison
from register.queries.buildings import CoordinatesField, RegisterFilter, register_rows
from register.services.comparisons import PARTS, changes_of

RESULTS = dict([("overall", translatable("Overall result")), *REQUIREMENT_LABELS.items()])
SHAPES: dict[str, tuple[str, str]] = {
    **{str(status): shape for status, shape in STATUS_SHAPES.items()},
    PENDING: ("M1 1h14l-4 7 4 7H1l4-7z", "M6 4h4M6 12h4"),
}
DEPTH_ZOOMS = (8, 17)  # further out, one tile would read a whole region's cells
MOST_SCENARIOS = 50


class MapQuery(forms.Form):
    """The register's filters, or the changes of a comparison; which result marks them; and where to look."""

    show = forms.ChoiceField(choices=RESULTS, required=False)
    comparison = forms.IntegerField(required=False)
    part = forms.ChoiceField(choices=[(part, part) for part in PARTS], required=False)
    area = CoordinatesField(count=4, required=False)

    def __init__(self, query: QueryDict) -> None:
        super().__init__(query)
        self.filter = RegisterFilter(query, register_rows())
        if not (self.is_valid() and self.filter.is_valid()):
            names = ", ".join([*self.errors, *self.filter.errors])
            raise InputError(Message("These conditions of the map could not be read: %(names)s", names=names))

    def ranked(self) -> QuerySet[Building]:
        """Each with the `rank` of its mark, and the `shown_depth_m` that the mark rests on."""
        rows: QuerySet[Building] = self.filter.qs
        if area := self.cleaned_data["area"]:
            rows = rows.filter(geometry__intersects=Polygon.from_bbox(area))
        if self.cleaned_data["comparison"] is None:
            rank = rank_of(f"standing__{self.cleaned_data['show'] or 'overall'}", pending=Q(stale=True))
            return rows.annotate(rank=rank, shown_depth_m=F("standing__depth_m"))
        comparison = get_object_or_404(Comparison, pk=self.cleaned_data["comparison"])
        changes = changes_of(comparison, self.cleaned_data["part"] or "all")
        return rows.filter(result_changes__in=changes.values("pk")).annotate(
            rank=rank_of("result_changes__overall_after"), shown_depth_m=F("result_changes__depth_m_after")
        )


class SpotQuery(MapQuery):
    at = CoordinatesField(count=2)


def extent_of(rows: QuerySet[Building]) -> tuple[Bounds | None, int, int]:
    """Where the buildings are, how many there are, and how many of them have no position."""
    found = rows.aggregate(
        west=Min("longitude"),
        south=Min("latitude"),
        east=Max("longitude"),
        north=Max("latitude"),
        count=Count("pk"),
        located=Count("longitude"),
    )
    bounds = (found["west"], found["south"], found["east"], found["north"])
    return bounds if found["located"] else None, found["count"], found["count"] - found["located"]


def mark_of(rank: int) -> dict[str, str]:
    code = GRAVEST_FIRST[rank]
    label = _("Waiting for judgement") if code == PENDING else Status(code).label
    return {"code": str(code), "label": label, "shape": SHAPES[code][0], "sign": SHAPES[code][1]}


def scenario_query(scenarios: Sequence[Scenario]) -> str:
    """Names maps by their content, which never changes, so that a browser may keep their tiles."""
    return urlencode({"map": [scenario.fingerprint for scenario in scenarios]}, doseq=True)


def scenarios_in(query: QueryDict) -> QuerySet[Scenario]:
    return Scenario.objects.filter(fingerprint__in=query.getlist("map")[:MOST_SCENARIOS]).order_by("pk")


def _tile_url(name: str) -> str:
    return reverse(name, args=(0, 0, 0)).replace("/0/0/0", "/{z}/{x}/{y}")


def render_map(
    request: HttpRequest, template: str, context: dict[str, Any], bounds: Bounds | None, query: str = ""
) -> HttpResponse:
    """A page that includes map/canvas.html, opens on these bounds, and marks what the query selects."""
    city = CitySettings.current()
    marks = [mark_of(rank) for rank in range(len(GRAVEST_FIRST))]
    settings = {
        "bounds": bounds,
        "query": query,
        "marks": marks,
        "detailZoom": DETAIL_ZOOM,
        "depthZooms": DEPTH_ZOOMS,
        "baseMap": city.base_map_url,
        "urls": {
            "buildings": _tile_url("map-building-tile"),
            "depths": _tile_url("map-depth-tile"),
            "spot": reverse("map-spot"),
            "inView": reverse("map-in-view"),
        },
        "locale": {
            "Map.Title": _("Map. The arrow keys move it, + and − zoom, and Enter acts on the centre."),
            "NavigationControl.ZoomIn": _("Zoom in"),
            "NavigationControl.ZoomOut": _("Zoom out"),
            "Popup.Close": _("Close the details"),
            "CooperativeGesturesHandler.WindowsHelpText": _("Hold Ctrl and scroll to zoom"),
            "CooperativeGesturesHandler.MacHelpText": _("Hold ⌘ and scroll to zoom"),
            "CooperativeGesturesHandler.MobileHelpText": _("Move the map with two fingers"),
        },
    }
    shared = {
        "map_settings": settings,
        "marks": marks,
        "depth_classes": DEPTH_CLASSES[::-1],
        "attribution": city.base_map_attribution if city.base_map_url else "",
    }
    return allow_tiles_from(render(request, template, context | shared), city.base_map_url)
