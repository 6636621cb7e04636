import math

import numpy as np
import pytest

from assessments.engine.isolation import Damper, Layer, Rubber, momentum_flux_m3_s2
from assessments.engine.isolation_dynamics import DURATIONS_S, peak_response

MASS_T = 10_000


def linear_layer(period_s):
    return Layer((Rubber(MASS_T * (2 * math.pi / period_s) ** 2, thickness_m=1e3),))


def closed_form_amplification(duration_s, period_s, damping):
    """The load is the sum of three ramps, and the response to a ramp is a textbook result."""
    omega, root = 2 * math.pi / period_s, math.sqrt(1 - damping**2)
    rise_s = 0.75 * duration_s
    times_s = np.linspace(0, 2 * rise_s + 3 * period_s, 20_000)

    def ramp(start_s):
        t = np.maximum(times_s - start_s, 0)
        swing = 2 * damping * np.cos(omega * root * t) + (2 * damping**2 - 1) / root * np.sin(
            omega * root * t
        )
        return t - 2 * damping / omega + np.exp(-damping * omega * t) * swing / omega

    return ((1.5 * ramp(0) - 2 * ramp(rise_s) + 0.5 * ramp(2 * rise_s)) / rise_s).max() / 1.5


@pytest.mark.slow
@pytest.mark.parametrize("period_s", [2.5, 4.0, 6.0])
@pytest.mark.parametrize(("damping", "greatest"), [(0.0, 1.66), (0.05, 1.55)])
def test_a_linear_layer_matches_the_closed_form(period_s, damping, greatest):
    layer = linear_layer(period_s)
    ratios = peak_response(layer, MASS_T, np.array([1000.0]), damping).displacement_m[0] / (
        1500 / layer.softest_kn_m
    )
    expected = [closed_form_amplification(duration, period_s, damping) for duration in DURATIONS_S]
    assert ratios == pytest.approx(expected, rel=0.002)
    assert ratios.max() == pytest.approx(greatest, abs=0.01)
    assert DURATIONS_S[ratios.argmax()] / period_s == pytest.approx(0.47, abs=0.05)


@pytest.mark.parametrize("load_kn", [3000, 9000, 14000, 20000])
def test_a_sudden_load_on_a_nonlinear_layer_stops_where_its_work_is_stored(load_kn):
    layer = Layer((Rubber(24_674, 0.2),), (Damper(3922.7, 0.03, 1000),))
    peak_m = peak_response(layer, MASS_T, np.array([load_kn]), 0, np.array([1e-3])).displacement_m.item()
    path_m = np.linspace(0, peak_m, 5000)
    assert np.trapezoid(layer.force_kn(path_m), path_m) == pytest.approx(load_kn * peak_m, rel=0.005)


def test_displacement_inverts_the_force_of_any_mixed_layer():
    random = np.random.default_rng(6)
    for _ in range(50):
        rubbers = tuple(Rubber(random.uniform(1e3, 3e4), random.uniform(0.1, 0.3)) for _ in range(3))
        dampers = tuple(Damper(random.uniform(200, 4e3), random.uniform(0.01, 0.04), 100) for _ in range(2))
        layer, moved_m = Layer(rubbers, dampers), random.uniform(0, 1.5, 20)
        assert layer.displacement_m(layer.force_kn(moved_m)) == pytest.approx(moved_m)


@pytest.mark.parametrize(("moved_m", "grade"), [(0.3999, 1), (0.4, 2), (0.5599, 2), (0.56, 3)])
def test_the_thinnest_rubber_sets_the_grade_and_a_boundary_takes_the_worse(moved_m, grade):
    assert Layer((Rubber(1000, 0.2), Rubber(1000, 0.16))).grade(moved_m) == grade


def test_momentum_flux_of_kobayashis_table_2():
    assert [momentum_flux_m3_s2(h) for h in (3, 4, 5)] == pytest.approx([176.4, 313.6, 490.0])
