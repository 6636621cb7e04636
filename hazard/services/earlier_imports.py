"""What an import would doubt in a map that release 0.2.0 stored, told from the stored values alone."""

from __future__ import annotations

from collections.abc import Iterator
from typing import Any

import numpy as np

from core.japanese.ranks import is_rank_heading
from hazard.layers.confirmations import Confirmation
from hazard.layers.hazard_map import HazardMap, Layer
from hazard.layers.options import MAIN_QUANTITIES, BlankIsDry
from hazard.layers.polygons import PolygonLayer
from hazard.layers.quantities import CENTIMETRES, DEPTH_LOWER, OPEN, Quantity
from hazard.readers.headings import unit_of
from hazard.readers.plausibility import SHALLOWEST_MAP_M, WholeNumbers
from hazard.sampling.doubts import shapes_without_depth

# How the stored warnings of a map with gaps begin.
_GAP_WARNINGS = (
    "Rows left out because",
    "Features left out because",
    "This layer was left out",
    "No two cells touch",
    "About %(percent)s%% of the cells touch no other",
)


def doubts_of(
    hazard_map: HazardMap, detected: list[dict[str, Any]], warnings: list[dict[str, Any]]
) -> list[str]:
    doubts: set[Confirmation] = set()
    for layer, found in zip(hazard_map.layers, detected, strict=True):
        doubts.update(_doubts_of_values(layer, found))
        is_shapes = isinstance(layer, PolygonLayer) and not found["cell_size_m"]
        if layer is hazard_map.main_layer and is_shapes and shapes_without_depth(layer.bands).any():
            doubts.add(Confirmation.EMPTY_SHAPES)
    has_gaps = any(warning["message"]["text"].startswith(_GAP_WARNINGS) for warning in warnings)
    if has_gaps and hazard_map.blank_is_dry != BlankIsDry.NOWHERE:
        doubts.add(Confirmation.COMPLETE)
    return [each.value for each in Confirmation if each in doubts]


def _doubts_of_values(layer: Layer, found: dict[str, Any]) -> Iterator[Confirmation]:
    for name in layer.bands.keys() & MAIN_QUANTITIES:
        band, heading = layer.bands[name], found["columns"].get(name, "")
        is_wet = (band > 0) & (band != OPEN)
        if found["units"] != "m" and 0 < band.max(where=is_wet, initial=0) <= SHALLOWEST_MAP_M * CENTIMETRES:
            yield Confirmation.SHALLOW
        if name == Quantity.DEPTH and DEPTH_LOWER in layer.bands:
            is_wet &= band == layer.bands[DEPTH_LOWER]
        numbers = WholeNumbers()
        for part in np.array_split(band[is_wet], len(band) // 1_000_000 + 1):
            numbers.add(part / CENTIMETRES)
        if (is_rank_heading(heading) and numbers.kinds) or (
            unit_of(heading) != "m" and numbers.look_like_ranks()
        ):
            yield Confirmation.METRES
