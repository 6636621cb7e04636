"""A map or shore lines drawn over the buildings, by which a person sees whether they were read rightly."""

from __future__ import annotations

import numpy as np

from core.arrays import Bools, Bounds, Objects
from hazard.drawing.canvas import SITE, SITE_WITHOUT_VALUE, Canvas
from hazard.layers.frames import gap_m, padded
from hazard.layers.geometry import SiteShapes, extent_of
from hazard.layers.hazard_map import HazardMap

WIDTH, HEIGHT = 900, 560
_SURROUNDINGS = 0.5  # of the buildings' extent, on each side
_LEAST_SURROUNDINGS_M = 500.0


def view_of(bounds: Bounds, buildings: Bounds | None) -> Canvas:
    """The buildings and the map around them; or both whole, if they do not meet."""
    if buildings:
        if gap_m(bounds, buildings) == 0:
            diagonal_m = gap_m((*buildings[:2], *buildings[:2]), (*buildings[2:], *buildings[2:]))
            west, south, east, north = padded(
                buildings, max(_SURROUNDINGS * diagonal_m, _LEAST_SURROUNDINGS_M)
            )
            bounds = (
                max(bounds[0], west),
                max(bounds[1], south),
                min(bounds[2], east),
                min(bounds[3], north),
            )
        both = np.array([bounds, buildings])
        bounds = (*both[:, :2].min(axis=0), *both[:, 2:].max(axis=0))
    return Canvas.around(bounds, WIDTH, HEIGHT)


def picture_of_map(hazard_map: HazardMap, sites: SiteShapes, has_value: Bools) -> bytes:
    canvas = view_of(hazard_map.bounds, extent_of(sites.geometries))
    canvas.draw_map(hazard_map)
    canvas.draw_sites(sites.boxes[has_value], SITE, len(sites))
    canvas.draw_sites(sites.boxes[~has_value], SITE_WITHOUT_VALUE, len(sites))
    return canvas.png()


def picture_of_lines(lines: Objects, bounds: Bounds, sites: SiteShapes) -> bytes:
    canvas = view_of(bounds, extent_of(sites.geometries))
    canvas.draw_lines(lines)
    canvas.draw_sites(sites.boxes, SITE, len(sites))
    return canvas.png()
