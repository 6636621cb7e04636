"""Positions that were rounded so far that they do not say where a building stands."""

from __future__ import annotations

import numpy as np
import shapely

from core.arrays import Bools, Floats, Objects

# In degrees, from fine to coarse: whole seconds, three decimals, two decimals, whole minutes.
_STEPS = (1 / 3600, 0.001, 0.01, 1 / 60)
_COARSE_STEP = 0.01
# Minutes that were turned into degrees keep five decimals or more. Decimals are exact but for float noise.
_TOLERANCES = (5.1e-7, 1e-9, 1e-9, 5.1e-6)


def too_coarse(geometries: Objects) -> Bools:
    """The points that are rounded to two decimals or to whole minutes."""
    return np.asarray(_rounding_steps(geometries) >= _COARSE_STEP)


def _rounding_steps(geometries: Objects) -> Floats:
    """The coarsest step of which both coordinates of a point are multiples; 0 for any other geometry."""
    boxes = shapely.bounds(np.asarray(geometries, dtype=object)).reshape(-1, 4)
    coordinates = np.where(boxes[:, :2] == boxes[:, 2:], boxes[:, :2], np.nan)
    steps = np.zeros(len(boxes))
    for step, tolerance in zip(_STEPS, _TOLERANCES, strict=True):
        steps[(np.abs(coordinates - np.round(coordinates / step) * step) <= tolerance).all(axis=1)] = step
    return steps
