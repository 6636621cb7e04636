import json
from random import Random

import pytest

from assessments.explain.fragility import explain_fragility
from assessments.explain.secondary import explain_secondary
from assessments.explain.study import explain_study
from assessments.methods.catalogue import judge_case, parse_case
from core.display.document import Chart, Table
from core.errors import InputError
from core.i18n import in_language
from tests.assessments.special.documents import example

pytestmark = pytest.mark.slow

TRIES = 15
ENCASED = {
    f"steel_frame.column_bases.0.{name}": value
    for name, value in example("plastic_frame")["column_bases"][0].items()
    if name in ("kind", "encasement_mm", "inflection_mm", "bars_mm2", "bar_yield_n_mm2", "bar_depth_mm")
}
EXPLAINERS = {
    "secondary": explain_secondary,
    "study": explain_study,
    "fragility": explain_fragility,
}


def explained(document, language="en"):
    """Through JSON with sorted keys, as a database hands it back."""
    case = parse_case(document)
    stored = json.loads(json.dumps([case.to_json(), judge_case(case, True)], sort_keys=True, allow_nan=False))
    with in_language(language):
        return EXPLAINERS[document["method"]](*stored)


@pytest.mark.parametrize(
    ("name", "edits", "phrases"),
    [
        ("secondary_isolated", {}, ["Restoring force, with the load", "Amplification against the duration"]),
        ("secondary_isolated", {"depth_m": 8}, ["Grade 3", "Matsui's drag is not shown"]),
        (
            "secondary_isolated",
            {},
            ["meets every check", "Matsui's drag, for comparison", "Tension in a bearing"],
        ),
        ("secondary_isolated", {"depth_m": 0}, ["Grade 1"]),
        ("secondary_isolated", {"depth_m": 9}, ["past one of its limits"]),
        ("secondary_isolated", {"isolation": {}}, ["missing figures"]),
        (
            "secondary_isolated",
            {"isolation.bearings.0.kind": "sliding"},
            ["A detailed study", "sliding bearings"],
        ),
        ("secondary_steel", {}, ["Cladding lost", "Base plate and bolts of B1"]),
        ("secondary_steel", ENCASED, ["Encasement of B1"]),
        ("secondary_steel", {"depth_m": 0}, ["no load"]),
        ("secondary_steel", {}, ["does not collapse", "Load factor against depth (face: south)"]),
        ("secondary_steel", {"depth_m": 9}, ["would collapse"]),
        ("secondary_steel", {"steel_frame": {}}, ["not yet shown safe"]),
        ("secondary_steel", {"steel_frame.members.1.web_mm": 5}, ["too thin"]),
        ("study", {}, ["makes things worse", "β/γ against depth", "too weak for a severe earthquake"]),
        (
            "study",
            {"changes.seismic": None, "case.depth_m": 0},
            ["no longer hold", "not yet fully rechecked"],
        ),
        ("study", {"changes": {}, "case.depth_m": 5}, ["weight added to the foundation", "Limit depths (m)"]),
        ("fragility", {}, ["are assumptions", "Fragility curves", "Collapsed in 2011: RC, 3", "h₁ = 4.10 m"]),
    ],
)
def test_sections_say_what_matters_and_are_well_formed(name, edits, phrases):
    sections = explained(example(name, edits))
    assert [phrase for phrase in phrases if phrase not in repr(sections)] == []
    for block in (block for section in sections for block in section.blocks):
        if isinstance(block, Table):
            assert {len(row) for row in block.rows} == {len(block.headings)}
        if isinstance(block, Chart):
            assert all(len(series.x) == len(series.y) > 0 for series in block.series)


@pytest.mark.parametrize(
    ("name", "phrase"),
    [
        ("secondary_isolated", "免震層"),
        ("secondary_steel", "崩壊荷重係数"),
        ("study", "かえって悪く"),
        ("fragility", "仮定"),
    ],
)
def test_japanese(name, phrase):
    assert phrase in repr(explained(example(name), "ja"))


def numeric_paths(value, path=""):
    if isinstance(value, dict | list):
        for key, inner in value.items() if isinstance(value, dict) else enumerate(value[:2]):
            yield from numeric_paths(inner, f"{path}.{key}")
    elif isinstance(value, int | float) and not isinstance(value, bool):
        yield path[1:], value


@pytest.mark.parametrize("name", ["secondary_steel", "secondary_isolated", "study"])
def test_a_mistyped_number_gives_a_whole_explanation_or_a_clean_refusal(name):
    random, paths, outcomes = Random(6), list(numeric_paths(example(name))), set()
    for _ in range(TRIES):
        path, value = random.choice(paths)
        try:
            sections = explained(example(name, {path: value * random.choice([0, -1, 1e-3, 0.1, 3, 10, 1e3])}))
        except InputError:
            outcomes.add("refused")
        else:
            outcomes.add("explained" if sections else "empty")
    assert outcomes == {"refused", "explained"}
