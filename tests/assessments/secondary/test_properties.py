"""Seeded random buildings, against sums over thin slices that share no code with the engine."""

import json
import random
from contextlib import suppress

import numpy as np
import pytest

from assessments.explain.secondary import explain_secondary
from assessments.methods.catalogue import parse_case
from assessments.methods.stability import respond
from core.charts.svg import render_svg
from core.display.document import Chart
from core.errors import InputError
from core.i18n import gettext
from tests.assessments.secondary.cases import example, judge

pytestmark = pytest.mark.slow

SLICE_M = 0.005
SEEDS = range(30)


def random_building(seed):
    """Levels are whole decimetres, so that no slice straddles an edge."""
    pick = random.Random(seed)

    def decimetres(low, high):
        return pick.randint(low, high) / 10

    def storey():
        area_m2 = pick.uniform(200, 500)
        openings = {"opening_sill_m": decimetres(0, 10), "opening_head_m": decimetres(15, 28)}
        plain = {
            "height_m": decimetres(28, 42),
            "area_m2": area_m2,
            "weight_kn": area_m2 * pick.uniform(6, 16),
        }
        return plain | (openings if pick.random() < 0.8 else {})

    def band(bottom_m, top_m):
        plain = {"bottom_m": bottom_m, "top_m": top_m, "width_m": pick.uniform(3, 40)}
        open_m2 = plain["width_m"] * (top_m - bottom_m) * pick.uniform(0, 0.6)
        return plain | pick.choice([{}, {"members": True}, {"opening_area_m2": open_m2}])

    storeys = [storey() for _ in range(pick.randint(1, 5))]
    edges = sorted(level / 10 for level in pick.sample(range(1, 160), 3))
    face = {"name": "a", "bands": list(map(band, [0, *edges], edges)), "lever_arm_m": pick.uniform(3, 10)}
    return {
        "method": "secondary",
        "depth_m": decimetres(5, 60),
        "depth_coefficient": pick.choice([1.5, 2, 3]),
        "buoyancy": pick.choice(["sealed", "trapped_air", "vented"]),
        "ground_floor_m": decimetres(0, 10),
        "foundation": {"type": "spread", "depth_m": decimetres(0, 20), "weight_kn": pick.uniform(2000, 9000)},
        "storeys": storeys,
        "faces": [face | {"storey_capacity_kn": [pick.uniform(1000, 9000) for _ in storeys]}],
    }


def slices(low_m, high_m):
    return np.arange(low_m + SLICE_M / 2, high_m, SLICE_M)


def sliced_load(document, depth_m, above_m=0.0):
    head_m = document["depth_coefficient"] * depth_m
    z = slices(0, head_m)
    walls, members, openings = np.zeros((3, len(z)))
    for band in document["faces"][0]["bands"]:
        inside = (band["bottom_m"] < z) & (z < band["top_m"])
        (members if band.get("members") else walls)[inside] += band["width_m"]
        openings[inside] += band.get("opening_area_m2", 0) / (band["top_m"] - band["bottom_m"])
    factor = max(0.7, 1 - openings.sum() / walls.sum()) if walls.any() else 1
    force = 9.8 * (head_m - z) * (factor * walls + members) * SLICE_M * (z > above_m)
    return force.sum(), (force * z).sum()


def sliced_net_weight(document, depth_m):
    storeys, footing, condition = document["storeys"], document["foundation"], document["buoyancy"]
    floors = np.cumsum([document["ground_floor_m"], *(s["height_m"] for s in storeys)])
    lump_edges = [
        -footing["depth_m"],
        *(floors[:-1] + floors[1:]) / 2,
        floors[-1] + storeys[-1]["height_m"] / 2,
    ]
    lumps = [footing["weight_kn"], *(s["weight_kn"] for s in storeys)]
    z = slices(-footing["depth_m"], depth_m)
    kn_m = np.array([*(lumps / np.diff(lump_edges)), 0])[np.searchsorted(lump_edges, z) - 1]
    sills = [floor + s.get("opening_sill_m", 99) for floor, s in zip(floors, storeys, strict=False)]
    flooded = [condition != "sealed" and depth_m > round(sill, 6) for sill in sills] + [False]
    lost = np.where(z < floors[0], 9.8 * storeys[0]["area_m2"], 0.42 * kn_m * (condition != "sealed"))
    for i, storey in enumerate(storeys):
        solid = (z < floors[i] + storey.get("opening_head_m", 0)) | (condition == "vented" and flooded[i + 1])
        lost[(floors[i] < z) & (z < floors[i + 1]) & ~(solid & flooded[i])] = 9.8 * storey["area_m2"]
    return sum(lumps) - lost.sum() * SLICE_M


@pytest.mark.parametrize("seed", SEEDS)
def test_loads_and_net_weight_equal_the_slices(seed):
    document = random_building(seed)
    middle_m = document["ground_floor_m"] + document["storeys"][0]["height_m"] / 2
    for depth_m in (0.3, document["depth_m"], 7.7, 14.0):
        result = judge(document | {"depth_m": depth_m})
        face = result["faces"]["a"]
        assert (face["force_kn"], face["moment_knm"]) == pytest.approx(
            sliced_load(document, depth_m), rel=1e-4
        )
        assert face["storey_shear_kn"][0] == pytest.approx(
            sliced_load(document, depth_m, middle_m)[0], rel=1e-4
        )
        assert result["net_weight_kn"] == pytest.approx(sliced_net_weight(document, depth_m), abs=0.01)


@pytest.mark.parametrize("seed", SEEDS)
def test_no_millimetre_is_worse_than_the_worst_ratio_or_fails_before_the_limit(seed):
    document = random_building(seed)
    face = judge(document)["faces"]["a"]
    depths = np.arange(1, 15001) / 1000
    for check, ratios in respond(parse_case(document), depths).faces["a"].ratios.items():
        worst, limit_m = face["ratios"][check], face["limit_depth_m"][check]
        assert ratios[depths <= document["depth_m"]].min() == pytest.approx(
            np.inf if worst is None else worst
        )
        failing = depths[ratios < 1]
        assert limit_m is None if not len(failing) else limit_m < failing[0] <= limit_m + 0.0101


@pytest.mark.parametrize("seed", SEEDS)
def test_deeper_water_never_raises_a_ratio(seed):
    document = random_building(seed)
    results = [judge(document | {"depth_m": depth_m})["ratios"] for depth_m in np.arange(0, 8, 0.45).tolist()]
    for check in results[0]:
        ratios = [np.inf if each[check] is None else each[check] for each in results]
        assert ratios == sorted(ratios, reverse=True)


@pytest.mark.parametrize("seed", range(8))
def test_every_stored_result_can_be_explained_and_drawn(seed):
    flow = {"pressure": "velocity", "velocity_m_s": 3} if seed % 2 else {}
    document = parse_case(random_building(seed) | flow | ({"depth_m": 0} if seed < 2 else {})).to_json()
    result = json.loads(json.dumps(judge(document, detail=True), allow_nan=False, sort_keys=True))
    charts = [b for s in explain_secondary(document, result) for b in s.blocks if isinstance(b, Chart)]
    assert len(charts) == 4
    assert all(gettext("Design depth") in render_svg(chart) for chart in charts)


def numeric_paths(value, path=()):
    if isinstance(value, dict | list):
        for key, inner in value.items() if isinstance(value, dict) else enumerate(value):
            yield from numeric_paths(inner, (*path, str(key)))
    elif isinstance(value, int | float):
        yield ".".join(path)


@pytest.mark.filterwarnings("error")
@pytest.mark.parametrize("method", ["primary", "refined_primary", "secondary"])
def test_extreme_numbers_give_a_result_or_a_clean_error(method):
    pick, judged = random.Random(1), 0
    paths = list(numeric_paths(example(method)))
    for _ in range(150):
        extremes = {
            path: pick.choice([0, 5e-324, 1e-160, 1e-7, 1, 50, 1e9]) for path in pick.sample(paths, 2)
        }
        with suppress(InputError):
            json.dumps(judge(example(method, extremes), detail=True), allow_nan=False)
            judged += 1
    assert 5 < judged < 150
