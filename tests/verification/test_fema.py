"""FEMA P-646, Guidelines for Design of Structures for Vertical Evacuation from Tsunamis, appendix C."""

import pytest

from tests.assessments.secondary.cases import example, judge


def test_the_example_shelter():
    """Ground at 4 m under a run-up of 10 m, which the design raises to 13 m. The shelter is 10 m wide."""
    face = {"name": "front", "lever_arm_m": 21.6, "bands": [{"bottom_m": 0, "top_m": 15, "width_m": 10}]}
    document = example(depth_m=6, ground_elevation_m=4, faces=[face])
    fema = judge(document)["for_information"]["fema"]
    assert fema["runup_m"] == pytest.approx(13)
    assert round(fema["momentum_flux_m3_s2"]) == 105
    # The appendix goes on from the rounded flux, which is 0.4 % greater.
    loads = fema["faces"]["front"]
    assert (loads["drag_kn"], loads["impulse_kn"]) == pytest.approx((1155, 1730), rel=0.005)


def test_the_ground_level_changes_nothing_else():
    low, high = (judge(example(ground_elevation_m=level_m)) for level_m in (-1, 20))
    assert low.pop("for_information") != high.pop("for_information")
    assert low == high
