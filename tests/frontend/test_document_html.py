import pytest
from lxml import html

from core.display.document import Chart, Marker, Note, Series, Step, Table
from frontend.layout.document_html import render_block

ODD = '<i title="x">&amp;</i>'


@pytest.mark.parametrize(
    ("block", "count"),
    [
        (Step(ODD, ODD, ODD, ODD, ODD), 5),
        (Note(f"{ODD}\n{ODD}", "warning"), 2),
        (Table(ODD, [ODD, ODD], [[ODD, ODD]]), 5),
        # Each label is in the picture and in the table; the title is only the caption.
        (Chart(ODD, ODD, ODD, [Series(ODD, [1], [2], "points")], [Marker(ODD, "x", 1)]), 9),
    ],
)
def test_every_text_of_a_block_stays_text(block, count):
    shown = html.fragment_fromstring(render_block(block))
    assert shown.xpath("//i") == []
    assert shown.text_content().count(ODD) == count


@pytest.mark.parametrize(("passes", "tags"), [(True, ["tag success"]), (False, ["tag error"]), (None, [])])
def test_only_a_check_says_whether_it_is_met(passes, tags):
    shown = html.fragment_fromstring(render_block(Step("Sliding", "R / Q", "1 / 2", "0.50", passes=passes)))
    assert shown.xpath("//span/@class") == tags
