"""The summary tables of a building that has an isolation layer or a steel frame."""

from assessments.explain.secondary import overview
from assessments.explain.secondary_parts import conditions_table
from core.i18n import in_language
from tests.assessments.secondary.cases import example, judge


def test_a_steel_frames_collapse_is_not_shown_as_unchecked():
    document = example("secondary_steel")
    with in_language("en"):
        table = overview(document, judge(document, detail=True))
    assert table.headings[-1] == "Collapse of the steel frame"
    assert "not checked" not in [cell for row in table.rows for cell in row]


def test_the_buoyancy_table_says_that_it_leaves_the_isolation_layer_out():
    document = example("secondary_isolated")
    with in_language("en"):
        assert (
            "without the checks of the isolation layer"
            in conditions_table(document, judge(document, True)).title
        )
