import pytest

from assessments.explain.primary_verdict import verdict
from core.display.document import Step
from core.i18n import in_language
from tests.assessments.screening.cases import FAR, HOUSING, explain_primary, record, scenario, without

FIT = HOUSING | FAR | {"depth_m": 2.5, "seismic": "new_standard", "refuge_floor": "4階以上"}


def steps(judged):
    blocks = (block for section in explain_primary(judged) for block in section.blocks)
    return {block.label: block for block in blocks if isinstance(block, Step)}


def test_each_formula_shows_symbols_numbers_and_result():
    shown = steps(record(FIT))
    assert shown["Tsunami force on a 1 m strip"].numbers == "9.8 × (1.5 × 2.5)² / 2"
    pile = shown["Sliding (piles)"]
    assert pile.symbols == "(C0 Z w + k w') × b / T"
    assert pile.numbers == "(0.2 × 1 × 50.00 + 0.1 × 10.20) × 13.00 / 68.91 = 143.26 / 68.91"
    assert (pile.result, pile.passes) == ("2.08", True)


def test_the_stored_numbers_are_shown_and_not_recomputed():
    judged = record(FIT)
    judged["ratios"]["collapse"] = 0.999
    assert (steps(judged)["Collapse"].result, steps(judged)["Collapse"].passes) == ("0.99", False)


def test_the_site_names_its_scenario_and_the_value_that_an_override_replaced():
    cell = scenario("South trough", depth_m=4.0, cell_longitude=133.5, cell_latitude=33.25)
    assert "South trough / Under the outline / cell at 33.25000, 133.50000" in str(
        explain_primary(record(FIT, cell))
    )
    assert "in place of 4.00 m" in str(explain_primary(record(FIT, cell, overrides={"depth_m": 2.0})))


@pytest.mark.parametrize(
    ("building", "sentence", "next_step"),
    [
        (FIT, "meets all three", "No further safety check"),
        (without(FIT, "short_side_m"), "if its short side is at least 6.3 m", "enter: Short side"),
        (FIT | {"short_side_m": 5.0}, "asks for a short side of 6.3 m, and this one is 5.00 m", "secondary"),
        (FIT | {"depth_m": 7.0}, "floats", "secondary"),
        (FIT | {"structure": "timber"}, "does not cover timber", "secondary"),
        (FIT | {"seismic_is": 0.3}, "falls short", "retrofitted"),
        (FIT | {"refuge_floor": "1階"}, "at 0.00 m, is below the water at 2.50 m", "higher floor"),
        (without(FIT, "seismic"), "facts are missing", "Construction started"),
        (without(FIT, "depth_m"), "without: Inundation depth", "Inundation depth"),
        (FIT | {"depth_m": 0}, "stays dry", "No further safety check"),
    ],
)
def test_verdict(building, sentence, next_step):
    said = verdict(record(building))
    assert sentence in said.sentence
    assert next_step in said.next_step


def test_the_verdict_in_japanese():
    with in_language("ja"):
        assert "奥行が6.3 m以上" in verdict(record(without(FIT, "short_side_m"))).sentence


def test_a_ratio_of_exactly_one_fails_and_never_reads_as_a_pass():
    # On piles: (0.2 × 50 + 0.1 × 10.2) b against 9.8 × 3.75² / 2.
    tied = record(FIT | {"short_side_m": 68.90625 / 11.02})
    pile = steps(tied)["Sliding (piles)"]
    assert (tied["tsunami"], pile.result, pile.passes) == ("needs_secondary", "0.99", False)
    assert tied["ratios"]["sliding_pile"] < 1
    assert "is shown as 0.99" in str(explain_primary(tied))
