"""Water passes through every depth below the design depth, so a check is followed all the way up."""

from __future__ import annotations

import math
from collections.abc import Iterable
from typing import Any

import numpy as np

from core.arrays import Floats, Ints

SEARCH_DEPTH_M = 15.0
CM_PER_M = 100
FIRST_WETTING_M = 1e-6
CHART_POINTS = 50
CHART_STEPS_PER_M = 10
CHART_HEADROOM = 1.3  # charts run this far past the design and limit depths


def rising_depths(end_m: float, corners_m: Iterable[float] = (), jumps_m: Iterable[float] = ()) -> Floats:
    """Each whole centimetre in (0, end], each corner of a curve exactly, and both sides of each jump."""
    jumps = [level for level in jumps_m if 0 < level <= end_m]
    exact = [FIRST_WETTING_M, end_m, *corners_m, *jumps, *(math.nextafter(z, math.inf) for z in jumps)]
    centimetres = np.arange(1, math.ceil(end_m * CM_PER_M) + 1) / CM_PER_M
    depths = np.sort(np.concatenate([centimetres, exact]), kind="stable")
    return depths[(depths > 0) & (depths <= end_m)]


def position_of(depths_m: Floats, depth_m: float) -> int:
    """The last of the rising depths that is no deeper than this one."""
    return int(depths_m.searchsorted(depth_m, side="right")) - 1


def safety_ratio(resistance: Floats | float, load: Floats) -> Floats:
    """Resistance ÷ load: 0 with no resistance, else infinite with no load."""
    with np.errstate(divide="ignore", invalid="ignore", over="ignore"):
        ratio = resistance / np.abs(np.maximum(load, 0.0))  # abs, since −0.0 would give −∞
    powerless = np.less_equal(resistance, 0)
    return np.where(powerless, 0.0, ratio) if powerless.any() else ratio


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


def least_by(key: str, tie: str, entries: Iterable[dict[str, Any]]) -> dict[str, Any] | None:
    """The entry with the least stored value under `key`, or None if all are unbounded."""
    bounded = (entry for entry in entries if entry[key] is not None)
    return min(bounded, key=lambda e: (e[key], math.inf if e[tie] is None else e[tie]), default=None)


def chart_positions(depths_m: Floats, design_m: float, limit_m: float | None, corners_m: Floats) -> Ints:
    """The few of the depths that a chart needs, with both sides of each corner."""
    end_m = min(max(CHART_HEADROOM * max(design_m, limit_m or 0.0), 1.0), depths_m[-1])
    evenly = np.linspace(0, end_m, CHART_POINTS)
    wanted = np.concatenate([evenly, [design_m, limit_m or 0.0], corners_m, np.nextafter(corners_m, np.inf)])
    return np.union1d([1], depths_m.searchsorted(wanted[wanted <= end_m]))


def stepped_positions(depths_m: Floats, depth_m: float) -> Ints:
    """For a chart of all the depths searched: every 0.1 m, and the design depth."""
    steps_m = np.arange(int(depths_m[-1] * CHART_STEPS_PER_M) + 1) / CHART_STEPS_PER_M
    return np.unique(depths_m.searchsorted([*steps_m, depth_m], side="right") - 1)


def listed(values: Floats) -> list[float]:
    """A chart's values, short enough to store."""
    return list(values.round(3).tolist())
