"""The figures behind a chart, and how a table's columns align."""

import math
import re

from core.display.document import Chart, Table
from core.display.numbers import show_number, show_ratio
from core.i18n import gettext as _

MOST_ROWS_A_SERIES = 25
_NUMBER = re.compile(r"[-−+]?\d[\d,.]*( ?[A-Za-z%][A-Za-z/·²³]{0,5})?")


def chart_table(chart: Chart) -> Table:
    """A long curve is thinned evenly, and keeps both its ends."""
    rows: list[tuple[str, str, str]] = []
    is_of_ratios = any((marker.axis, marker.value) == ("y", 1) for marker in chart.markers)
    show_y = show_ratio if is_of_ratios else show_number
    for series in chart.series:
        points = [(x, y) for x, y in zip(series.x, series.y, strict=True) if math.isfinite(x + y)]
        if series.style != "points" and len(points) > MOST_ROWS_A_SERIES:
            stride = math.ceil((len(points) - 1) / (MOST_ROWS_A_SERIES - 1))
            points = [*points[:-1:stride], points[-1]]
        rows += [(series.label, show_number(x), show_y(y)) for x, y in points]
    for marker in chart.markers:
        value = show_number(marker.value)
        rows.append((marker.label, value, "—") if marker.axis == "x" else (marker.label, "—", value))
    return Table("", (_("Line or point"), chart.x_label, chart.y_label), rows, (1, 2))


def numeric_columns(table: Table) -> list[bool]:
    """Which columns hold only numbers, and so align to the right."""
    width = max(len(row) for row in (table.headings, *table.rows))

    def holds_numbers(index: int) -> bool:
        cells = [str(row[index]) for row in table.rows if index < len(row) and row[index] not in ("", "—")]
        return bool(cells) and all(map(_NUMBER.fullmatch, cells))

    return [index in table.figure_columns or (index > 0 and holds_numbers(index)) for index in range(width)]
