import pytest

from core.charts.tables import chart_table, numeric_columns
from core.display.document import Chart, Marker, Series, Table
from core.display.numbers import show_above, show_at_least, show_at_most, show_ratio


@pytest.mark.parametrize(
    ("show", "value", "text"),
    [
        (show_ratio, 0.9999, "0.99"),
        (show_ratio, 1.0, "1.00"),
        (show_at_least, 3 * 2.7, "8.1"),
        (show_at_least, 8.101, "8.2"),
        (show_above, 6.25, "6.3"),
        (show_above, 6.3, "6.4"),
        (show_above, 6.3 - 1e-15, "6.4"),
        (show_above, 0.0, "0.0"),
        (show_at_most, 3.26, "3.2"),
        (show_at_most, 0.7 + 0.1, "0.8"),
    ],
)
def test_rounding_never_flatters(show, value, text):
    assert show(value) == text


def test_the_table_of_a_chart_never_lifts_a_ratio_to_its_line():
    chart = Chart("", "h", "ratio", [Series("frame", [3.0], [0.998])], [Marker("limit", "y", 1.0)])
    assert chart_table(chart).rows[0] == ("frame", "3.00", "0.99")


def test_a_word_in_place_of_a_number_leaves_a_column_aligned_like_its_neighbour():
    rows = [("sliding", "2.50 m", "2.10 m", "Worse"), ("collapse", "4.00 m", "not checked", "Unknown")]
    table = Table("", ("", "Before", "After", "Effect"), rows, figure_columns=(1, 2))
    assert numeric_columns(table) == [False, True, True, False]
