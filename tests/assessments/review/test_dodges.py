"""Slips and blanks that turn a miss into a pass, beside the same building rightly entered."""

import pytest

from tests.assessments.review.test_claims import GROUNDS, box, claims
from tests.assessments.review.test_warnings import codes
from tests.assessments.secondary.cases import example, judge


def outcome(document, register=None):
    return judge(document)["passes"], codes(document, register)


def test_qud_is_known_by_its_shape_when_the_basis_is_blank():
    """Three storeys of 4,500 kN and T = 0.21 s give Ai of 1, 1.144 and 1.360.

    The first storey's shear is 98 (2 h − 1.75)² kN, which passes a quarter of its Qud at h = 3.81 m.
    """
    qud, walls = ({"storey_capacity_kn": [13_500, *upper]} for upper in ([10_290, 6120], [13_000, 9000]))
    assert (codes(box(3.8, face=qud)), codes(box(3.9, face=qud))) == ([], ["qud_as_qu"])
    assert codes(box(3.9, face=walls)) == []


def test_the_whole_load_on_the_ground_is_not_the_foundations_weight():
    """At 2.2 m the force is 1,897 kN, and friction is 0.4 × (18,000 − 9.8 × 400 × 4.2) = 614 kN."""
    assert outcome(box(2.2, foundation={"depth_m": 2})) == (False, [])
    assert outcome(box(2.2, foundation={"depth_m": 2, "weight_kn": 18_000})) == (True, ["summed_foundation"])
    summed = {"storeys": 3, "height_m": 9.3, "weight_kn_m": 440, "foundation_weight_kn_m": 630}
    assert codes(example("refined_primary", summed, foundation_depth_m=2.0)) == ["summed_foundation"]


@pytest.mark.parametrize("field", ["shear_kn", "pullout_kn"])
def test_a_bearing_capacity_is_no_other_strength_of_a_pile(field):
    """The example's 21 piles carry 1,352 kN each."""
    assert codes(example("secondary", {f"foundation.piles.0.{field}": 1340})) == [f"pile_{field}"]
    assert codes(example("secondary", {f"foundation.piles.0.{field}": 900})) == []


def faces_of(widths_m, arm_m, **band):
    wall = {"bottom_m": 0, "top_m": 10.5} | band
    face = {"lever_arm_m": arm_m, "storey_capacity_kn": [7000, 5000, 3000]}
    return [face | {"name": str(n), "bands": [wall | {"width_m": m}]} for n, m in enumerate(widths_m)]


def test_a_plan_entered_wall_by_wall_is_warned_of_and_a_diagonal_face_is_not():
    """A T of 400 m²: a bar of 25 × 10 m and a stem of 10 × 15 m."""
    assert codes(box(2.0, faces=faces_of([25, 10, 7.5, 15, 10, 15, 7.5, 10], 12.5))) == ["part_faces"]
    assert codes(box(2.0, faces=[*box(2.0)["faces"], *faces_of([28.3], 10)])) == []


def test_a_towers_arms_are_held_against_its_area():
    def tower(arm_m):
        return codes(box(2.0, faces=faces_of([3] * 4, arm_m, members=True)), {"kind": "tower"})

    assert (tower(10), tower(20)) == ([], ["lever_arms"])


def test_a_long_side_given_as_the_short_one_is_doubted_with_no_record():
    def at(side_m):
        weights = {"weight_kn_m": 68 * side_m, "foundation_weight_kn_m": 14 * side_m}
        return outcome(example("refined_primary", weights, short_side_m=side_m, depth_m=6.0))

    assert (at(13), at(45)) == ((False, []), (True, ["plan_size"]))


def test_a_frame_cannot_hide_its_columns():
    """The web of H-700×300×13×24 is 652 ÷ 13 = 50, and a column's limit is 43."""
    thin = {"name": "C1", "shape": "h", "depth_mm": 700, "width_mm": 300, "web_mm": 13, "flange_mm": 24}
    thin |= {"yield_n_mm2": 235, "axial_kn": 900, "unbraced_length_m": 2.0}
    frame = {"steel_frame.column_bases": []} | {f"steel_frame.hinges.{n}.member": "C1" for n in (0, 2, 4, 6)}

    def with_role(role):
        return example("secondary_steel", frame | {"steel_frame.members.0": thin | {"role": role}})

    assert outcome(with_role("column")) == (None, [])
    assert outcome(with_role("beam")) == (True, ["no_columns"])
    figures = with_role("column")
    figures["steel_frame"]["members"] = []
    for hinge in figures["steel_frame"]["hinges"]:
        hinge["moment_knm"] = {"C1": 1400, "G1": 680}[hinge.pop("member")]
    assert outcome(figures) == (True, ["no_columns"])
    assert claims(figures)["hinge_moments"]["decisive"]


def test_a_table_must_not_skip_the_low_point_before_a_storey_floods():
    """The second storey floods above 3.5 m, and lets out the 400 m³ of air under its floor.

    The weight under water is 1,636 kN a metre up to 1.75 m, and then 1,286. Solid parts lose 0.42 of it:
    1,608 kN up to the first storey's head, 2,148 kN up to 3.5 m and 2,202 kN up to 3.6 m.
    """
    dry, afloat, deepest = [0, 18_000], [0.01, 14_073], [3.6, 18_000 - 3920 - 2202]
    low = [[2.5, 18_000 - 3920 - 1608], [3.5, 18_000 - 2 * 3920 - 1608]]
    table = {"buoyancy": "curve", "reasons": {"buoyancy": GROUNDS}}
    assert codes(box(3.6, net_weight_curve=[dry, afloat, *low, deepest], **table)) == []
    assert codes(box(3.6, net_weight_curve=[dry, afloat, deepest], **table)) == ["kind_curve"]
