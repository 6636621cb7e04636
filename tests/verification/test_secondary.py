"""Published figures of the secondary and the refined primary judgement."""

import json

import numpy as np
import pytest

from assessments.commands.judge import main
from assessments.engine.seismic_loads import seismic_loads
from assessments.methods.catalogue import judge_case, parse_case
from tests.verification.sakaguchi import SCHOOL_LOADS, SCHOOL_SLIDING_M, limit_depths, school_o

# Umemoto et al., table 3. The height is assumed.
NAGOYA_HOUSING = {
    "use": "housing",
    "structure": "rc",
    "storeys": 6,
    "height_m": 17.7,
    "short_side_m": 13,
    "depth_m": 2.5,
    "depth_coefficient": 1.5,
}


def judge(document):
    return judge_case(parse_case(document))


@pytest.mark.parametrize("depth_m", SCHOOL_LOADS)
def test_school_force_and_net_weight(depth_m):
    result = judge(school_o(depth_m))
    found = result["faces"]["south"]["force_kn"], result["net_weight_kn"]
    assert found == pytest.approx(SCHOOL_LOADS[depth_m], abs=2)
    assert result["passes"] is (None if depth_m == 1 else False)


@pytest.mark.parametrize("conditions", SCHOOL_SLIDING_M, ids=str)
def test_school_slides_within_the_printed_step(conditions):
    result = judge(school_o(5.0, *conditions))
    step_m = SCHOOL_SLIDING_M[conditions]
    assert step_m - 0.001 <= result["faces"]["south"]["limit_depth_m"]["sliding"] <= step_m + 0.199
    assert result["passes"] is False


def test_all_864_limit_depths_through_the_command(tmp_path, capsys):
    rows = list(limit_depths())
    (tmp_path / "cases.json").write_text(json.dumps([row[0] for row in rows]))
    assert main([str(tmp_path / "cases.json")]) == 0
    results = json.loads(capsys.readouterr().out)
    assert len(results) == 864
    for (document, check, printed_m, tolerance_m), result in zip(rows, results, strict=True):
        assert result["faces"]["X"]["limit_depth_m"][check] == pytest.approx(printed_m, abs=tolerance_m), (
            document
        )


def test_seismic_storey_shear_of_the_school():
    loads = seismic_loads(np.array([8006.0, 6795.0, 8685.0]), 10.7, soil_class=2)
    assert loads.ai == pytest.approx([1.00, 1.15, 1.33], abs=0.005)
    assert loads.severe_shear_kn == pytest.approx([23486, 17790, 11571], abs=1)


@pytest.mark.parametrize("method", ["primary", "refined_primary"])
def test_nagoya_housing_with_nothing_refined(method):
    """Table 4 and figure 3. The table prints 11.04 for collapse, which its own equations do not give."""
    result = judge({"method": method, **NAGOYA_HOUSING})
    printed = {"collapse": 6.63, "overturning": 35.02, "sliding_spread": 2.69, "sliding_pile": 2.08}
    assert result["ratios"] == pytest.approx(printed, abs=0.005)
    assert result["required_short_side_m"] == pytest.approx(6.25, abs=0.011)
    assert (result["passes"], result["judged_storeys"]) == (True, 5)


def test_real_weights_give_case_2():
    """The paper does not print the weights. Their sum, 866.2 kN/m, follows from either ratio."""
    weights = {"weight_kn_m": 700, "foundation_weight_kn_m": 166.2}
    ratios = judge({"method": "refined_primary", **NAGOYA_HOUSING, **weights})["ratios"]
    assert (ratios["overturning"], ratios["sliding_spread"]) == pytest.approx((41.33, 3.18), abs=0.005)


def test_our_velocity_pressure_is_more_severe_than_case_1():
    flow = {"pressure": "velocity", "velocity_m_s": 2.0}
    result = judge({"method": "refined_primary", **NAGOYA_HOUSING, **flow})
    # F = 1.5 × 2² × 2.5 = 15 kN/m; h_f = 2.704 and h_r = 2.062 m give ρg (h_f³ − h_r³) / 6 = 17.98 kN·m/m.
    derived = {"sliding_spread": 12.38, "sliding_pile": 9.55, "overturning": 167.8}
    printed = {"sliding_spread": 15.65, "sliding_pile": 12.08, "overturning": 211.23}
    for check, ratio in derived.items():
        assert result["ratios"][check] == pytest.approx(ratio, rel=0.001)
        assert ratio < printed[check]
    assert (result["passes"], result["missing"]) == (None, ["reasons.velocity"])
