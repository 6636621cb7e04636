"""Probability of failure against depth, for a lognormal depth coefficient and lognormal resistances."""

import math
from collections.abc import Callable, Mapping

import numpy as np

from core.arrays import Floats

ANY_MODE = "any"
# Collapse in 2011 (Suppasri et al. 2013): the mean and the deviation of ln h.
OBSERVED_2011 = {
    "rc_1": (1.6578, 0.8948),
    "rc_2": (1.7814, 0.7196),
    "rc_3": (2.3491, 0.7898),
    "steel": (1.4575, 0.8938),
}
_COEFFICIENT_POINTS = 121


def observed_probability(kind: str, depth_m: float) -> float:
    mean, deviation = OBSERVED_2011[kind]
    return 0.5 * math.erfc((mean - math.log(depth_m)) / (deviation * math.sqrt(2))) if depth_m > 0 else 0.0


def failure_probabilities(
    demand: Callable[[float], Mapping[str, Floats]],
    *,
    coefficient: float,
    coefficient_deviation: float,
    resistance_factor: float,
    resistance_deviation: float,
    samples: int,
    seed: int,
) -> dict[str, Floats]:
    """Monte Carlo, for each mode and for any of them.

    `demand(a)` gives each mode's greatest load ÷ resistance on the way up to each depth. It is smooth in a,
    so it is tabulated once and interpolated for the samples.
    All modes share a sample's a, and each draws its own resistance.
    """
    random = np.random.default_rng(seed)
    coefficients = coefficient * np.exp(coefficient_deviation * random.standard_normal(samples))
    grid = np.unique(np.geomspace(coefficients.min(), coefficients.max(), _COEFFICIENT_POINTS))
    demands = [demand(float(a)) for a in grid]
    depth_count = len(next(iter(demands[0].values())))
    failed_any = np.zeros((depth_count, samples), dtype=bool)
    probabilities = {}
    for mode in demands[0]:
        strengths = resistance_factor * np.exp(resistance_deviation * random.standard_normal(samples))
        by_depth = np.stack([each[mode] for each in demands], axis=1)
        finite = np.minimum(by_depth, 1e12)  # a floating building's demand is infinite
        failed = np.array([np.interp(coefficients, grid, row) > strengths for row in finite])
        failed_any |= failed
        probabilities[mode] = failed.mean(axis=1)
    return probabilities | {ANY_MODE: failed_any.mean(axis=1)}
