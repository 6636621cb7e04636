"""An isolation layer or a steel frame never gives a false pass."""

import math

import pytest

from assessments.engine import steel_members
from assessments.engine.constants import WATER_KN_M3
from tests.assessments.special.documents import bands, example, judge, refused_fields


def isolated(**edits):
    return judge(example("secondary_isolated", {k.replace("__", "."): v for k, v in edits.items()}))


@pytest.mark.parametrize("name", ["secondary_isolated", "secondary_steel"])
def test_the_examples_pass_up_to_their_limit_depth(name):
    result = judge(example(name))
    assert result["passes"] is True
    assert judge(example(name, {"depth_m": result["limit_depth_m"]}))["passes"] is True
    assert judge(example(name, {"depth_m": result["limit_depth_m"] + 0.3}))["passes"] is not True


@pytest.mark.slow
@pytest.mark.parametrize(
    ("name", "edits", "missing"),
    [
        *(
            (name, {path: None}, path)
            for name, path in [
                ("secondary_isolated", "isolation.clearance_mm"),
                ("secondary_isolated", "isolation.bearings"),
                ("secondary_isolated", "isolation.bearings.3.axial_kn"),
                ("secondary_isolated", "isolation.bearings.3.x_m"),
                ("secondary_isolated", "isolation.bearings.3.pressure_limit_n_mm2"),
                ("secondary_isolated", "faces.0.storey_capacity_kn"),
                ("secondary_steel", "steel_frame.mechanism_governs"),
                ("secondary_steel", "steel_frame.mechanism_basis"),
                ("secondary_steel", "steel_frame.members.1.unbraced_length_m"),
                ("secondary_steel", "steel_frame.hinges"),
            ]
        ),
        ("secondary_isolated", {"isolation": {}}, "isolation.bearings"),
        ("secondary_isolated", {"isolation.bearings.0": {"kind": "sliding"}}, "isolation.detailed_study"),
        (
            "secondary_isolated",
            {f"isolation.bearings.{i}.y_m": 0 for i in range(12)},
            "isolation.detailed_study",
        ),
        (
            "secondary_isolated",
            {"isolation.dampers.0.yield_kn": 1e5, "isolation.dampers.0.yield_mm": 1},
            "isolation.detailed_study",
        ),
        ("secondary_steel", {"steel_frame": {}}, "steel_frame.hinges"),
        (
            "secondary_steel",
            {"steel_frame.hinges.7": None, "steel_frame.hinges.6": None},
            "steel_frame.hinges",
        ),
        ("secondary_steel", {"steel_frame.mechanism_governs": False}, "steel_frame.mechanism_governs"),
        ("secondary_steel", {"steel_frame.members.1.web_mm": 5}, "steel_frame.detailed_study"),
        ("secondary_steel", {"steel_frame.cladding_breaks_away": True}, "steel_frame.cladding_basis"),
    ],
)
def test_what_is_unknown_never_passes(name, edits, missing):
    result = judge(example(name, edits))
    assert result["passes"] is None
    assert missing in result["missing"]


@pytest.mark.slow
@pytest.mark.parametrize(
    ("edits", "check"),
    [
        ({"isolation.clearance_mm": 15}, "moat_clearance"),
        ({"isolation.dampers.0.limit_mm": 15}, "damper_limit"),
        ({"isolation.bearings.0.axial_kn": 300}, "bearing_tension"),
        ({"isolation.bearings.0.diameter_mm": 200}, "bearing_pressure"),
        ({"depth_m": 3.2, "depth_coefficient": 3}, "isolation_grade_3"),
    ],
)
def test_a_limit_broken_by_the_static_force_fails(edits, check):
    result = judge(example("secondary_isolated", edits))
    assert result["passes"] is result["isolation"]["passes"] is False
    assert result["ratios"][check] < 1
    assert result["limit_depth_m"] < edits.get("depth_m", 2.0)


def test_grade_2_needs_a_detailed_study():
    result = isolated(depth_m=2.35, depth_coefficient=3, isolation__clearance_mm=900)
    assert (result["passes"], result["isolation"]["grade"]) == (None, 2)
    assert "grade_2" in result["isolation"]["needs_study"]


def test_a_worse_dynamic_grade_does_not_pass():
    result = isolated(depth_m=1.9, depth_coefficient=3)
    assert (result["isolation"]["grade"], result["isolation"]["needs_study"]) == (1, ["dynamic"])
    assert result["isolation"]["dynamic"]["grade"] > 1
    assert result["passes"] is None
    assert result["limit_depth_m"] < 1.9


def test_bearing_forces_by_hand():
    """Four equal bearings on a 10 m square: a moment along the diagonal loads a corner by M / (10 √2)."""
    one = example("secondary_isolated")["isolation"]["bearings"][0] | {"axial_kn": 6350}
    square = [one | {"x_m": x, "y_m": y} for x in (0, 10) for y in (0, 10)]
    result = isolated(isolation__bearings=square, buoyancy="sealed")["isolation"]
    assert result["lift_kn"] == pytest.approx(9.8 * 432 * 2.5)
    assert result["moment_knm"] == pytest.approx(result["force_kn"] * (3 / 3 + 0.5))
    swing_kn = (result["moment_knm"] + 25_400 * result["displacement_mm"] / 1000) / (10 * math.sqrt(2))
    assert result["checks"]["bearing_tension"]["load"] == pytest.approx(result["lift_kn"] / 4 + swing_kn)
    pressure = result["checks"]["bearing_pressure"]
    assert pressure["load"] == pytest.approx((6350 + swing_kn) * 1000 / (math.pi * 350**2))
    assert pressure["resistance"] == pytest.approx(40 - 30 * result["strain_percent"] / 350)


@pytest.mark.parametrize("name", ["secondary_isolated", "secondary_steel"])
def test_a_dry_site_has_no_load(name):
    assert judge(example(name, {"depth_m": 0}))["passes"] is True


def test_a_load_factor_under_1_fails_whatever_is_stated_and_breakaway_cladding_can_cure_it():
    hinges = [{"face": face, "moment_knm": 700, "count": 10} for face in ("south", "north", "east", "west")]
    weak = {"steel_frame.hinges": hinges}
    assert judge(example("secondary_steel", weak))["passes"] is False
    assert (
        judge(example("secondary_steel", weak | {"steel_frame.mechanism_governs": None}))["passes"] is False
    )
    shed = {"steel_frame.cladding_breaks_away": True, "steel_frame.cladding_basis": "Tested panels."}
    assert judge(example("secondary_steel", weak | shed))["missing"] == ["reasons.damming"]
    screened = {"reasons.damming": "A belt of trees upstream stops floating objects."}
    assert judge(example("secondary_steel", weak | shed | screened))["passes"] is True


def test_a_bare_frame_that_catches_more_than_the_wall_governs():
    wide = [band | {"face": "south"} for band in bands((0, 15, 400))]
    assert judge(example("secondary_steel", {"steel_frame.frame_bands": wide}))["passes"] is False


@pytest.mark.parametrize(("bare_width_m", "loaded_width_m"), [(5, 10), (30, 30)])
def test_sliding_and_overturning_take_the_greater_of_the_wall_and_the_bare_frame(
    bare_width_m, loaded_width_m
):
    """A triangle of head H on a width B gives ρg B H²/2, at H/3 above the ground."""
    bare = [band | {"face": "south"} for band in bands((0, 15, bare_width_m))]
    edits = {"faces.0.bands": bands((0, 15, 10)), "steel_frame.frame_bands": bare, "depth_coefficient": 3}
    south = judge(example("secondary_steel", edits))["faces"]["south"]["worst"]
    sliding_head_m, overturning_head_m = (3 * south[check]["depth_m"] for check in ("sliding", "overturning"))
    assert south["sliding"]["load"] == pytest.approx(WATER_KN_M3 * loaded_width_m * sliding_head_m**2 / 2)
    assert south["overturning"]["load"] == pytest.approx(
        WATER_KN_M3 * loaded_width_m * overturning_head_m**3 / 6
    )


def test_a_storey_capacity_still_counts_beside_a_frame():
    assert judge(example("secondary_steel", {"faces.0.storey_capacity_kn": [100]}))["passes"] is False


def test_elastic_lateral_buckling_by_hand():
    """Iy = 1.333e6, Iw = 1.229e10 and J = 44,338 in the usual formula, over 5.6 m under a uniform moment."""
    section = steel_members.HSection(200, 100, 5.5, 8)
    torsion, warping = 79_000 * 44_338, math.pi**2 * 205_000 * 1.2288e10 / 5600**2
    expected_knm = math.pi / 5600 * math.sqrt(205_000 * 1.33333e6 * (torsion + warping)) / 1e6
    assert section.elastic_buckling_knm(5600, -1) == pytest.approx(expected_knm, rel=1e-4)
    assert steel_members.lateral_buckling_factor(2.0, -1) == 0.25
    assert steel_members.lateral_buckling_factor(0.3, -1) == 1


@pytest.mark.parametrize(
    ("axial_kn", "knm"), [(-250, 0), (-150, 5), (-100, 10), (400, 47.5), (900, 10), (1100, 0)]
)
def test_an_exposed_base_over_its_whole_range_of_axial_force(axial_kn, knm):
    sizes = {"bearing_kn": 1000, "bolts_kn": 100, "bolt_arm_mm": 100, "plate_mm": 300}
    assert steel_members.exposed_base_knm(axial_kn=axial_kn, **sizes) == pytest.approx(knm)


def test_axial_force_lessens_a_hinge():
    assert [steel_members.axial_factor(kn, 10_000, 200) for kn in (0, -1000, 3000)] == [1, 0.57, 0]


@pytest.mark.parametrize(
    ("name", "path", "value", "field"),
    [
        ("secondary_isolated", "isolation.force_kn", 10, None),
        ("secondary_isolated", "isolation.deck_weight_kn", 7001, None),
        ("secondary_isolated", "isolation.level_m", -2, None),
        ("secondary_isolated", "isolation.bearings.0.rubber_thickness_mm", 0.2, None),
        ("secondary_isolated", "isolation.bearings.0.stiffness_kn_m", None, None),
        ("secondary_isolated", "isolation.dampers.0.post_yield_kn_m", 9000, None),
        ("secondary_steel", "steel_frame.hinges.0.face", "up", None),
        ("secondary_steel", "steel_frame.hinges.0.member", "G9", None),
        ("secondary_steel", "steel_frame.hinges.0.moment_knm", 5, None),
        ("secondary_steel", "steel_frame.members.1.flange_mm", None, None),
        ("secondary_steel", "steel_frame.column_bases.0.bars_mm2", None, None),
        ("secondary_steel", "steel_frame.column_bases.0.inflection_mm", 1200, None),
        ("isolation", "force_kn", 100, "depth_m"),
        ("isolation", "bands", None, None),
        ("isolation", "mass_t", 2_600_000, None),
        ("isolation", "bearings.0.kind", "sliding", "bearings"),
        ("isolation", "bearings", None, "layer"),
    ],
)
def test_bad_input_is_refused_at_its_field(name, path, value, field):
    assert (field or path) in refused_fields(example(name, {path: value}))


@pytest.mark.parametrize(
    ("path", "axial_kn"), [("members.0", 11_000), ("column_bases.0", 9000), ("column_bases.0", -1300)]
)
def test_a_column_or_base_that_its_axial_force_breaks_cannot_pass(path, axial_kn):
    """The column yields at 10,300 kN, the concrete at 8,619 kN, and the bolts at 2 × 619.5 kN."""
    result = judge(example("secondary_steel", {f"steel_frame.{path}.axial_kn": axial_kn}))
    assert (result["passes"], result["missing"]) == (None, ["steel_frame.detailed_study"])


def test_a_column_carries_at_least_the_axial_force_of_its_base():
    def base(column_kn):
        edits = {"steel_frame.members.0.axial_kn": column_kn, "steel_frame.column_bases.0.axial_kn": 7000}
        return judge(example("secondary_steel", edits))["steel_frame"]["members"]["B1"]

    assert base(0) == base(7000)
