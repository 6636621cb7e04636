"""Tamai and Ogawa, "On damaged steel buildings due to tsunami after Great Tohoku Earthquake"."""

import pytest

from tests.assessments.special.documents import bands, judge

KESENNUMA = [(112, 14), (127.4, 14), (29.6, 14)]
MINAMISANRIKU = [(1295, 6), (1024, 8), (839, 8), (752, 8)]
BARE_FRAME = [(10.6, 11.2, 25.2), (7.075, 7.725, 25.2), (3.55, 4.25, 25.2), (0.4, 11.2, 2.4)]


def frame(depth_m, rows, hinges, **more):
    site = {"method": "plastic_frame", "depth_m": depth_m, "depth_coefficient": 1, "bands": bands(*rows)}
    return judge(site | {"hinges": hinges, **more})


def h_section(name, depth, width, web, flange, radius, **more):
    sizes = {"depth_mm": depth, "width_mm": width, "web_mm": web, "flange_mm": flange, "radius_mm": radius}
    return {"name": name, "shape": "h", "yield_n_mm2": 235, **sizes, **more}


def strengths(*members, **more):
    hinges = [{"member": members[0]["name"], "count": 1}]
    return frame(1, [(0, 1, 1)], hinges, members=list(members), **more)["members"]


@pytest.mark.parametrize(
    ("depth_m", "rows", "hinges", "printed"),
    [
        (5, [(4.2, 5, 12), (1.9, 3, 8.5)], KESENNUMA, (271, 731, 3766, 5.14)),
        (5, [(0.7, 5, 19)], KESENNUMA, (1721, 3672, 3766, 1.02)),
        (13, BARE_FRAME, MINAMISANRIKU, (4612, 24300, 28690, 1.18)),
        (13, [(0.4, 11.2, 8.8)], MINAMISANRIKU, (6706, 29841, 28690, 0.96)),
    ],
)
def test_load_factors_of_section_4_2(depth_m, rows, hinges, printed):
    result = frame(depth_m, rows, [{"moment_knm": knm, "count": count} for knm, count in hinges])
    found = [result[key] for key in ("force_kn", "external_work_knm", "internal_work_knm")]
    assert found == pytest.approx(printed[:3], abs=1)
    assert result["load_factor"] == pytest.approx(printed[3], abs=0.011)


@pytest.mark.parametrize(
    ("sizes", "modulus_mm3", "moment_knm"),
    [
        ((200, 100, 5.5, 8, 8), 205_000, 48.2),
        ((300, 150, 6.5, 9, 13), 542_000, 127.4),
        ((600, 200, 12, 19, 13), 3_200_000, 752),
        ((650, 200, 12, 19, 13), 3_570_000, 839),
        ((700, 200, 12, 22, 18), 4_360_000, 1024),
    ],
)
def test_plastic_moments_of_beams(sizes, modulus_mm3, moment_knm):
    """The fillets are the usual ones of rolled sections. The paper rounds each modulus to three digits."""
    beam = strengths(h_section("G", *sizes))["G"]
    assert float(f"{beam['plastic_modulus_mm3']:.3g}") == modulus_mm3
    assert beam["plastic_moment_knm"] == pytest.approx(moment_knm, rel=0.002)


def test_plastic_moment_of_the_box_column():
    box = {"name": "C", "shape": "box", "depth_mm": 400, "width_mm": 400, "web_mm": 22, "yield_n_mm2": 295}
    column = strengths(box | {"radius_mm": 55})["C"]  # BCR 295 has corners of 2.5 walls
    assert float(f"{column['plastic_modulus_mm3']:.3g}") == 4_390_000
    assert column["moment_knm"] == pytest.approx(1295, abs=1)
    assert strengths(box)["C"]["moment_knm"] < column["moment_knm"]


@pytest.mark.parametrize(
    ("sizes", "printed"), [((200, 100, 5.5, 8, 8), 0.31), ((300, 150, 6.5, 9, 13), 0.55)]
)
def test_width_thickness_which_the_paper_rounds_down(sizes, printed):
    assert printed <= strengths(h_section("G", *sizes))["G"]["width_thickness"] < printed + 0.01


def test_lateral_buckling_from_the_printed_slenderness():
    beam = h_section("G", 200, 100, 5.5, 8, 8, slenderness=1.26, end_moment_ratio=-0.5)
    assert strengths(beam)["G"]["moment_knm"] == pytest.approx(29.6, abs=0.05)


def test_encased_column_base():
    """The column's sizes are not printed: a 200 × 200 × 9 tube has its Zp of 472,000 mm³."""
    column = {"name": "C", "shape": "box", "depth_mm": 200, "width_mm": 200, "web_mm": 9, "yield_n_mm2": 235}
    plate = {"plate_depth_mm": 300, "plate_width_mm": 300, "concrete_n_mm2": 24}
    bolts = {"bolts_mm2": 198.6, "bolt_yield_n_mm2": 295, "bolt_arm_mm": 100}
    bars = {"bars_mm2": 1013.4, "bar_yield_n_mm2": 295, "bar_depth_mm": 362.5}
    base = {"name": "B", "kind": "encased", "column": "C", "encasement_mm": 600, "inflection_mm": 2100}
    found = strengths(column | {"radius_mm": 18}, column_bases=[base | plate | bolts | bars])
    assert found["C"]["plastic_modulus_mm3"] == pytest.approx(472_000, rel=0.003)
    assert found["B"]["bearing_kn"] == pytest.approx(1836)
    assert found["B"]["exposed_knm"] == pytest.approx(14.3, abs=0.1)
    assert (round(found["B"]["column_knm"]), round(found["B"]["moment_knm"])) == (155, 112)


@pytest.mark.parametrize(
    ("size_mm", "wall_mm", "area_cm2", "modulus_cm3", "rank_fa"),
    [(400, 12, 178.8, 2560, False), (450, 22, 351.7, 5490, True), (500, 16, 296.6, 5290, True)],
)
def test_boxes_against_a_makers_table(size_mm, wall_mm, area_cm2, modulus_cm3, rank_fa):
    """From a catalogue of pressed boxes, at Fy = 235: https://expydoc.com/doc/7593742."""
    box = {"name": "C", "shape": "box", "depth_mm": size_mm, "width_mm": size_mm, "web_mm": wall_mm}
    own = strengths(box | {"yield_n_mm2": 235})["C"]
    assert own["area_mm2"] / 100 == pytest.approx(area_cm2, abs=0.05)
    assert own["plastic_modulus_mm3"] / 1000 == pytest.approx(modulus_cm3, abs=5)
    assert (own["width_thickness"] <= 1) == rank_fa
