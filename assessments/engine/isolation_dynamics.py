"""One mass on the isolation layer, struck by the tsunami's front (Kobayashi, equations 5 to 7)."""

import math
from dataclasses import dataclass

import numpy as np

from assessments.engine.isolation import Layer
from core.arrays import Floats

FRONT_FACTOR = 1.5  # the front's load over the sustained load
RISE_SHARE = 0.75  # of the duration; the fall takes as long again
PAPER_DURATIONS_S = (0.1, 0.3, 0.5, 1.0, 2.0, 3.0, 4.0, 5.0, 7.0, 10.0, 20.0)
DURATIONS_S = np.unique(np.round([*np.geomspace(0.1, 20, 60), *PAPER_DURATIONS_S], 3))
PERIOD_RANGE_S = (0.1, 20.0)  # no isolated building lies outside, and the step count stays bounded
_STEPS_PER_PERIOD = 50
_LONGEST_STEP_S = 0.0125
_FREE_PERIODS = 1.5  # followed after the load has settled, so that the last swing is seen


@dataclass(frozen=True)
class Peaks:
    """The greatest response, by load and then by duration."""

    displacement_m: Floats
    shear_kn: Floats


def period_s(mass_t: float, stiffness_kn_m: float) -> float:
    return 2 * math.pi * math.sqrt(mass_t / stiffness_kn_m)


def can_integrate(layer: Layer, mass_t: float) -> bool:
    shortest_s, longest_s = PERIOD_RANGE_S
    return (
        period_s(mass_t, layer.stiffest_kn_m) >= shortest_s
        and period_s(mass_t, layer.softest_kn_m) <= longest_s
    )


def load_shape(time_s: float, durations_s: Floats) -> Floats:
    """The load over the sustained load."""
    return np.interp(time_s / durations_s, [0, RISE_SHARE, 2 * RISE_SHARE], [0, FRONT_FACTOR, 1])


def peak_response(
    layer: Layer, mass_t: float, sustained_kn: Floats, damping: float = 0.0, durations_s: Floats = DURATIONS_S
) -> Peaks:
    """Integrate every load and duration at once, by central differences. Dampers unload kinematically."""
    step_s = min(period_s(mass_t, layer.stiffest_kn_m) / _STEPS_PER_PERIOD, _LONGEST_STEP_S)
    end_s = 2 * RISE_SHARE * durations_s.max() + _FREE_PERIODS * period_s(mass_t, layer.softest_kn_m)
    drag = damping * math.sqrt(layer.softest_kn_m / mass_t) * step_s
    shape = (len(sustained_kn), len(durations_s))
    slip_kn_m = np.array([damper.slip_stiffness_kn_m for damper in layer.dampers])[:, None, None]
    slip_limit_m = np.array([damper.yield_m for damper in layer.dampers])[:, None, None]
    stretch_m = np.zeros((len(layer.dampers), *shape))
    displacement_m, stride_m, peak_m, peak_kn = np.zeros((4, *shape))
    for time_s in np.arange(0, end_s, step_s).tolist():
        load_kn = sustained_kn[:, None] * load_shape(time_s, durations_s)
        shear_kn = layer.elastic_force_kn(displacement_m) + (slip_kn_m * stretch_m).sum(axis=0)
        peak_m, peak_kn = np.maximum(peak_m, displacement_m), np.maximum(peak_kn, shear_kn)
        stride_m = ((1 - drag) * stride_m + (load_kn - shear_kn) * (step_s**2 / mass_t)) / (1 + drag)
        displacement_m = displacement_m + stride_m
        stretch_m = np.minimum(np.maximum(stretch_m + stride_m, -slip_limit_m), slip_limit_m)
    return Peaks(peak_m, peak_kn)
