"""A record is explained with the constants that it used, whatever they are today."""

import json
import sys

import numpy as np
import pytest

from assessments.explain.secondary_record import explain_judgement
from assessments.explain.secondary_words import departures
from assessments.methods.constants import calculation_constants
from assessments.records.versions import read_judgement, read_record
from assessments.reports.calculation import report_sections
from assessments.screening.constants import screening_constants
from tests.assessments.records.rows import DUMPS, judged, released, seeded_records
from tests.assessments.screening.cases import FAR, HOUSING, record
from tests.assessments.secondary.cases import changed, example

pytestmark = pytest.mark.slow

CALCULATING = tuple(f"assessments.{name}." for name in ("engine", "methods", "cases", "screening"))
# Sentences spell these out. A record finds its sentence by a code, so another value needs another code.
IN_SENTENCES = {
    "assumed_storey_m": 3.0,  # ASSUMPTIONS
    "near_shore_m": 500.0,
    "refuge_storey_m": 2.7,
    "people_per_m2": 1.0,
    "surely_new_from_year": 1985,  # SEISMIC_REASONS
    "new_standard_from": "1981-06-01",
    "floors_above_water": 2,  # REFUGE_REASONS
    "grade_strains": {"2": 2.5, "3": 3.5},  # GRADES
    "period_range_s": [0.1, 20.0],  # DOUBTS
    "blocked_share": 0.5,  # the further checks
    "least_velocity_m_s": 3.0,
}
# No explanation reads these: they lie behind a figure that is stored, or behind a sentence's code.
NOT_PRINTED = {
    *("outline_tolerance", "refuge_storey_m", "people_per_m2", "surely_new_from_year", "new_standard_from"),
    *("corner_periods_s", "hardening", "rise_share", "period_range_s", "matsui_drag_coefficient"),
    *("young_n_mm2", "shear_modulus_n_mm2", "box_radius_walls", "column_flange_limit", "column_web_limit"),
    *("blocked_share", "open_below", "least_velocity_m_s", "shielded_coefficient"),
}


def moved(value):
    """Another number, or table of numbers. Anything else stays."""
    if isinstance(value, dict):
        return {key: moved(each) for key, each in value.items()}
    if type(value) in (list, tuple):
        return type(value)(map(moved, value))
    if isinstance(value, np.datetime64) or type(value) is int:
        return value + 1
    return value * 1.37 if isinstance(value, float) else value


def move_every_constant(monkeypatch):
    """Where it is defined, and in each module that has imported it."""
    modules = {name: vars(each) for name, each in sys.modules.items() if name.startswith("assessments.")}
    constants = {
        (key, id(value))
        for name, names in modules.items()
        for key, value in names.items()
        if name.startswith(CALCULATING) and key.isupper() and key[0] != "_"
    }
    for names in modules.values():
        for key, value in list(names.items()):
            if (key, id(value)) in constants:
                monkeypatch.setitem(names, key, moved(value))


def explained(records, judgements):
    pages = [report_sections(each) for each in records]
    pages += [(explain_judgement(each), departures(each["document"], each["result"])) for each in judgements]
    return list(map(repr, pages))


@pytest.fixture(scope="module")
def records():
    old = [row for dump in DUMPS for row in released(dump, "record")[::40]]
    return list(map(read_record, [*seeded_records(1, count=40), *seeded_records(2, count=80), *old]))


@pytest.fixture(scope="module")
def previews(judgements):
    gripping = {"foundation.type": "spread", "foundation.piles": [], "foundation.friction": 0.5}
    unpiled = {f"faces.{place}.pile_rows": [] for place in range(4)}
    unshielded = judged(example("secondary_isolated"), shielded=False)
    return [*judgements, judged(changed(gripping | unpiled)), unshielded]


def test_no_explanation_moves_with_todays_constants(records, previews, monkeypatch):
    previews = [*previews, *map(read_judgement, released(DUMPS[-1], "preview"))]
    before, today = explained(records, previews), screening_constants() | calculation_constants()
    move_every_constant(monkeypatch)
    tomorrow = screening_constants() | calculation_constants()
    assert [name for name in today if today[name] == tomorrow[name]] == []
    assert explained(records, previews) == before


@pytest.mark.parametrize("name", sorted(screening_constants().keys() - NOT_PRINTED - {"gravity_m_s2"}))
def test_a_screenings_explanation_follows_the_record(records, name):
    def with_another(each):
        return each | {"constants": each["constants"] | {name: moved(each["constants"][name])}}

    assert any(explained([with_another(each)], []) != explained([each], []) for each in records)


@pytest.mark.parametrize("name", sorted(calculation_constants().keys() - NOT_PRINTED - {"first_storey_m"}))
def test_a_calculations_explanation_follows_the_record(previews, name):
    def with_another(each):
        copy = json.loads(json.dumps(each))
        constants = copy["result"]["detail"]["constants"]
        constants[name] = moved(constants[name])
        return copy

    calculated = (each for each in previews if each["result"])
    assert any(explained([], [with_another(each)]) != explained([], [each]) for each in calculated)


def test_a_new_record_holds_the_friction_that_it_used(monkeypatch):
    building = HOUSING | FAR | {"depth_m": 2.5}
    usual = record(building)
    monkeypatch.setattr("assessments.engine.primary.FRICTION", 0.2)
    halved = record(building)
    assert halved["ratios"]["sliding_spread"] == pytest.approx(usual["ratios"]["sliding_spread"] / 2)
    assert "'0.4 × (" in repr(report_sections(usual))
    assert "'0.4 × (" not in repr(report_sections(halved))


def test_the_constants_that_sentences_spell_out_are_those_in_use():
    today = screening_constants() | calculation_constants()
    assert {name: today[name] for name in IN_SENTENCES} == IN_SENTENCES


def test_a_screenings_records_share_one_table_of_constants():
    assert len({id(each["constants"]) for each in seeded_records(1, count=20)}) == 1
