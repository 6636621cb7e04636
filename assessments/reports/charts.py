"""Charts of a primary judgement, through the figures that its record holds."""

from assessments.engine.primary import CHECK_LABELS
from assessments.records.access import known
from assessments.records.assessment import Record
from assessments.records.versions import screening_constants_of
from core.display.document import Block, Chart, Marker, Section, Series
from core.display.numbers import show_above, show_number
from core.i18n import gettext as _

CURVE_POINTS = 49
HIGHEST_RATIO_DRAWN = 3.0


def primary_charts(record: Record) -> list[Section]:
    if record["primary"] is None:
        return []
    charts: list[Block] = [_pressure(record)]
    if record["required_short_side_m"]:
        charts.append(_ratios_by_short_side(record))
    return [Section(_("Charts of the primary judgement"), charts)]


def _pressure(record: Record) -> Chart:
    depth_m, water_kn_m3 = known(record["site"]["depth_m"]), screening_constants_of(record)["water_kn_m3"]
    head_m = record["site"]["depth_coefficient"] * depth_m
    return Chart(
        _("Pressure of the tsunami on the wall"),
        _("Pressure (kN/m²)"),
        _("Height above the ground (m)"),
        [Series("q = ρg (a h − z)", [0, water_kn_m3 * head_m], [head_m, 0], "area")],
        [
            Marker(f"h = {show_number(depth_m)} m", "y", depth_m),
            Marker(f"a h = {show_number(head_m)} m", "y", head_m),
        ],
    )


def _ratios_by_short_side(record: Record) -> Chart:
    """A ratio is 1 at the side that its check needs, and grows with the side (overturning: its square)."""
    primary = known(record["primary"])
    required_m, side_m = known(record["required_short_side_m"]), primary["short_side_m"]
    widest_m = 1.5 * max(required_m, side_m or 0)
    sides_m = [widest_m * index / (CURVE_POINTS - 1) for index in range(CURVE_POINTS)]
    series = [
        Series(
            _(label),
            sides_m,
            [(side / needed_m) ** (2 if check == "overturning" else 1) for side in sides_m],
            "dashed" if check.startswith("sliding") else "line",
        )
        for check, label in CHECK_LABELS.items()
        if (needed_m := primary["required_sides_m"][check])
    ]
    markers = [
        Marker("1.0", "y", 1),
        Marker(f"{_('Short side needed')} {show_above(required_m)} m", "x", required_m),
    ]
    if side_m:
        markers.append(Marker(_("This building %(side)s m") % {"side": show_number(side_m)}, "x", side_m))
    title = _("How the safety ratios grow with the short side")
    return Chart(
        title,
        _("Short side (m)"),
        _("Resistance ÷ load"),
        series,
        markers,
        (0, widest_m),
        (0, HIGHEST_RATIO_DRAWN),
    )
