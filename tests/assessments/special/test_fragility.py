import math
from statistics import NormalDist

import numpy as np
import pytest

from assessments.engine.fragility import observed_probability
from assessments.engine.generalised_pressure import RaisedSurface
from assessments.engine.pressure import Profile, Surface, hydrostatic
from tests.assessments.special.documents import bands, example, judge

DEPTHS_M = np.linspace(0, 9, 19)


def fragility(case, **assumptions):
    return judge({"method": "fragility", "case": case, "assumptions": assumptions})


def test_generalised_pressure_is_hydrostatic_when_nothing_is_open():
    surface = Surface(Profile([(0, 4, 20), (4, 11, 12)]), Profile([(0, 3, 2)]), Profile([(0, 4, 3)]))
    ours, notice = (
        RaisedSurface.of(surface, 0).loads(DEPTHS_M, 2, [2, 6]),
        surface.loads(hydrostatic(DEPTHS_M, 2), [2, 6]),
    )
    for name in ("force_kn", "moment_knm", "shear_kn"):
        assert getattr(ours, name) == pytest.approx(getattr(notice, name))


@pytest.mark.parametrize("open_m", [1.0, 3.0, 4.5])
def test_generalised_force_equals_a_numerical_integral(open_m):
    surface = Surface(Profile([(open_m, 11, 20)]), Profile([(0, open_m, 2)]))
    loads = RaisedSurface.of(surface, open_m).loads(DEPTHS_M, 3, [6])
    z = (np.arange(11_000) + 0.5) / 1000
    for index, h in enumerate(DEPTHS_M):
        wall = 20 * (3 * math.sqrt(h * (h - open_m)) + open_m - z) if h > open_m else 0 * z
        kn = 9.8 * np.where(z < open_m, 2 * (3 * h - z), wall).clip(0) / 1000
        found = loads.force_kn[index], loads.moment_knm[index], loads.shear_kn[0, index]
        assert found == pytest.approx((kn.sum(), kn @ z, kn[z > 6].sum()), rel=1e-5, abs=1e-6)


@pytest.mark.parametrize(("sigma_a", "sigma_r"), [(0.2, 0.2), (0.3, 0.0), (0.0, 0.4)])
def test_fragility_matches_the_closed_form_within_sampling_error(sigma_a, sigma_r):
    """A full triangle on a tall face, against piles of a fixed shear capacity."""
    face = {"name": "a", "lever_arm_m": 6, "bands": bands((0, 400, 20))}
    result = fragility(
        example("secondary", {"faces": [face]}), coefficient_deviation=sigma_a, resistance_deviation=sigma_r
    )
    for h, found in list(zip(result["depths_m"], result["curves"]["sliding"], strict=True))[1:]:
        force_kn = 9.8 * 20 * (2 * h) ** 2 / 2
        p = NormalDist().cdf(math.log(force_kn / (21 * 380)) / math.hypot(2 * sigma_a, sigma_r))
        assert found == pytest.approx(p, abs=4 * math.sqrt(p * (1 - p) / 10_000) + 2e-4)
    assert result["strengths_complete"] is False


@pytest.mark.parametrize("name", ["secondary", "secondary_steel"])
def test_with_no_scatter_the_curve_steps_at_the_limit_depth(name):
    result = fragility(example(name), coefficient_deviation=0, resistance_deviation=0, samples=100)
    limit_m = judge(example(name))["limit_depth_m"]
    assert result["curves"]["any"] == [float(h > limit_m) for h in result["depths_m"]]


def test_curves_never_fall_and_any_mode_bounds_the_others():
    curves = fragility(example("study")["case"] | {"buoyancy": "vented"}, samples=1000)["curves"]
    for curve in curves.values():
        assert (np.diff(curve) >= 0).all()
        assert (np.array(curves["any"]) >= curve).all()


def test_the_seed_decides_the_sample():
    first, again, other = (fragility(example("secondary"), seed=seed, samples=500) for seed in (7, 7, 8))
    assert first == again != other


def test_a_piloti_building_has_less_load_under_the_generalised_pressure():
    case = example("fragility")["case"]
    notice, ours = (fragility(case, pressure=name, samples=1000) for name in ("hydrostatic", "generalised"))
    assert ours["probability"]["sliding"] < notice["probability"]["sliding"]
    south = ours["generalised"]["south"]
    assert south["head_m"] == pytest.approx(2 * math.sqrt(5 * 0.9) + 4.1)
    assert south["notice_storey_shear_kn"] == judge(case)["faces"]["south"]["storey_shear_kn"]


def test_a_layer_that_cannot_be_modelled_is_reported_as_left_out():
    result = fragility(example("secondary_isolated", {"isolation.bearings.0.kind": "sliding"}), samples=100)
    assert "isolation" not in result["curves"]
    assert result["strengths_complete"] is False


def test_an_isolation_layer_is_a_mode_of_its_own():
    result = fragility(
        example("secondary_isolated"), coefficient_deviation=0, resistance_deviation=0, samples=100
    )
    grade_3_m = judge(example("secondary_isolated"))["isolation"]["grade_depth_m"]["3"]
    assert result["curves"]["isolation"] == [float(h >= grade_3_m) for h in result["depths_m"]]


@pytest.mark.parametrize(
    ("kind", "mean", "deviation"),
    [("rc_1", 1.6578, 0.8948), ("rc_2", 1.7814, 0.7196), ("rc_3", 2.3491, 0.7898), ("steel", 1.4575, 0.8938)],
)
def test_observed_curves(kind, mean, deviation):
    assert observed_probability(kind, math.exp(mean + deviation)) == pytest.approx(0.8413, abs=1e-4)
