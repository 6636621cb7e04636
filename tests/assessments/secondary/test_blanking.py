"""Leaving out any one input never improves a result."""

import copy
import math
import random

import pytest

from core.errors import InputError
from tests.assessments.secondary.cases import example, judge
from tests.assessments.secondary.test_further_checks import WHY

pytestmark = pytest.mark.slow

RANKS = {False: 0, None: 1, True: 2}
# Each of these declares something that counts against the building, so that absence means that it has none.
DECLARATIONS = {
    *(
        "basement_storeys",
        "isolation",
        "steel_frame",
        "written_for",
        "engineer_force_kn",
        "engineer_force_kn_m",
    ),
    *("frame_bands", "limit_mm", "axial_kn", "role", "foundation.area_m2", "scour_safe", "debris_safe"),
}
# Without one of these, the method's own figure stands in, and a real building can be worse than that.
STAND_INS = {
    "height_m",
    "weight_kn_m",
    "foundation_weight_kn_m",
    "foundation_depth_m",
    "ground_floor_m",
    "pressure",
}


def paths_in(value, path=()):
    """Every value, block and row. Of a long list, the first two rows stand for the rest."""
    inner = (
        value.items() if isinstance(value, dict) else enumerate(value[:2]) if isinstance(value, list) else ()
    )
    for key, each in inner:
        yield (*path, key)
        yield from paths_in(each, (*path, key))


def blanked(document, path):
    """As an empty cell leaves it, and for a text as a placeholder does."""
    for blank in (None, "－"):
        holder = changed = copy.deepcopy(document)
        for step in path[:-1]:
            holder = holder[step]
        if blank is None:
            del holder[path[-1]]
        elif isinstance(holder[path[-1]], str):
            holder[path[-1]] = blank
        else:
            continue
        yield changed


def standing(document):
    """The verdict's rank, and the least ratio that it rests on. A refusal is the worst."""
    try:
        result = judge(document)
    except InputError:
        return -1, 0.0
    further = [each["ratio"] for each in result["further_checks"].values() if not each["settled"]]
    ratios = [*(result["ratios"] or {}).values(), *further]
    return RANKS[result["passes"]], min((ratio for ratio in ratios if ratio is not None), default=math.inf)


def building(name, pick):
    document = example(name)
    if name == "primary":
        return document | {"short_side_m": pick.uniform(10, 25), "basement_storeys": pick.choice([0, 1])}
    if pick.random() < 0.5:
        document |= {"pressure": "velocity", "velocity_m_s": pick.uniform(0.5, 5)}
        document["reasons"]["velocity"] = WHY
    if name == "refined_primary":
        return document | {"foundation_depth_m": pick.uniform(0.5, 2), "weight_kn_m": pick.uniform(700, 950)}
    document["foundation"]["depth_m"] = pick.uniform(1.5, 4)
    for face in document["faces"] if name == "secondary" and pick.random() < 0.6 else ():
        width_m = face["bands"][0]["width_m"] * pick.uniform(0.1, 0.3)
        face["bands"][0] = {"bottom_m": 0, "top_m": 4.1, "width_m": width_m, "members": True}
    return document


def at_its_limit(document):
    """The deepest water in which it passes, and water a little deeper."""
    low_m, high_m = 0.1, 12.0
    for _step in range(7):
        middle_m = (low_m + high_m) / 2
        passes = judge(document | {"depth_m": middle_m})["passes"]
        low_m, high_m = (middle_m, high_m) if passes else (low_m, middle_m)
    return document | {"depth_m": low_m}, document | {"depth_m": high_m}


def is_exempt(path):
    is_a_band = path[-2:-1] in (("bands",), ("frame_bands",))  # a gap is a slip, which a submission refuses
    is_a_stand_in = len(path) == 1 and path[0] in STAND_INS
    return is_a_band or is_a_stand_in or bool({path[-1], ".".join(map(str, path))} & DECLARATIONS)


@pytest.mark.parametrize(
    ("name", "seed"),
    [(name, seed) for name in ("primary", "refined_primary", "secondary") for seed in range(3)]
    + [("secondary_steel", 0), ("secondary_isolated", 0)],
)
def test_no_blank_improves_a_building_at_its_limit(name, seed):
    pick = random.Random(seed)
    passing, missing = at_its_limit(building(name, pick))
    (rank, ratio), (worse_rank, _ratio) = standing(passing), standing(missing)
    assert (rank, worse_rank < rank) == (RANKS[True], True)
    paths = [path for path in paths_in(passing) if not is_exempt(path)]
    if name in ("secondary_steel", "secondary_isolated"):
        paths = [path for path in paths if path[0] in ("steel_frame", "isolation")]
        paths = pick.sample(paths, 8) if name == "secondary_isolated" else paths  # each runs time histories
    kinder = []
    for path in paths:
        kinder += [path for each in blanked(passing, path) if standing(each) > (rank, ratio * (1 + 1e-9))]
        kinder += [path for each in blanked(missing, path) if standing(each)[0] == RANKS[True]]
    assert kinder == []
