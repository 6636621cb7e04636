"""Seeded cities in which one input at a time goes blank, or becomes a text that cannot be read."""

import datetime
from dataclasses import replace

import numpy as np
import pytest

from assessments.engine.primary import COVERED_STRUCTURES
from assessments.engine.status import MET
from assessments.screening import Rules, screen
from assessments.screening.findings import INPUT_FIELDS, REQUIREMENTS
from buildings.batch import BuildingBatch
from buildings.fields import DEPTH_FIELDS
from hazard.sampling.samples import SiteSample

COUNT = 1200
RULES = [Rules("nagoya"), Rules(shielded=True, refuge_margin_m=1.0)]
# A blank here has a default, which the methods state and a record lists wherever a pass needs it.
DEFAULTS = {
    "kind": "ordinary",
    "basement_storeys": "ordinary",
    "base_isolated": "ordinary",
    "use": "lightest_use",
    "shielded": "shielded_by_default",
    "height_m": "height_assumed",
    "refuge_height_m": "floor_levels",
    "capacity": "capacity_from_area",
}
# A map gives these too, so a list without them has one scenario fewer.
FROM_A_MAP = (*DEPTH_FIELDS, "water_level_m", "velocity_m_s")


def sometimes(random, value, share):
    return value if random.random() < share else None


def any_building(random):
    storeys, storey_m = int(random.integers(2, 13)), random.uniform(2.6, 4.2)
    depth_m, year = round(random.uniform(0.2, 4), 2), int(random.integers(1972, 2020))
    lowest = int(random.integers(2, storeys + 1))
    return {
        "kind": random.choice(["building"] * 9 + ["tower"]),
        "use": random.choice(["housing", "office", "school"] * 3 + ["gym", "factory"]),
        "structure": random.choice([*COVERED_STRUCTURES, "rc", "src", "timber"]),
        "base_isolated": random.random() < 0.05,
        "storeys": storeys,
        "basement_storeys": int(random.choice([0, 0, 0, 1, 2])),
        "height_m": storeys * storey_m,
        "short_side_m": random.uniform(5, 40),
        "depth_m": depth_m,
        "depth_lower_m": sometimes(random, depth_m / 2, 0.2),
        "water_level_m": sometimes(random, depth_m * random.uniform(1, 1.5), 0.5),
        "velocity_m_s": random.uniform(0, 6),
        "shore_distance_m": random.uniform(0, 1200),
        "shielded": random.random() < 0.7,
        "construction_date": sometimes(random, datetime.date(year - 1, 7, 1), 0.6),
        "completion_year": year,
        "seismic": random.choice(["", "", "", "new_standard", "retrofitted", "old_standard"]),
        "refuge_floor": f"{lowest}階以上",
        "refuge_height_m": sometimes(random, (storeys - 1) * storey_m, 0.5),
        "refuge_route": random.random() < 0.9,
        "refuge_area_m2": random.uniform(100, 900),
        "capacity": int(random.integers(50, 900)),
    } | (
        {
            "seismic_is": random.uniform(0.4, 1.2),
            "seismic_q": random.uniform(0.8, 2),
            "seismic_ctu_sd": random.uniform(0.2, 0.6),
            "diagnosis_level": int(random.integers(1, 4)),
        }
        if random.random() < 0.3
        else {}
    )


@pytest.fixture(scope="module", params=[(11, RULES[0], False), (12, RULES[1], False), (13, RULES[0], True)])
def city(request):
    """The buildings, how to judge them, their results, and whether a map covers them too."""
    seed, rules, mapped = request.param
    random = np.random.default_rng(seed)
    batch = BuildingBatch.from_dicts([any_building(random) for _ in range(COUNT)])
    depth_m = random.choice([0, 0.5, 2.0], COUNT)
    flow = {"froude": np.full(COUNT, 0.5), "velocity_m_s": np.full(COUNT, 1.0)}
    samples = [replace(SiteSample.unknown("map", COUNT), depth_m=depth_m, depth_lower_m=depth_m, **flow)]

    def judge(some):
        return screen(some, samples if mapped else [], np.full(COUNT, np.nan), rules)

    return batch, judge, judge(batch), mapped


def blanked(batch, name):
    """The two ends of a depth class come from one cell."""
    names = DEPTH_FIELDS if name in DEPTH_FIELDS else (name,)
    return replace(batch, columns={key: column for key, column in batch.columns.items() if key not in names})


def garbled(batch, name):
    places = np.flatnonzero(batch.is_known(name)).tolist()
    columns = {key: column for key, column in batch.columns.items() if key != name}
    return replace(batch, columns=columns, unread={place: {name: "要確認"} for place in places})


def meets(screening, *requirements):
    return np.all([np.isin(getattr(screening, each), list(MET)) for each in requirements], axis=0)


def gained_margin(before, after):
    """Where a building that still passes has a greater ratio, more places, or a dry site."""
    ratios = [after.ratios[check] > before.ratios[check] + 1e-9 for check in before.ratios]
    gained = np.any([*ratios, after.capacity > before.capacity, after.tsunami == "not_inundated"], axis=0)
    return gained & meets(before, *REQUIREMENTS) & meets(after, *REQUIREMENTS)


@pytest.mark.parametrize("name", INPUT_FIELDS)
def test_an_unreadable_input_improves_no_result(city, name):
    batch, judge, before, _mapped = city
    after = judge(garbled(batch, name))
    assert 100 < meets(before, *REQUIREMENTS).sum() < COUNT - 100
    assert not gained_margin(before, after).any()
    for requirement in REQUIREMENTS:
        assert not (meets(after, requirement) & ~meets(before, requirement)).any(), requirement


@pytest.mark.parametrize("name", INPUT_FIELDS)
def test_a_blank_input_improves_no_passing_result_but_by_a_default_that_the_record_lists(city, name):
    batch, judge, before, mapped = city
    after = judge(blanked(batch, name))
    gained = [] if mapped and name in FROM_A_MAP else np.flatnonzero(gained_margin(before, after))
    assert not (np.isnan(after.depth_m) & meets(after, "tsunami")).any()
    listed = after.findings.assumptions.each(set)
    assert [place for place in gained if DEFAULTS.get(name) not in listed[place]] == []


@pytest.mark.parametrize("name", ["kind", "use", "base_isolated", "basement_storeys", "height_m"])
def test_a_pass_that_only_a_default_gives_lists_that_default(city, name):
    batch, judge, before, _mapped = city
    after = judge(blanked(batch, name))
    gained = np.flatnonzero(meets(after, "tsunami") & ~meets(before, "tsunami"))
    listed = after.findings.assumptions.each(set)
    assert len(gained) > 0
    assert [place for place in gained if DEFAULTS[name] not in listed[place]] == []
