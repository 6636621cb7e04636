"""Seeded cities of random buildings, with gaps in every field."""

import json
from dataclasses import replace

import numpy as np
import pytest

from assessments.engine.primary import COVERED_STRUCTURES, judge_primary
from assessments.explain.primary_verdict import verdict
from assessments.screening import OVERRIDABLE, Rules, screen
from buildings.batch import BuildingBatch
from buildings.fields import FIELDS
from core.i18n import in_language
from hazard.sampling.samples import SiteSample
from tests.assessments.screening.cases import explain_primary

pytestmark = pytest.mark.slow

COUNT = 4000
RULES = [Rules(), Rules("nagoya", zone_factor=0.8, refuge_margin_m=1.0), Rules(shielded=True)]


def pick(random, options, count=COUNT):
    return random.choice(np.array(list(options), dtype=object), count)


def gaps(random, values, share=0.2):
    return np.where(random.random(len(values)) < share, np.nan, values)


@pytest.fixture(params=[1, 2, 3])
def random(request):
    return np.random.default_rng(request.param)


@pytest.fixture
def arguments(random):
    storeys = random.integers(1, 16, COUNT).astype(float)
    return {
        "use": pick(random, ["housing", "office", "school"]),
        "structure": pick(random, COVERED_STRUCTURES),
        "storeys": storeys,
        "height_m": storeys * random.uniform(2.6, 4.5, COUNT),
        "short_side_m": random.uniform(3, 60, COUNT),
        "depth_m": random.uniform(0.01, 10, COUNT),
        "depth_coefficient": random.choice([1.5, 2.0, 3.0], COUNT),
    }


@pytest.mark.parametrize("name", ["depth_m", "depth_coefficient"])
def test_deeper_water_never_raises_a_ratio(arguments, random, name):
    before = judge_primary(**arguments).checks
    after = judge_primary(**arguments | {name: arguments[name] + random.uniform(0, 2, COUNT)}).checks
    assert all((after.ratios[check] <= before.ratios[check]).all() for check in before.ratios)
    assert before.passes.any()


def test_the_required_short_side_gives_a_least_ratio_of_one(arguments):
    first = judge_primary(**arguments).checks
    sized = judge_primary(**arguments | {"short_side_m": first.required_short_side_m}).checks
    np.testing.assert_allclose(np.minimum.reduce(list(sized.ratios.values()))[~first.floats], 1)
    assert (first.passes == (arguments["short_side_m"] > first.required_short_side_m)).all()
    assert (
        not judge_primary(**arguments | {"short_side_m": np.full(COUNT, 1e6)})
        .checks.passes[first.floats]
        .any()
    )


@pytest.fixture
def city(arguments, random):
    columns = {name: arguments[name] for name in ("storeys", "height_m", "short_side_m")}
    columns |= {
        "depth_m": np.round(random.exponential(1.5, COUNT), 1),
        "velocity_m_s": random.uniform(0, 6, COUNT),
        "shore_distance_m": random.uniform(0, 1200, COUNT),
        "completion_year": random.integers(1960, 2020, COUNT).astype(float),
        "capacity": random.integers(0, 900, COUNT).astype(float),
    }
    columns = {name: gaps(random, values) for name, values in columns.items()}
    rare = {"seismic_is": 1.2, "seismic_q": 2, "refuge_height_m": 15, "water_level_m": 6, "depth_lower_m": 3}
    columns |= {name: gaps(random, random.uniform(0, top, COUNT), 0.9) for name, top in rare.items()}
    for name in ("use", "structure", "seismic", "kind"):
        columns[name] = pick(random, [*FIELDS[name].choices, *[next(iter(FIELDS[name].choices)), ""] * 5])
    columns["refuge_floor"] = pick(random, ["", "屋上", "3階以上", "2階・3階", "校舎", "5階"])
    return BuildingBatch(np.arange(COUNT), np.full(COUNT, None), columns)


def judged(batch, rules, samples=(), overrides=None):
    return screen(batch, samples, np.full(len(batch), np.nan), rules, overrides)


@pytest.mark.parametrize("rules", RULES)
def test_no_missing_value_gives_a_pass(city, rules):
    screening = judged(city, rules)
    passed = screening.tsunami == "pass"
    assert passed.sum() > 50
    for values in (city["storeys"], city["short_side_m"], screening.depth_m):
        assert not np.isnan(values[passed]).any()
    assert set(city["structure"][passed]) <= set(COVERED_STRUCTURES)
    for each in screening.records():
        for name, missing in each["missing_for"].items():
            assert bool(missing) == (each[name] == "incomplete")


@pytest.mark.parametrize("rules", RULES)
@pytest.mark.parametrize("name", ["structure", "storeys", "short_side_m", "velocity_m_s", "shore_distance_m"])
def test_forgetting_a_value_never_turns_a_building_into_a_pass(city, rules, name):
    forgetful = replace(city, columns={key: column for key, column in city.columns.items() if key != name})
    gained = (judged(forgetful, rules).tsunami == "pass") & (judged(city, rules).tsunami != "pass")
    assert not gained.any()


def test_another_wet_scenario_never_helps_a_wet_site(city, random):
    depth_m = np.round(random.uniform(0.1, 4, COUNT), 2)
    extra = replace(SiteSample.unknown("extra", COUNT), depth_m=depth_m, depth_lower_m=depth_m)
    before, after = judged(city, RULES[1]), judged(city, RULES[1], [extra])
    for name in ("tsunami", "refuge"):
        assert not (
            (before.depth_m > 0) & (getattr(after, name) == "pass") & (getattr(before, name) != "pass")
        ).any()


def test_a_building_alone_gets_the_record_that_it_gets_in_the_city(city):
    together = judged(city, RULES[0]).records()
    for place in range(0, COUNT, 200):
        assert judged(city.take(np.array([place])), RULES[0]).records() == [together[place]]


@pytest.mark.parametrize(("language", "rules"), [("en", RULES[0]), ("ja", RULES[1])])
def test_every_record_is_json_and_can_be_explained(city, random, language, rules):
    count = 500
    depth_m = gaps(random, random.choice([0, 0.5, 3, np.inf], count))
    sample = replace(SiteSample.unknown("map", count), depth_m=depth_m, depth_lower_m=np.minimum(depth_m, 2))
    overrides = {name: gaps(random, random.uniform(1.5, 3, count), 0.9) for name in OVERRIDABLE}
    records = judged(city.take(np.arange(count)), rules, [sample], overrides).records()
    with in_language(language):
        for stored in json.loads(json.dumps(records, allow_nan=False)):
            words = str(explain_primary(stored)) + " ".join(verdict(stored))
            assert all(verdict(stored))
            assert not any(slip in words for slip in ("nan", "%(", "None m", "(None"))
