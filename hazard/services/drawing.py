"""Stored maps for the eye: web tiles, the cells around a building, and the depth under a click."""

from __future__ import annotations

import math
from collections.abc import Sequence
from typing import Any

import numpy as np
import shapely
from django.shortcuts import get_object_or_404

from core.arrays import Bounds
from core.models import CitySettings
from hazard.drawing import preview
from hazard.drawing.canvas import Canvas
from hazard.drawing.classes import DEPTH_CLASSES, classes_of
from hazard.layers.geometry import SiteShapes, extent_of
from hazard.layers.grid import GridLayer
from hazard.layers.quantities import DEPTH_LOWER, Quantity, from_stored
from hazard.models import Scenario
from hazard.sampling.sampler import mapped_values
from hazard.sampling.samples import Reach
from hazard.services import city, sites, storage

MAX_CELLS_NEAR = 10_000


def web_tile(z: int, x: int, y: int, scenario_ids: Sequence[int] | None = None) -> bytes:
    """A PNG of 256 pixels with the greatest depth among the scenarios, by default the active ones."""
    canvas = Canvas.of_tile(z, x, y)
    for scenario in (
        sites.active_scenarios() if scenario_ids is None else Scenario.objects.filter(pk__in=scenario_ids)
    ):
        canvas.draw_map(storage.load_map(scenario, np.array([canvas.bounds])))
    return canvas.png()


def overview(scenario: Scenario) -> bytes:
    """A PNG of the map over today's buildings."""
    buildings, radius_m = SiteShapes(city.every_site()), CitySettings.current().search_radius_m
    view = preview.view_of(scenario.bounds, extent_of(buildings.geometries))
    hazard_map = storage.load_map(scenario, np.array([view.bounds]), radius_m)
    return preview.picture_of_map(
        hazard_map, buildings, mapped_values(hazard_map, buildings, radius_m).reach != Reach.NONE
    )


def cells_near(scenario_id: int, bounds: Bounds) -> dict[str, Any]:
    """GeoJSON of the cells that have a value, or of the polygons cut to the bounds, in a small area."""
    window = SiteShapes(np.array([shapely.box(*bounds)]))
    hazard_map = storage.load_map(get_object_or_404(Scenario, pk=scenario_id), window.boxes)
    layer, quantity = hazard_map.main_layer, hazard_map.main_quantity
    classes = classes_of(layer, quantity)
    reached = [
        np.empty(0, dtype=np.int64),
        *(piece for _, piece in layer.overlapping(window, window.is_located)),
    ]
    pieces = np.unique(np.concatenate(reached))
    pieces = pieces[classes[pieces] > 0][:MAX_CELLS_NEAR]
    shapes = layer.shapes(pieces)
    if not isinstance(layer, GridLayer):
        shapes = shapely.intersection(shapes, window.geometries[0])
    upper = from_stored(layer.bands[quantity][pieces], quantity).tolist()
    lower = from_stored(layer.bands.get(DEPTH_LOWER, layer.bands[quantity])[pieces], quantity).tolist()
    features = [
        {
            "type": "Feature",
            "geometry": shape.__geo_interface__,
            "properties": {
                "depth_m": _finite(high),
                "depth_lower_m": _finite(low),
                "colour": DEPTH_CLASSES[number - 1].colour,
            },
        }
        for shape, high, low, number in zip(shapes, upper, lower, classes[pieces], strict=True)
    ]
    return {"type": "FeatureCollection", "features": features, "is_water_level": quantity != Quantity.DEPTH}


def depth_at(
    longitude: float, latitude: float, scenario_ids: Sequence[int] | None = None
) -> list[dict[str, Any]]:
    """What each scenario, by default each active one, says of exactly this spot.

    An open top class has only `depth_lower_m`.
    """
    spot = np.array([shapely.Point(longitude, latitude)])
    samples = (
        sites.sample_active(spot, 0)
        if scenario_ids is None
        else sites.sample_scenarios(scenario_ids, spot, 0)
    )
    fields = ("depth_m", "depth_lower_m", "water_level_m", "velocity_m_s", "arrival_min")
    return [
        {"scenario": found.scenario, "scenario_id": found.scenario_id}
        | {name: _finite(getattr(found, name).item()) for name in fields}
        for found in samples
    ]


def _finite(value: float) -> float | None:
    return value if math.isfinite(value) else None
