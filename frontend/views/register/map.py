"""The city's map, its tiles, and the pieces of page that its script fetches."""

import hashlib
from functools import lru_cache
from typing import Any, cast

from django.contrib.postgres.aggregates import ArrayAgg
from django.db.models import Count, Func, QuerySet
from django.http import Http404, HttpRequest, HttpResponse, QueryDict
from django.shortcuts import render
from django.utils.cache import get_conditional_response

from assessments.explain.primary_site import show_depth
from assessments.records.screening import Water
from assessments.screening import RULE_VERSION
from buildings.models import Building
from core.access import Capability, can, requires
from core.i18n import gettext as _
from core.i18n import translatable
from frontend.forms.register import RegisterFilters
from frontend.layout.extensions import NavGroup, NavItem
from frontend.views.common.maps import (
    DEPTH_ZOOMS,
    RESULTS,
    MapQuery,
    SpotQuery,
    extent_of,
    mark_of,
    render_map,
    scenario_query,
    scenarios_in,
)
from hazard.models import Scenario
from hazard.services import drawing
from hazard.services.city import city_bounds
from register.exports.files import DESIGNATION_LABELS
from register.exports.map_tiles import DETAIL_ZOOM, Spots, tile_of_spots, vector_tile
from register.models import RegisterStamp
from register.queries.cache import FigureCache

ROWS_IN_VIEW = 15
ROWS_AT_A_SPOT = 4
TILES_KEPT = 1024  # of each kind, in each web process
# Up to here a tile covers much of a city, so all of them are cut from one reading of the register.
LAST_OVERVIEW_ZOOM = 14
_A_DAY_S = 24 * 60 * 60
_city_spots = FigureCache(most=8)


@requires(Capability.READ)
def city_map(request: HttpRequest) -> HttpResponse:
    filters = RegisterFilters(request.GET)
    bounds, count, unplaced = extent_of(filters.rows())
    scenarios = list(Scenario.objects.filter(archived=False).order_by("-is_active", "pk"))
    active = [scenario for scenario in scenarios if scenario.is_active]
    choices = [("active", _("All maps in use (the deepest)"), scenario_query(active))] if active else []
    choices += [
        (
            str(one.pk),
            one.name if one.is_active else _("%(name)s (not in use)") % {"name": one.name},
            scenario_query([one]),
        )
        for one in scenarios
    ]
    bounds = bounds or city_bounds() or next((scenario.bounds for scenario in scenarios), None)
    context = {
        "filters": filters,
        "count": count,
        "unplaced": unplaced,
        "is_empty": bounds is None,
        "may_import": can(request.user, Capability.IMPORT),
        "results": RESULTS,
        "scenario_choices": [*choices, ("none", _("No inundation layer"), "")],
    }
    return render_map(request, "map/city.html", context, bounds, filters.query_string)


def _require_tile(z: int, x: int, y: int, zooms: tuple[int, int]) -> None:
    if not (zooms[0] <= z <= zooms[1] and max(x, y) < 2**z):
        raise Http404


@lru_cache(maxsize=TILES_KEPT)
def _building_tile(stamp: str, query: str, z: int, x: int, y: int) -> bytes:
    def ranked() -> QuerySet[Building]:
        return MapQuery(QueryDict(query)).ranked()

    if z > LAST_OVERVIEW_ZOOM:
        return vector_tile(ranked(), z, x, y)
    return tile_of_spots(_city_spots(query, lambda: Spots.of(ranked()), stamp), z, x, y)


@requires(Capability.READ)
def building_tile(request: HttpRequest, z: int, x: int, y: int) -> HttpResponse:
    _require_tile(z, x, y, (0, DETAIL_ZOOM))
    # Read before the buildings, so that a kept tile is never older than its stamp.
    stamp = RegisterStamp.current() + RULE_VERSION
    etag = f'"{hashlib.sha256(stamp.encode()).hexdigest()[:32]}"'
    response = get_conditional_response(request, etag) or HttpResponse(
        _building_tile(stamp, request.GET.urlencode(), z, x, y), "application/vnd.mapbox-vector-tile"
    )
    response["ETag"], response["Cache-Control"] = etag, "private, no-cache"
    return response


@lru_cache(maxsize=TILES_KEPT)
def _depth_tile(scenarios: tuple[tuple[int, str], ...], z: int, x: int, y: int) -> bytes:
    return drawing.web_tile(z, x, y, [pk for pk, _fingerprint in scenarios])


@requires(Capability.READ)
def depth_tile(request: HttpRequest, z: int, x: int, y: int) -> HttpResponse:
    _require_tile(z, x, y, DEPTH_ZOOMS)
    png = _depth_tile(tuple(scenarios_in(request.GET).values_list("pk", "fingerprint")), z, x, y)
    return HttpResponse(png, "image/png", headers={"Cache-Control": f"private, max-age={_A_DAY_S}"})


def _gravest(request: HttpRequest, query: MapQuery, most: int) -> dict[str, Any]:
    """How many buildings have each mark, and the gravest few."""
    ranked: Any = query.ranked()  # its annotations are unknown to the type checker
    some_ids = Func(ArrayAgg("pk"), template=f"(%(expressions)s)[1:{most}]")
    groups = list(ranked.order_by("rank").values_list("rank").annotate(count=Count("pk"), ids=some_ids))
    first_ids = [pk for _rank, _count, ids in groups for pk in ids][:most]
    first = list(ranked.filter(pk__in=first_ids).defer("geometry", "notes").order_by("rank", "pk"))
    total = sum(count for _rank, count, _ids in groups)
    listed = request.GET.copy()
    for name in (*query.fields, "map"):
        listed.pop(name, None)
    listed.setdefault("bbox", request.GET.get("area", ""))
    return {
        "counts": [(mark_of(rank), count) for rank, count, _ids in groups],
        "rows": [(one, mark_of(one.rank), DESIGNATION_LABELS[one.designation_state]) for one in first],
        "total": total,
        "more": total - len(first),
        "list_query": listed.urlencode(),
        "is_comparison": query.cleaned_data["comparison"] is not None,
    }


@requires(Capability.READ)
def in_view(request: HttpRequest) -> HttpResponse:
    return render(request, "map/in_view.html", _gravest(request, MapQuery(request.GET), ROWS_IN_VIEW))


@requires(Capability.READ)
def spot(request: HttpRequest) -> HttpResponse:
    """The depth at a point, and the buildings in a small area around it."""
    query = SpotQuery(request.GET)
    longitude, latitude = query.cleaned_data["at"]
    found = drawing.depth_at(
        longitude, latitude, list(scenarios_in(request.GET).values_list("pk", flat=True))
    )
    depths = [
        site | {"depth": site["depth_lower_m"] is not None and show_depth(cast(Water, site))}
        for site in found
    ]
    context = {"depths": depths, "position": f"{latitude:.6f}, {longitude:.6f}"}
    return render(request, "map/spot.html", context | _gravest(request, query, ROWS_AT_A_SPOT))


nav_items = [NavItem(translatable("Map", "page"), "map", Capability.READ, NavGroup.BUILDINGS, 20)]
