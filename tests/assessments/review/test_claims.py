"""The claims behind a pass, and the result without each."""

import json

import pytest

from assessments.methods.catalogue import parse_case
from assessments.review import review_of
from tests.assessments.review.buildings import STATEMENTS
from tests.assessments.secondary.cases import example

GROUNDS = "構造計算書の12ページで、地盤と架構の条件を示した。"


def box(depth_m, **more):
    """20 m square and 18,000 kN, with 1 m of foundation. At h = 2 and a = 2 a face takes 1,568 kN."""
    face = {"bands": [{"bottom_m": 0, "top_m": 10.5, "width_m": 20}], "lever_arm_m": 10}
    face |= {"storey_capacity_kn": [7000, 5000, 3000]} | more.pop("face", {})
    storey = {"height_m": 3.5, "area_m2": 400, "weight_kn": 4500, "opening_sill_m": 0, "opening_head_m": 2.5}
    return {
        "method": "secondary",
        "depth_m": depth_m,
        "depth_coefficient": 2,
        "foundation": {"type": "spread", "depth_m": 1, "weight_kn": 4500} | more.pop("foundation", {}),
        "storeys": [storey] * 3,
        "faces": [face | {"name": name} for name in "NESW"],
        "statements": STATEMENTS,
    } | more


def claims(document):
    review = review_of(parse_case(document), {})
    assert json.loads(json.dumps(review, allow_nan=False)) == review
    assert review["outcome"]["status"] == "pass"
    return {claim["code"]: claim for claim in review["claims"]} | {"all": {"without": review["without_all"]}}


def without(claim):
    return claim["without"]["status"], pytest.approx(claim["without"]["least_ratio"], rel=1e-6)


def sealed_sliding(depth_m, friction=0.4):
    return friction * (18_000 - 9.8 * 400 * (1 + depth_m)) / (9.8 * (2 * depth_m) ** 2 / 2 * 20)


def test_a_plain_pass_rests_only_on_the_two_statements():
    found = claims(box(2.0))
    assert list(found) == ["scour", "debris", "all"]
    assert (found["scour"]["decisive"], found["scour"]["grounds"]) == (True, STATEMENTS["scour_basis"])
    assert without(found["scour"]) == ("incomplete", sealed_sliding(2.0))


def test_without_its_buoyancy_a_building_is_sealed():
    claim = claims(box(2.5, buoyancy="trapped_air", reasons={"buoyancy": GROUNDS}))["buoyancy"]
    assert (claim["decisive"], claim["grounds"], without(claim)) == (
        True,
        GROUNDS,
        ("fail", sealed_sliding(2.5)),
    )


def test_two_claims_that_cover_for_each_other_are_dropped_together():
    openings = {"opening_area_m2": 70, "openings_pass_through": True}
    found = claims(box(2.3, foundation={"friction": 0.6}, face=openings, reasons={"friction": GROUNDS}))
    assert without(found["friction"]) == ("pass", sealed_sliding(2.3) / 0.7)
    assert without(found["openings"]) == ("pass", sealed_sliding(2.3, 0.6))
    assert without(found["all"]) == ("fail", sealed_sliding(2.3))
    assert not (found["friction"]["decisive"] or found["openings"]["decisive"])


def test_without_the_velocity_the_pressure_is_hydrostatic():
    document = box(2.4, pressure="velocity", velocity_m_s=3.0, reasons={"velocity": GROUNDS})
    assert without(claims(document)["velocity"]) == ("fail", sealed_sliding(2.4))


def test_an_open_storey_and_the_grounds_on_damming_are_claims():
    columns = {"bottom_m": 0, "top_m": 3.5, "width_m": 2, "members": True}
    piloti = {"bands": [columns, {"bottom_m": 3.5, "top_m": 10.5, "width_m": 20}]}
    found = claims(box(2.7, face=piloti, reasons={"damming": GROUNDS}))
    assert without(found["piloti"]) == ("fail", sealed_sliding(2.7))
    # Blocked, the storey is 2 + 18 / 2 m wide. The pressure's head is 5.4 m, of which 1.9 m is above it.
    dammed_kn = 9.8 * (11 * (5.4**2 - 1.9**2) + 20 * 1.9**2) / 2
    assert without(found["damming"]) == ("incomplete", 0.4 * (18_000 - 9.8 * 400 * 3.7) / dammed_kn)


def test_the_grounds_on_embedment_are_a_claim():
    found = claims(box(2.0, reasons={"embedment": GROUNDS}))["embedment"]
    assert (found["grounds"], found["decisive"]) == (GROUNDS, False)


def test_qun_and_a_frames_statements_are_claims():
    stated = {"statements": STATEMENTS | {"qu_at_least_qun": True}}
    assert claims(box(2.0, capacity_basis="qun", **stated))["qun"]["without"]["status"] == "incomplete"
    cladding = {"steel_frame.cladding_breaks_away": True, "steel_frame.cladding_basis": GROUNDS}
    found = claims(example("secondary_steel", cladding, depth_m=2.0))
    assert (found["mechanism"]["decisive"], found["cladding"]["grounds"]) == (True, GROUNDS)


def test_a_refined_pass_that_needs_its_real_weights_says_so():
    assert claims(example("refined_primary"))["weights"]["without"]["status"] == "needs_secondary"
    deep = {"foundation_depth_m": 1.0, "reasons.embedment": GROUNDS}
    assert claims(example("refined_primary", deep, depth_m=2.0))["embedment"]["grounds"] == GROUNDS
