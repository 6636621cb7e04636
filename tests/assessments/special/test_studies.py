import numpy as np
import pytest

from assessments.engine.rc_members import beam_yield_knm, column_yield_knm, storey_strengths_kn
from tests.assessments.special.documents import example, judge, refused_fields

pytestmark = pytest.mark.slow

FACES = ("south", "north", "east", "west")


def study(changes, **case):
    return judge({"method": "study", "case": example("study")["case"] | case, "changes": changes})


def thin_skeleton(**more):
    frames = [{"face": face, "frame_area_m2": 20} for face in FACES]
    return {"skeleton_frames": frames, "skeleton_walls": [{"storey": 1, "wall_area_m2": 10}], **more}


def strengths(kn, directions="XY"):
    rows = [{"direction": d, "storey": s, "capacity_kn": kn} for d in directions for s in (1, 2, 3)]
    return {"soil_class": 2, "capacities": rows, "faces": [{"face": f, "direction": "X"} for f in FACES]}


def test_the_example_skeleton_makes_things_worse_as_beta_over_gamma_foretells():
    result = judge(example("study"))
    assert result["verdict"] == "worse"
    assert result["limit_depth_m"]["after"] < result["limit_depth_m"]["before"]
    assert all(face["ratio"] < 1 for face in result["beta_gamma"]["faces"].values())
    assert "passes" not in result


@pytest.mark.parametrize(
    ("changes", "verdict"),
    [
        ({}, "unchanged"),
        ({"added_weights": [{"storey": 0, "weight_kn": 5000}]}, "better"),
        ({"added_weights": [{"storey": 3, "weight_kn": 5000}]}, "unproven"),
        ({"added_piles": [{"count": 30, "shear_kn": 400, "pullout_kn": 400}]}, "better"),
        ({"added_piles": [{"count": 2, "shear_kn": 100, "pullout_kn": 100}]}, "worse"),
        ({"buoyancy": "sealed"}, "worse"),
        ({"added_openings": [{"face": "north", "area_m2": 30}]}, "unproven"),
        (thin_skeleton(), "unproven"),
        (thin_skeleton(seismic=strengths(20_000)), "better"),
        (thin_skeleton(seismic=strengths(20_000, "X")), "unproven"),
        (thin_skeleton(seismic=strengths(20_000) | {"faces": []}), "unproven"),
        (thin_skeleton(seismic=strengths(3000)), "fails_seismic"),
    ],
)
def test_verdicts(changes, verdict):
    assert study(changes)["verdict"] == verdict


def test_cut_walls_leave_the_old_capacities_unknown():
    result = study(thin_skeleton())
    assert result["before"]["passes"] is True
    assert result["after"]["passes"] is None
    assert {row["effect"] for row in result["comparison"] if row["check"] == "collapse"} == {"unknown"}


@pytest.mark.parametrize("way", ["total", "areas", "widths"])
def test_added_openings_lessen_the_load_in_each_way_of_giving_them(way):
    band = {"bottom_m": 0, "top_m": 10, "width_m": 20}
    band |= {"areas": {"opening_area_m2": 20}, "widths": {"opening_width_m": 2}}.get(way, {})
    face = {"name": "a", "lever_arm_m": 6, "bands": [band]} | (
        {"opening_area_m2": 20} if way == "total" else {}
    )
    result = study({"added_openings": [{"face": "a", "area_m2": 20}]}, faces=[face])
    assert result["beta_gamma"]["faces"]["a"]["gamma"] == pytest.approx(0.8 / 0.9)


@pytest.mark.parametrize("seed", range(6))
def test_the_least_remedies_are_enough_and_no_less_is(seed):
    random = np.random.default_rng(seed)
    site = {
        "depth_m": round(random.uniform(4.5, 6.5), 2),
        "buoyancy": ["sealed", "trapped_air", "vented"][seed % 3],
    }
    remedies = study({}, **site)["before"]["remedies"]

    def holds(changes):
        ratios = study(changes, **site)["after"]["ratios"]
        return all(
            ratios.get(check) is None or ratios[check] >= 1 for check in ("sliding", "overturning", "uplift")
        )

    def weight(less):
        return {"added_weights": [{"storey": 0, "weight_kn": remedies["added_weight_kn"] - less}]}

    def piles(less_shear, less_pullout):
        shear, pullout = remedies["added_pile_shear_kn"], remedies["added_pile_pullout_kn"]
        return {
            "added_piles": [
                {"count": 1, "shear_kn": shear - less_shear, "pullout_kn": pullout - less_pullout}
            ]
        }

    assert (holds(weight(0)), holds(weight(1))) == (True, False)
    assert (holds(piles(0, 0)), holds(piles(1, 0))) == (True, False)
    assert remedies["added_pile_pullout_kn"] == 0 or not holds(piles(0, 1))


def test_weight_cannot_cure_piles_that_shear():
    result = judge({"method": "study", "case": example("secondary", {"depth_m": 4.5})})
    assert result["before"]["remedies"]["added_weight_kn"] is None
    assert result["before"]["remedies"]["added_pile_shear_kn"] > 0
    assert len(result["sweep"]) == 9  # friction plays no part on piles


def test_a_study_compares_the_isolation_layer_too():
    result = judge({"method": "study", "case": example("secondary_isolated")})
    assert "isolation" in [row["check"] for row in result["comparison"]]


def test_member_moments_by_hand():
    """g₁ q = 0.8 × 0.005 × 15 = 0.06 and η₀ = 0.2, so My = (0.06 + 0.08) × 20 × 500³."""
    sizes = {"width_mm": 500, "depth_mm": 500, "bars_mm2": 1250, "bar_distance_mm": 400}
    assert column_yield_knm(**sizes, bar_yield_n_mm2=300, concrete_n_mm2=20, axial_kn=1000) == pytest.approx(
        350
    )
    assert beam_yield_knm(1000, 300, 500) == pytest.approx(135)


@pytest.mark.parametrize(
    ("upper_knm", "beam_knm", "expected_kn"),
    [
        (300, 100, [2 * (300 + 50) / 4, 2 * (50 + 100) / 3]),  # the beams yield
        (300, 900, [2 * 600 / 4, 2 * 600 / 3]),  # the columns yield
        (40, 200, [2 * (300 + 160) / 4, 2 * 80 / 3]),  # the lower column takes what the upper cannot
    ],
)
def test_node_distribution_of_a_two_storey_portal(upper_knm, beam_knm, expected_kn):
    columns = {(1, 1): 300, (1, 2): 300, (2, 1): upper_knm, (2, 2): upper_knm}
    beams = {(1, 1): (beam_knm, beam_knm), (2, 1): (beam_knm, beam_knm)}
    assert storey_strengths_kn(columns, beams, [4, 3]) == pytest.approx(expected_kn)


def test_the_weaker_sense_of_sway_and_a_foundation_beam_count():
    beams = {(0, 1): (60, 60), (1, 1): (200, 80)}
    assert storey_strengths_kn({(1, 1): 100, (1, 2): 300}, beams, [2]) == [(120 + 100 + 80) / 2]


def test_members_reach_the_recheck():
    """The top storey of seven frames: beam ends of 242.5 and 181.9 kN·m, under columns of 330 kN·m."""
    beams_knm = 2 * 0.9 * (1548 + 1161) * 295 * 590 / 1e6
    column_knm = 1935 * 295 * 480 / 1e6 + 0.5 * 200 * 0.6 * (1 - 200e3 / (600 * 600 * 21))
    expected_kn = 7 * (beams_knm / 2 + beams_knm / 2 + column_knm) / 3.6
    assert judge(example("study"))["seismic"]["directions"]["Y"]["capacity_kn"][2] == pytest.approx(
        expected_kn
    )


@pytest.mark.parametrize(
    ("path", "value"),
    [
        ("changes.skeleton_frames.0.face", "up"),
        ("changes.skeleton_frames.1.face", "south"),
        ("changes.skeleton_frames.0.frame_area_m2", 5000),
        ("changes.skeleton_walls", None),
        ("changes.skeleton_walls.0.storey", 4),
        ("changes.seismic.columns.0.storey", 4),
        ("changes.seismic.columns.1.line", 1),
        ("changes.seismic.beams.0.frame", "other"),
        ("changes.seismic.faces.0.direction", "Z"),
    ],
)
def test_bad_input_is_refused_at_its_field(path, value):
    assert path in refused_fields(example("study", {path: value}))
