"""The depth classes and colours of Japanese hazard maps, and how much of a map falls in each."""

from __future__ import annotations

from typing import Any, NamedTuple

import numpy as np
import shapely
from numpy.typing import NDArray

from core.i18n import translatable
from hazard.layers.frames import metres_per_degree
from hazard.layers.grid import GridLayer
from hazard.layers.hazard_map import HazardMap, Layer
from hazard.layers.quantities import BLANK, CENTIMETRES, DEPTH_LOWER, OPEN, Quantity


class DepthClass(NamedTuple):
    code: str
    label: str
    colour: str


# In order of severity. A value's class is its place here, counted from 1; 0 is blank.
DEPTH_CLASSES = (
    DepthClass("dry", translatable("Dry (0 m)"), "#E8EEF0"),
    DepthClass("unreadable", translatable("Unreadable", "depth class"), "#9AA0A6"),
    DepthClass("under-05", translatable("Under 0.5 m"), "#F7F5A9"),
    DepthClass("under-3", translatable("0.5 to 3 m"), "#FFD8C0"),
    DepthClass("under-5", translatable("3 to 5 m"), "#FFB7B7"),
    DepthClass("under-10", translatable("5 to 10 m"), "#FF9191"),
    DepthClass("under-20", translatable("10 to 20 m"), "#F285C9"),
    DepthClass("over-20", translatable("20 m or more"), "#DC7ADC"),
)
DRY, UNREADABLE = 1, 2
_BREAKS_CM = (1, 50, 300, 500, 1000, 2000)
_CLASS_OF_CM = np.array([DRY, *range(3, 9)], dtype=np.uint8)[np.digitize(np.arange(OPEN + 1), _BREAKS_CM)]
_SQUARE_METRES_A_HECTARE = 10_000


def classes_of(layer: Layer, quantity: Quantity) -> NDArray[np.uint8]:
    """A source's own class is drawn as just under its upper bound, and an open one as its lower bound."""
    shown = upper = layer.bands[quantity]
    if quantity == Quantity.DEPTH and DEPTH_LOWER in layer.bands:
        lower = layer.bands[DEPTH_LOWER]
        shown = np.where(upper == OPEN, lower, np.where(lower < upper, np.maximum(upper - 1, 1), upper))
    classes = _CLASS_OF_CM[shown]
    classes[(upper == OPEN) & (shown == 0)] = UNREADABLE
    classes[upper == BLANK] = 0
    return classes


def summary_of(hazard_map: HazardMap) -> dict[str, Any]:
    layer, quantity = hazard_map.main_layer, hazard_map.main_quantity
    classes, values = classes_of(layer, quantity), layer.bands[quantity]
    numbers = range(1, len(DEPTH_CLASSES) + 1)
    if isinstance(layer, GridLayer):
        areas_m2 = [
            np.count_nonzero(classes == number) * np.prod(layer.grid.cell_size_m) for number in numbers
        ]
    else:
        each_m2 = shapely.area(layer.polygons) * np.prod(
            metres_per_degree(shapely.bounds(layer.polygons)[:, 1]), axis=0
        )
        areas_m2 = [each_m2[classes == number].sum() for number in numbers]
    greatest = int(values.max(where=values != OPEN, initial=BLANK))
    return {
        "quantity": quantity.value,
        "quantities": [held.value for held in Quantity if hazard_map.layer_of(held)],
        "hectares": {
            depth_class.code: float(area_m2) / _SQUARE_METRES_A_HECTARE
            for depth_class, area_m2 in zip(DEPTH_CLASSES, areas_m2, strict=True)
        },
        "greatest_m": None if greatest == BLANK else greatest / CENTIMETRES,
        "has_open_class": bool((values == OPEN).any()),
        "cells": int(np.count_nonzero(classes)) if isinstance(layer, GridLayer) else 0,
        "polygons": 0 if isinstance(layer, GridLayer) else len(classes),
    }
