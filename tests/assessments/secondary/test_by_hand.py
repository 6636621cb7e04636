"""A reader who keys a report's numbers into a calculator gets the report's results."""

import math
import re

import pytest

from assessments.explain.secondary import explain_secondary
from assessments.methods.catalogue import judge_case, parse_case
from core.display.document import Note, Step
from core.i18n import in_language
from tests.assessments.secondary.cases import example

SIGNS = {"×": "*", "−": "-", "²": "**2", "³": "**3", "⁶": "**6", "√": "sqrt", "½": "0.5"}
BASE, BEAM = "steel_frame.column_bases.0", "steel_frame.members.1"


def stored(name, changes):
    case = parse_case(example(name, changes))
    return case.to_json(), judge_case(case, True)


def blocks_of(name, changes):
    with in_language("en"):
        return [block for section in explain_secondary(*stored(name, changes)) for block in section.blocks]


def keyed_in(text):
    plain = re.sub(r"(?<=\d),(?=\d{3})", "", text).translate(str.maketrans(SIGNS))
    return eval(plain, {"__builtins__": {}, "sqrt": math.sqrt, "min": min, "max": max})


@pytest.mark.slow
@pytest.mark.parametrize(
    ("name", "changes"),
    [
        ("secondary", {}),
        ("secondary", {"buoyancy": "sealed", "depth_m": 6}),
        ("secondary", {"buoyancy": "vented", "depth_m": 5}),
        ("secondary", {"buoyancy": "vented", "depth_m": 9.3}),
        ("secondary", {"buoyancy": "vented", "depth_m": 18}),
        ("secondary", {"depth_m": 15.5}),
        ("secondary", {"pressure": "velocity", "velocity_m_s": 4, "faces.0.engineer_force_kn": 9000}),
        ("secondary", {"pressure": "velocity", "velocity_m_s": 2}),
        ("refined_primary", {}),
        ("secondary_isolated", {}),
        ("secondary_isolated", {"depth_m": 7}),
        ("secondary_steel", {}),
        ("secondary_steel", {f"{BASE}.axial_kn": -800, f"{BEAM}.unbraced_length_m": 5}),
        ("secondary_steel", {f"{BASE}.axial_kn": 8300, f"{BEAM}.unbraced_length_m": 15}),
    ],
)
def test_each_steps_numbers_give_its_result(name, changes):
    steps = [each for each in blocks_of(name, changes) if isinstance(each, Step) and each.result != "no load"]
    assert len(steps) >= 6
    for step in steps:
        printed, *unit = step.result.split()
        computed = keyed_in(step.numbers) * (100 if unit == ["%"] else 1)
        expected = computed if step.passes is None else max(computed, 0)
        last_digit = 10 ** -len(printed.partition(".")[2])
        assert keyed_in(printed) == pytest.approx(expected, rel=0.005, abs=last_digit), step


def test_a_steel_frames_collapse_is_not_shown_as_unchecked():
    notes = [each.text for each in blocks_of("secondary_steel", {}) if isinstance(each, Note)]
    assert not any("not checked" in text for text in notes)
