"""The judgement chart (判定図) as blocks for a page or a PDF."""

import math
from collections.abc import Iterable
from typing import NamedTuple

import numpy as np

from assessments.engine.primary import CHECK_LABELS, WEIGHT_TABLE, Checks
from assessments.engine.primary_chart import Conditions
from assessments.records.access import known
from assessments.records.assessment import Record
from buildings.fields import STRUCTURES, USES
from core.arrays import Floats
from core.display.document import Chart, Marker, Note, Section, Series, Table
from core.display.numbers import round_above, show_above, show_number
from core.i18n import gettext as _

CHARTED_STOREYS = 14
TABULATED_STOREYS = range(2, 13)
_USUAL_GREATEST_SIDE_M = 60.0
_HEADROOM = 1.25


class Plotted(NamedTuple):
    """A building on the chart."""

    judged_storeys: int
    short_side_m: float | None


def conditions_of(record: Record) -> tuple[Conditions, Plotted] | None:
    """The chart that a judged building belongs on, if the primary judgement could be computed."""
    if (primary := record["primary"]) is None:
        return None
    inputs, site = record["inputs"], record["site"]
    conditions = Conditions(
        inputs.get("use", "other"),
        inputs["structure"],
        known(site["depth_m"]),
        site["depth_coefficient"],
        record["rules"]["zone_factor"],
    )
    return conditions, Plotted(primary["judged_storeys"], primary["short_side_m"])


def _kind(use: str, structure: str) -> str:
    return f"{_(USES[use])} / {_(STRUCTURES[structure])}"


def _title(conditions: Conditions) -> str:
    return _("%(kind)s, depth %(depth)g m, depth coefficient %(coefficient)g") % {
        "kind": _kind(conditions.use, conditions.structure),
        "depth": conditions.depth_m,
        "coefficient": conditions.depth_coefficient,
    }


def _top_of_axis_m(checks: Checks, building: Plotted | None) -> float:
    """Near floating the required side grows without bound, and showing it would flatten all the rest."""
    required = checks.required_short_side_m[~checks.floats]
    top_m = min(3 * float(np.median(required)), _USUAL_GREATEST_SIDE_M) if len(required) else 0.0
    if building:
        own_m = float(np.nan_to_num(checks.required_short_side_m[building.judged_storeys - 1]))
        top_m = max(
            top_m, _HEADROOM * max(min(own_m, 2 * _USUAL_GREATEST_SIDE_M), building.short_side_m or 0)
        )
    return max(20, 5 * math.ceil(top_m / 5))


def judgement_chart(conditions: Conditions, building: Plotted | None = None) -> Chart:
    """A building passes if it lies above all four lines. A line is absent where the building floats."""
    storeys = list(range(1, max(CHARTED_STOREYS, building.judged_storeys + 1 if building else 0) + 1))
    checks = conditions.by_storeys(storeys)

    def rounded_up(sides_m: Floats) -> list[float]:  # the table behind the chart is read as a requirement
        return list(map(float, np.where(checks.floats, np.nan, round_above(sides_m, 2))))

    series = [
        # Shaded, because a line that has left the top of the chart would otherwise go unnoticed.
        Series(_("Too short"), storeys, rounded_up(checks.required_short_side_m), "area"),
        *(
            Series(_(CHECK_LABELS[n]), storeys, rounded_up(each))
            for n, each in checks.required_sides_m.items()
        ),
    ]
    markers = []
    if floating := int(checks.floats.sum()):
        markers.append(Marker(_("Floats up to here"), "x", floating))
    if building:
        markers.append(Marker(_("This building"), "x", building.judged_storeys))
    if building and (side_m := building.short_side_m):
        markers.append(Marker(f"{show_number(side_m)} m", "y", side_m))
        series.append(Series(_("This building"), [building.judged_storeys], [side_m], "points"))
    axes = _("Storeys counted"), _("Required short side (m)")
    ranges = (0, storeys[-1] + 0.5), (0, _top_of_axis_m(checks, building))
    # Left white, the storeys that float would look like those that pass.
    shaded_to = floating + 1 if floating else None
    return Chart(_title(conditions), *axes, series, markers, *ranges, shaded_to_x=shaded_to)


def _required_sides(conditions: Conditions, storeys: range) -> list[str]:
    sides_m = conditions.by_storeys(storeys).required_short_side_m.tolist()
    return ["—" if math.isnan(side_m) else show_above(side_m) for side_m in sides_m]


def required_sides_table(each_depth: Iterable[Conditions]) -> Table:
    rows = [[f"{each.depth_m:g} m", *_required_sides(each, TABULATED_STOREYS)] for each in each_depth]
    title = _("Required short side (m); — floats")
    return Table(title, [_("Depth / storeys"), *map(str, TABULATED_STOREYS)], rows)


def how_to_read() -> str:
    return _(
        "Find the building's storeys along the bottom and its short side up the left. If that point is above "
        "all four lines, it passes the primary judgement. Count no more storeys than the height ÷ 3.5 m, "
        "rounded down. Where there is no line, the building floats in this check."
    )


def chart_set(depths_m: list[float], depth_coefficient: float, zone_factor: float) -> list[Section]:
    """For each column of the weight table: a table of all depths, then a chart for each."""
    scope = _(
        "For another use, read the housing chart for RC and steel, and the office chart for SRC. Timber, "
        "base-isolated buildings, gyms, halls, and steel factories, warehouses and car parks are not covered."
    )
    caution = _(
        "A building below a line needs a secondary judgement, and may still be safe. Scour and debris impact "
        "are not checked. The charts are an aid: deciding remains the work of the engineer and "
        "the mayor."
    )
    sections = [
        Section(_("How to read the charts"), [Note(how_to_read()), Note(scope), Note(caution, "assumption")])
    ]
    for use, structure in WEIGHT_TABLE:
        each_depth = [
            Conditions(use, structure, depth_m, depth_coefficient, zone_factor) for depth_m in depths_m
        ]
        charts = [judgement_chart(each) for each in each_depth]
        sections.append(Section(_kind(use, structure), [required_sides_table(each_depth), *charts]))
    return sections
