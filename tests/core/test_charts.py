import math
from itertools import combinations
from xml.etree import ElementTree

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from core.charts.axes import assign_lanes, linear_axis, log_axis, spread
from core.charts.svg import render_svg
from core.charts.tables import chart_table, numeric_columns
from core.display.document import Chart, Marker, Series, Table

SVG = "{http://www.w3.org/2000/svg}"
values = st.one_of(st.floats(-1e9, 1e9), st.sampled_from([math.nan, math.inf, -math.inf]))


def curves(chart):
    return list(ElementTree.fromstring(render_svg(chart)).find(f"{SVG}svg"))


def test_ticks_are_round_and_cover_the_data():
    assert linear_axis([3, 47]).ticks == [0, 10, 20, 30, 40, 50]
    assert linear_axis([], (1, 4)).ticks == [1, 1.5, 2, 2.5, 3, 3.5, 4]
    assert log_axis([0, 3, 70]).ticks == [1, 2, 5, 10, 20, 50, 100]
    assert log_axis([1, 100]).share(10) == pytest.approx(0.5)


def test_nan_breaks_a_line():
    assert len(curves(Chart("", "", "", [Series("a", range(5), [1, 2, math.nan, 3, 4])]))) == 2


def test_lines_differ_without_colour():
    series = [Series(str(n), [0, 1], [n, n], style) for n, style in enumerate(["line", "dashed", "dashed"])]
    assert len({curve.get("stroke-dasharray") for curve in curves(Chart("", "", "", series))}) == 3


@settings(derandomize=True, max_examples=60, deadline=None)
@given(st.lists(st.tuples(values, values), max_size=6), values, st.text(max_size=8), st.booleans())
def test_any_data_gives_well_formed_svg_with_no_style(points, marked, label, log_x):
    x, y = [p[0] for p in points], [p[1] for p in points]
    series = [Series(label, x, y, style) for style in ("line", "line", "area", "points")]
    markers = [Marker(label, "x", marked), Marker(label, "y", marked)]
    root = ElementTree.fromstring(render_svg(Chart(label, label, label, series, markers, log_x=log_x)))
    assert not any("style" in element.attrib for element in root.iter())
    assert not any(word in path.get("d") for path in root.iter(f"{SVG}path") for word in ("nan", "inf"))


@settings(derandomize=True, max_examples=60)
@given(st.lists(st.integers(0, 280), max_size=8))
def test_marker_labels_never_collide(positions):
    spans = [(position, position + 50) for position in positions]
    for (a, lane_a), (b, lane_b) in combinations(zip(positions, assign_lanes(spans), strict=True), 2):
        assert lane_a != lane_b or abs(a - b) >= 50
    moved = spread(sorted(positions), 19, 280)
    assert all(abs(a - b) >= 19 for a, b in combinations(moved, 2))
    assert max(moved, default=0) <= 280


def test_the_table_behind_a_long_curve_keeps_its_ends_and_the_markers():
    chart = Chart("", "x", "y", [Series("a", range(200), range(200))], [Marker("limit", "x", 2.5)])
    rows = chart_table(chart).rows
    assert len(rows) <= 26
    assert [rows[0], *rows[-2:]] == [("a", "0.00", "0.00"), ("a", "199.00", "199.00"), ("limit", "2.50", "—")]


def test_only_columns_of_numbers_align_right():
    table = Table("", ["a", "b", "c"], [["1", "1,200.5 kN", "2 floors up"], ["2", "—", "3"]])
    assert numeric_columns(table) == [False, True, False]
