"""Picks the points that are stored for a chart, out of the many depths at which a check is made."""

import numpy as np

from core.arrays import Floats, Ints

CHART_STEPS_PER_M = 10


def position_of(depths_m: Floats, depth_m: float) -> int:
    """The last of the rising depths that is no deeper than this one."""
    return int(depths_m.searchsorted(depth_m, side="right")) - 1


def chart_positions(depths_m: Floats, depth_m: float) -> Ints:
    """Every 0.1 m, and the design depth."""
    steps_m = np.arange(int(depths_m[-1] * CHART_STEPS_PER_M) + 1) / CHART_STEPS_PER_M
    return np.unique(depths_m.searchsorted([*steps_m, depth_m], side="right") - 1)
