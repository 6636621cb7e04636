"""A summary, a fragility and a remedy each speak of what really keeps the building from a pass."""

import pytest

from assessments.explain.saved_study import explain_saved, finding_of
from assessments.methods.catalogue import parse_case
from core.display.document import Chart
from core.i18n import in_language
from tests.assessments.secondary.test_further_checks import WHY, block, explained, summary
from tests.assessments.special.documents import example, judge

STRUCK = example("secondary_isolated", {"depth_m": 3.3})


def fragility(case, **assumptions):
    document = parse_case({"method": "fragility", "case": case, "assumptions": assumptions}).to_json()
    result = judge(document)
    with in_language("en"):
        return result, finding_of(document, result), explain_saved(document, result)


def test_a_failed_time_history_comes_first():
    result = judge(STRUCK)
    assert result["isolation"]["needs_study"] == ["dynamic"]
    assert min(filter(None, result["ratios"].values())) > 1
    worst = min(check["ratio"] for check in result["isolation"]["dynamic"]["checks"].values())
    assert (result["governing"]["ratio"], result["governing"]["dynamic"]) == (worst, True)
    assert (result["first_failure"]["check"], result["first_failure"]["dynamic"]) == (
        "isolation_grade_2",
        True,
    )
    assert "(time history)" in summary(STRUCK)[0]
    [chart] = [each for each in explained(STRUCK)[0].blocks if isinstance(each, Chart)]
    assert chart.title.startswith("Restoring force")


def test_it_is_still_first_when_the_piles_fail_in_deeper_water():
    weak = example("secondary_isolated", {"depth_m": 3.3, "foundation.piles.0.shear_kn": 155})
    result = judge(weak)
    assert (result["passes"], result["governing"]["check"]) == (False, "sliding")
    assert result["faces"]["north"]["limit_depth_m"]["sliding"] > result["isolation"]["limit_depth_m"]
    assert "(time history)" in summary(weak)[1]


def test_the_fragility_of_an_isolated_building_steps_at_its_own_limit_depth():
    result, *_words = fragility(STRUCK, coefficient_deviation=0, resistance_deviation=0, samples=100)
    limit_m = judge(STRUCK)["limit_depth_m"]
    assert result["curves"]["any"] == [float(h > limit_m) for h in result["depths_m"]]
    assert fragility(STRUCK, samples=500)[0]["probability"]["any"] > 0.5


@pytest.mark.slow
@pytest.mark.parametrize(
    ("case", "cause", "status"),
    [
        (example("secondary", {"statements.scour_safe": False}), "scour", "Fail"),
        (example("secondary", {"statements.debris_safe": False}), "debris impact", "Fail"),
        (example("secondary_isolated", {"isolation.bearings.0.kind": "sliding"}), "isolation", "Information"),
        (block(4.2, columns_m=2), "Dammed by debris", "Information missing"),
    ],
)
def test_a_fragility_says_first_what_it_does_not_cover(case, cause, status):
    _result, finding, sections = fragility(case, samples=100)
    assert finding.sentence.startswith("This building does not pass")
    assert (cause in finding.sentence, status in finding.status, finding.tone) == (True, True, "warning")
    assert sections[0].blocks[0].text == finding.sentence


def test_an_older_fragility_still_names_scour():
    case = example("secondary", {"statements.scour_safe": False})
    document = parse_case({"method": "fragility", "case": case, "assumptions": {"samples": 100}}).to_json()
    result = {k: v for k, v in judge(document).items() if k not in ("passes", "missing", "not_covered")}
    with in_language("en"):
        assert "do not cover: scour" in explain_saved(document, result)[0].blocks[0].text


@pytest.mark.slow
@pytest.mark.parametrize("case", [block(4.2, columns_m=2), block(4, footing_m=3, piles=True)])
def test_the_remedy_for_a_further_check_is_just_enough(case):
    def study(weight_kn=0, **more):
        changes = {"added_weights": [{"storey": 0, "weight_kn": weight_kn}]} if weight_kn else {}
        return judge({"method": "study", "case": case | more, "changes": changes})

    remedies = study()["before"]["remedies"]
    assert remedies["needed"] is False
    weight_kn = remedies["with_further_checks"]["added_weight_kn"]
    assert [study(kn)["after"]["passes"] for kn in (weight_kn - 1, weight_kn)] == [None, True]
    settled = study(reasons={"damming": WHY, "embedment": WHY})
    assert "with_further_checks" not in settled["before"]["remedies"]
