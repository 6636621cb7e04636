"""The further checks, against figures derived from their rules."""

import json

import pytest

from assessments.explain.secondary import explain_secondary
from assessments.methods.catalogue import parse_case
from core.display.document import Note, Step
from core.i18n import in_language
from tests.assessments.secondary.cases import example, judge

WHY = "A calculation of the passive earth pressure and a survey of the upstream land show it."
STATED = {"scour_safe": True, "scour_basis": WHY, "debris_safe": True, "debris_basis": WHY}
OFFICE = {"use": "office", "structure": "rc", "storeys": 4, "height_m": 14.4, "short_side_m": 10}
OFFICE |= {"method": "refined_primary", "depth_coefficient": 1.5}  # the table gives W = 452 and W′ = 111 kN/m


def block(depth_m, columns_m=None, footing_m=1.0, piles=False, **more):
    """20 m square and 30,000 kN, with a = 2. Sealed, its net weight is 30,000 − 3,920 (h + footing)."""
    bands = [{"bottom_m": 4 if columns_m else 0, "top_m": 16, "width_m": 20}]
    bands += [{"bottom_m": 0, "top_m": 4, "width_m": columns_m, "members": True}] if columns_m else []
    face = {"bands": bands, "lever_arm_m": 10, "storey_capacity_kn": [20_000] * 4}
    kind = {"type": "pile", "piles": [{"count": 20, "shear_kn": 900, "pullout_kn": 0}]} if piles else {}
    return {
        "method": "secondary",
        "depth_m": depth_m,
        "depth_coefficient": 2,
        "foundation": {"type": "spread", "depth_m": footing_m, "weight_kn": 6000} | kind,
        "storeys": [{"height_m": 4, "area_m2": 400, "weight_kn": 6000}] * 4,
        "faces": [json.loads(json.dumps(face)) | {"name": name} for name in "NESW"],
        "statements": STATED,
        **more,
    }


def explained(document):
    case = parse_case(document).to_json()
    result = json.loads(json.dumps(judge(case, detail=True), sort_keys=True, allow_nan=False))
    with in_language("en"):
        return explain_secondary(case, result)


def summary(document):
    return [each.text for each in explained(document)[0].blocks if isinstance(each, Note)]


def test_pivot_adds_the_force_times_the_foundations_depth():
    # Q = 9.8 × 20 × 8² / 2 = 6,272 and M = Q × 8 / 3; Wn L = (30,000 − 3,920 × 7) × 10 = 25,600.
    document = block(4, footing_m=3, piles=True)
    result = judge(document)
    assert result["ratios"]["overturning"] == pytest.approx(25_600 / (6272 * 8 / 3))
    assert result["further_checks"]["pivot"]["ratio"] == pytest.approx(25_600 / (6272 * (8 / 3 + 3)))
    assert (result["passes"], result["missing"]) == (None, ["reasons.embedment"])
    assert "About the foundation's underside" in summary(document)[0]
    assert not any("The least safety ratio" in text for text in summary(document))
    assert judge(document | {"reasons": {"embedment": "同上"}})["passes"] is None
    assert judge(document | {"reasons": {"embedment": WHY}})["passes"] is True
    assert "The engineer's grounds settle that check." in summary(document | {"reasons": {"embedment": WHY}})


def test_the_depth_to_spare_ends_where_a_further_check_does():
    document = block(3, footing_m=3, piles=True)
    result = judge(document)
    limit_m = result["further_checks"]["pivot"]["limit_depth_m"]
    holds = [
        (30_000 - 3920 * (h + 3)) * 10 >= 392 * h**2 * (2 * h / 3 + 3) for h in (limit_m, limit_m + 0.01)
    ]
    assert holds == [True, False]
    assert result["limit_depth_m"] > limit_m
    assert f"hold up to {limit_m:.2f} m" in summary(document)[1]


@pytest.mark.parametrize("called_columns", [True, False])
def test_a_dam_blocks_half_of_the_open_width(called_columns):
    # The head is 8 m. Below 4 m, 2 + 18 / 2 = 11 m takes 9.8 × 24 a metre; above, 20 m takes 9.8 × 8.
    document = block(4, columns_m=2)
    for face in document["faces"]:
        face["bands"][1]["members"] = called_columns
    result, grip_kn = judge(document), 0.4 * (30_000 - 3920 * 5)
    assert result["ratios"]["sliding"] == pytest.approx(grip_kn / (9.8 * (2 * 24 + 160)))
    assert result["further_checks"]["debris_dam"]["ratio"] == pytest.approx(grip_kn / (9.8 * (11 * 24 + 160)))
    document["depth_m"] = 4.2
    assert (judge(document)["passes"], judge(document)["missing"]) == (None, ["reasons.damming"])
    assert judge(document | {"reasons": {"damming": WHY}})["passes"] is True


def test_a_frame_with_no_wall_takes_its_width_from_the_floor():
    document = block(1)
    document["faces"][0]["bands"] = [{"bottom_m": 0, "top_m": 16, "width_m": 3, "members": True}]
    [dam] = judge(document)["further_checks"]["debris_dam"]["dams"]
    assert (dam["face"], dam["full_width_m"], dam["blocked_width_m"]) == ("N", 20, 8.5)


def test_a_walled_building_has_no_dam_and_a_failure_asks_for_no_grounds():
    assert set(judge(block(1))["further_checks"]) == {"pivot"}
    result = judge(block(6, columns_m=2))
    assert (result["passes"], result["missing"]) == (False, [])


def test_a_dam_reaches_the_isolation_layer():
    bands = [
        {"bottom_m": 0, "top_m": 4.1, "width_m": 4.9, "members": True},
        {"bottom_m": 4.1, "top_m": 14.9, "width_m": 36},
    ]
    result = judge(
        example("secondary_isolated", {"faces.0.bands": bands, "faces.1.bands": bands}, depth_m=4.0)
    )
    dam = result["further_checks"]["debris_dam"]
    assert result["isolation"]["passes"] is True
    assert (dam["holds"], dam["check"] in result["isolation"]["checks"], result["passes"]) == (
        False,
        True,
        None,
    )


@pytest.mark.parametrize("factor", [1, 2])
def test_slow_water_is_taken_at_3_m_s_and_keeps_the_engineers_margin(factor):
    # F = 1.5 u² h a metre: 1.5 × 20 × 5.9 = 177 kN at 1 m/s, and nine times that at 3.
    flow = {"pressure": "velocity", "velocity_m_s": 1, "reasons": {"velocity": WHY}}
    document = block(5.9, **flow)
    document["faces"][0]["engineer_force_kn"] = factor * 1.5 * 20 * 5.9
    result, grip_kn = judge(document), 0.4 * (30_000 - 3920 * 6.9)
    assert result["ratios"]["sliding"] == pytest.approx(grip_kn / (177 * factor))
    assert result["further_checks"]["slow_water"]["ratio"] == pytest.approx(grip_kn / (9 * 177 * factor))
    assert (result["passes"], result["missing"]) == (None, ["further_checks.slow_water"])
    assert "slow_water" not in judge(block(2, **flow | {"velocity_m_s": 3}))["further_checks"]


def test_slow_water_reaches_a_refined_primary():
    flow = {"pressure": "velocity", "velocity_m_s": 1, "depth_m": 4.5, "reasons": {"velocity": WHY}}
    result = judge(OFFICE | flow)
    assert result["further_checks"]["slow_water"]["ratio"] == pytest.approx(0.4 * (563 - 441) / (13.5 * 4.5))
    assert (result["passes"], result["missing"]) == (None, ["further_checks.slow_water"])


@pytest.mark.parametrize(
    ("depth", "counted_kn_m", "missing"),
    [
        ({}, 111, ["foundation_depth_m"]),
        ({"foundation_depth_m": 0}, 111, ["further_checks.secondary"]),
        ({"foundation_depth_m": 0.5}, 120 - 49, ["further_checks.secondary"]),  # at 24 kN/m³
        ({"foundation_depth_m": 1.3}, 300 - 127.4, []),
        ({"foundation_depth_m": 2.0}, 300 - 196, ["further_checks.secondary"]),
    ],
)
def test_a_heavy_foundation_counts_only_with_its_buoyancy(depth, counted_kn_m, missing):
    document = OFFICE | {"depth_m": 3.1, "foundation_weight_kn_m": 300} | depth
    result, force_kn_m = judge(document), 4.9 * 4.65**2
    assert result["ratios"]["sliding_spread"] == pytest.approx(0.4 * (452 + 300 - 303.8) / force_kn_m)
    weight_kn_m = result["further_checks"]["foundation"]["counted_weight_kn_m"]
    expected = min(0.4 * (452 + counted_kn_m - 303.8), 90.4 + 0.1 * weight_kn_m) / force_kn_m
    assert result["further_checks"]["foundation"]["ratio"] == pytest.approx(expected)
    assert (result["passes"], result["missing"]) == (None if missing else True, missing)
    assert any(each.title == "Further checks" for each in explained(document))


def test_the_tables_own_foundation_needs_no_depth():
    assert judge(OFFICE | {"depth_m": 2, "foundation_weight_kn_m": 111})["further_checks"] == {}


@pytest.mark.parametrize(("method", "missed"), [("primary", False), ("refined_primary", None)])
def test_basements_add_buoyancy_and_a_floors_weight(method, missed):
    document = OFFICE | {"method": method, "depth_m": 2}
    one, two = (judge(document | {"basement_storeys": count}) for count in (1, 2))
    righting = (563 - 196 + 111 - 343) * 5
    assert one["further_checks"]["basements"]["ratio"] == pytest.approx(righting / (44.1 * 1))
    assert one["ratios"] == two["ratios"] == judge(document)["ratios"]
    assert (one["passes"], two["passes"], two["further_checks"]["basements"]["floats"]) == (
        True,
        missed,
        True,
    )
    assert judge(document | {"basement_storeys": 2, "depth_m": 0})["passes"] is True


def test_a_heavy_foundation_does_not_weigh_a_basement_down_twice():
    heavy = {"depth_m": 2, "basement_storeys": 2, "foundation_weight_kn_m": 400}
    assert judge(OFFICE | heavy)["missing"] == ["further_checks.secondary"]


def h_column(depth_mm, width_mm, web_mm, flange_mm, **more):
    sizes = {"depth_mm": depth_mm, "width_mm": width_mm, "web_mm": web_mm, "flange_mm": flange_mm}
    column = {"name": "C1", "shape": "h", "yield_n_mm2": 235, "unbraced_length_m": 0, "axial_kn": 300}
    return example("secondary_steel", {"steel_frame.members.0": column | sizes | more})


@pytest.mark.parametrize(
    ("sizes", "yield_n_mm2", "passes"),
    [
        ((470, 300, 10, 20), 235, True),  # d/tw = 43
        ((480, 300, 10, 20), 235, None),
        ((470, 300, 10, 20), 325, None),
        ((300, 300, 10, 15), 235, True),  # b/tf = 10, beside a stocky web
        ((430, 360, 10, 15), 235, None),  # b/tf = 12
    ],
)
def test_an_h_column_takes_a_columns_limits(sizes, yield_n_mm2, passes):
    document = h_column(*sizes, yield_n_mm2=yield_n_mm2)
    result = judge(document)
    assert result["steel_frame"]["slender_members"] == []  # as a beam, each would do
    assert (result["passes"], result["missing"]) == (passes, [] if passes else ["further_checks.h_columns"])
    texts = [b.text for section in explained(document) for b in section.blocks if isinstance(b, Note)]
    assert any(text.startswith("The frame does not collapse") for text in texts) == bool(passes)


@pytest.mark.parametrize(
    ("changes", "missing"),
    [
        ({"role": None}, []),
        ({"role": None, "axial_kn": 20}, ["steel_frame.members.1.role"]),
        ({"role": "beam", "axial_kn": 20}, []),
        ({"role": "column", "axial_kn": 20}, ["further_checks.h_columns"]),
        ({"role": "column"}, ["steel_frame.members.1.axial_kn", "further_checks.h_columns"]),
    ],
)
def test_a_member_that_may_be_a_column_is_held_to_be_one(changes, missing):
    document = example("secondary_steel")
    document["steel_frame"]["members"][1] |= changes  # d/tw = 51
    assert judge(document)["missing"] == missing


def test_a_frame_of_beams_alone_is_asked_for_its_columns():
    document = example("secondary_steel")
    frame = document["steel_frame"]
    frame |= {"column_bases": [], "members": [frame["members"][1] | {"role": None}]}
    frame["hinges"] = [hinge for hinge in frame["hinges"] if hinge["member"] == "G1"]
    assert judge(document)["missing"] == ["steel_frame.members.0.role"]


@pytest.mark.parametrize(("length_m", "factor"), [(3.4, 1 - 0.00075 * 300), (6.8, 500 / 1200)])
def test_a_hinge_buckles_by_the_plastic_rule(length_m, factor):
    # lb h / Af is 600 and 1,200. In double curvature, the published rule is much the kinder.
    beam = {"steel_frame.members.1.unbraced_length_m": length_m, "steel_frame.members.1.end_moment_ratio": 1}
    hinges = [{"face": face, "member": "G1", "count": 22} for face in ("south", "north", "east", "west")]
    result = judge(example("secondary_steel", beam | {"steel_frame.hinges": hinges}))
    published, further = result["steel_frame"], result["further_checks"]["hinge_buckling"]
    kinder = published["members"]["G1"]["buckling_factor"]
    assert further["ratio"] == pytest.approx(result["ratios"]["frame_collapse"] * factor / kinder)
    assert further["holds"] == (factor > 0.5)
    assert result["passes"] is (True if further["holds"] else None)


def test_each_further_check_shows_its_numbers_and_an_older_result_shows_without_them():
    flow = {"pressure": "velocity", "velocity_m_s": 1, "reasons": {"velocity": WHY}}
    document = parse_case(block(4, columns_m=2, **flow)).to_json()
    [section] = [each for each in explained(document) if each.title == "Further checks"]
    assert len([each for each in section.blocks if isinstance(each, Step)]) == 3
    result = judge(document, detail=True)
    del result["further_checks"], result["for_information"], document["reasons"]["damming"]
    with in_language("en"):
        titles = [each.title for each in explain_secondary(document, result)]
    assert len(titles) == len(explained(document)) - 2
