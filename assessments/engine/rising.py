"""Water passes through every depth below the design depth, so a check is followed all the way up."""

from __future__ import annotations

import math
from collections.abc import Iterable

import numpy as np

from core.arrays import Floats

SEARCH_DEPTH_M = 15.0
CM_PER_M = 100
FIRST_WETTING_M = 1e-6


def rising_depths(end_m: float, corners_m: Iterable[float] = (), jumps_m: Iterable[float] = ()) -> Floats:
    """Each whole centimetre in (0, end], each corner of a curve exactly, and both sides of each jump."""
    jumps = [level for level in jumps_m if 0 < level <= end_m]
    exact = [FIRST_WETTING_M, end_m, *corners_m, *jumps, *(math.nextafter(z, math.inf) for z in jumps)]
    centimetres = np.arange(1, math.ceil(end_m * CM_PER_M) + 1) / CM_PER_M
    depths = np.sort(np.concatenate([centimetres, exact]), kind="stable")
    return depths[(depths > 0) & (depths <= end_m)]


def safety_ratio(resistance: Floats | float, load: Floats) -> Floats:
    """Resistance ÷ load: 0 with no resistance, else infinite with no load."""
    with np.errstate(divide="ignore", invalid="ignore", over="ignore"):
        return np.where(np.less_equal(resistance, 0), 0.0, resistance / np.where(load > 0, load, 0.0))


def limit_depth_m(depths_m: Floats, ratios: Floats) -> float | None:
    """The greatest whole centimetre below the first failure, or None if nothing fails."""
    holds = ratios >= 1
    first = int(holds.argmin())
    if holds[first]:
        return None
    failure_m = float(depths_m[first])
    centimetres = round(failure_m * CM_PER_M)
    return max(centimetres - (centimetres / CM_PER_M >= failure_m), 0) / CM_PER_M


def worst_position(ratios: Floats) -> int:
    """Where the ratio is least. Of equals the last, which is the nearest to the design depth."""
    return len(ratios) - 1 - int(ratios[::-1].argmin())


def stored(ratio: float) -> float | None:
    """JSON has no infinity, so an unbounded ratio is null."""
    return None if ratio == math.inf else float(ratio)


def least(values: Iterable[float | None]) -> float | None:
    """The least of stored ratios or limit depths, where None is unbounded."""
    return min((value for value in values if value is not None), default=None)
