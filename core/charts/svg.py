"""A chart as SVG with presentation attributes only, which suits both a strict CSP and typst.

Series differ in dash and point shape as well as colour, so that a photocopy can be read.
"""

import re
from collections.abc import Iterator
from dataclasses import dataclass
from html import escape
from itertools import groupby

from core.charts.axes import Axis, assign_lanes, linear_axis, log_axis, spread, text_width, tick_label
from core.display.document import Chart, Series

WIDTH, PLOT_HEIGHT, FONT, LINE = 680, 280, 13, 19
INK, GRID = "#1a1a1a", "#e6e6e6"
COLOURS = ("#0017c1", "#c74700", "#197a4b", "#6f23d0", "#006f83", "#a90000", "#806300", "#4d4d4d")
DASHES = ("8 4", "2 3", "10 3 2 3", "14 4", "4 4", "10 3 2 3 2 3")
POINT_SHAPES = (
    "m-6 0a6 6 0 1 0 12 0a6 6 0 1 0-12 0",
    "m0-7l7 12h-14z",
    "m-5.5-5.5h11v11h-11z",
    "m0-7l7 7-7 7-7-7z",
    "m0 7l7-12h-14z",
)
SWATCH = 34
FAR_OFF = 1000  # plot sizes; renderers lose precision on coordinates beyond this
_NOT_XML = re.compile("[\x00-\x1f\ud800-\udfff\ufffe\uffff]")


@dataclass(frozen=True)
class _Plot:
    x_axis: Axis
    y_axis: Axis
    left: float
    right: float
    top: float = 0

    @property
    def bottom(self) -> float:
        return self.top + PLOT_HEIGHT

    def x(self, value: float) -> float:
        return self.left + _bounded(self.x_axis.share(value)) * (self.right - self.left)

    def y(self, value: float) -> float:
        return self.bottom - _bounded(self.y_axis.share(value)) * PLOT_HEIGHT


@dataclass(frozen=True)
class _Pen:
    colour: str
    dash: str
    shape: str  # empty on a plain line
    size: float

    def line(self, path: str) -> str:
        return _path(path, self.colour, f'stroke-width="2.2" stroke-dasharray="{self.dash}"')

    def area(self, path: str) -> str:
        return f'<path d="{path}z" fill="{self.colour}" fill-opacity="0.15"/>'

    def point(self, x: float, y: float) -> str:
        return (
            f'<path d="{self.shape}" transform="translate({x:.1f} {y:.1f}) scale({self.size})" '
            f'fill="{self.colour}" stroke="#fff" stroke-width="1.2"/>'
        )


def render_svg(chart: Chart) -> str:
    plot = _lay_out(chart)
    top_labels, top = _x_marker_labels(chart, plot)
    plot = _Plot(plot.x_axis, plot.y_axis, plot.left, plot.right, top)
    pens = _pens(chart)
    legend, height = _legend(chart, pens, plot)
    drawn = list(zip(chart.series, pens, strict=True))
    box = f"{plot.left:.1f} {plot.top} {plot.right - plot.left:.1f} {PLOT_HEIGHT}"
    parts = [
        f'<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 {WIDTH} {height:.0f}" width="{WIDTH}" '
        f'height="{height:.0f}" role="img" aria-label="{_escaped(chart.title)}" font-size="{FONT}" '
        f'font-family="Noto Sans CJK JP, sans-serif" fill="{INK}">',
        *_axes(chart, plot),
        # An inner svg clips the curves, and needs no id that two charts on a page could share.
        '<svg x="{}" y="{}" width="{}" height="{}" viewBox="{box}">'.format(*box.split(), box=box),
        *_shading(chart, pens, plot),
        *(part for series, pen in drawn if series.style != "points" for part in _curve(series, pen, plot)),
        "</svg>",
        *top_labels,
        *_y_markers(chart, plot),
        *(part for series, pen in drawn for part in _points(series, pen, plot)),
        *legend,
        "</svg>",
    ]
    return "".join(parts)


def _bounded(share: float) -> float:
    return FAR_OFF if share > FAR_OFF else -FAR_OFF if share < -FAR_OFF else share


def _escaped(text: str) -> str:
    return escape(_NOT_XML.sub(" ", str(text)))


def _text(text: str, x: float, y: float, anchor: str = "start", extra: str = "") -> str:
    return f'<text x="{x:.1f}" y="{y:.1f}" text-anchor="{anchor}" {extra}>{_escaped(text)}</text>'


def _path(path: str, colour: str, extra: str = "") -> str:
    return f'<path d="{path}" fill="none" stroke="{colour}" stroke-linejoin="round" {extra}/>'


def _marker_line(path: str) -> str:
    return _path(path, INK, 'stroke-width="0.9"')


def _lay_out(chart: Chart) -> _Plot:
    def values(axis: str) -> list[float]:
        marked = [marker.value for marker in chart.markers if marker.axis == axis]
        return [*marked, *(value for series in chart.series for value in getattr(series, axis))]

    x_axis = (log_axis if chart.log_x else linear_axis)(values("x"), chart.x_range)
    y_axis = linear_axis(values("y"), chart.y_range)
    left = 34 + max((text_width(tick_label(tick), FONT) for tick in y_axis.ticks), default=0)
    beside = [text_width(m.label, FONT) for m in chart.markers if m.axis == "y" and y_axis.covers(m.value)]
    return _Plot(x_axis, y_axis, left, WIDTH - min(max(beside, default=8) + 20, WIDTH / 2.5))


def _pens(chart: Chart) -> list[_Pen]:
    """The first solid line is plain; later ones carry a point shape, and each dashed one has its own dash."""
    pens = []
    for index, series in enumerate(chart.series):
        earlier = sum(other.style == series.style for other in chart.series[:index])
        dash = DASHES[earlier % len(DASHES)] if series.style == "dashed" else "none"
        has_shape = series.style == "points" or (earlier > 0 and series.style != "dashed")
        shape = POINT_SHAPES[earlier % len(POINT_SHAPES)] if has_shape else ""
        # A lone point, such as the building on its chart, is what the reader looks for first.
        stands_out = series.style == "points" and len(series.x) == 1 and not earlier
        colour = INK if stands_out else COLOURS[index % len(COLOURS)]
        pens.append(_Pen(colour, dash, shape, 1.5 if stands_out else 1 if series.style == "points" else 0.8))
    return pens


def _axes(chart: Chart, plot: _Plot) -> Iterator[str]:
    for tick in plot.x_axis.ticks:
        yield _path(f"M{plot.x(tick):.1f} {plot.top}V{plot.bottom}", GRID)
        yield _text(tick_label(tick), plot.x(tick), plot.bottom + LINE, "middle")
    for tick in plot.y_axis.ticks:
        yield _path(f"M{plot.left:.1f} {plot.y(tick):.1f}H{plot.right:.1f}", GRID)
        yield _text(tick_label(tick), plot.left - 7, plot.y(tick) + 4.5, "end")
    yield _path(f"M{plot.left:.1f} {plot.top}V{plot.bottom}H{plot.right:.1f}", INK)
    yield _text(chart.x_label, (plot.left + plot.right) / 2, plot.bottom + 2 * LINE + 3, "middle")
    yield _text(chart.y_label, -(plot.top + PLOT_HEIGHT / 2), 15, "middle", 'transform="rotate(-90)"')


def _shading(chart: Chart, pens: list[_Pen], plot: _Plot) -> Iterator[str]:
    if chart.shaded_to_x is not None:
        right = plot.x(chart.shaded_to_x)
        yield pens[0].area(f"M{plot.left:.1f} {plot.top}H{right:.1f}V{plot.bottom}H{plot.left:.1f}")


def _curve(series: Series, pen: _Pen, plot: _Plot) -> Iterator[str]:
    points = zip(series.x, series.y, strict=True)
    for placed, run in groupby(points, lambda p: plot.x_axis.can_place(p[0]) and plot.y_axis.can_place(p[1])):
        if not placed:
            continue
        corners = [(plot.x(x), plot.y(y)) for x, y in run]
        path = "M" + "L".join(f"{x:.1f} {y:.1f}" for x, y in corners)
        if series.style == "area":
            yield pen.area(f"{path}V{plot.y(0):.1f}H{corners[0][0]:.1f}")
        yield pen.line(path)


def _points(series: Series, pen: _Pen, plot: _Plot) -> list[str]:
    if not pen.shape:
        return []
    inside = [
        (x, y)
        for x, y in zip(series.x, series.y, strict=True)
        if plot.x_axis.covers(x) and plot.y_axis.covers(y)
    ]
    if series.style != "points":
        stride = max(len(inside) // 4, 1)
        inside = inside[stride // 2 :: stride]
    return [pen.point(plot.x(x), plot.y(y)) for x, y in inside]


def _x_marker_labels(chart: Chart, plot: _Plot) -> tuple[list[str], int]:
    """Upright markers with their labels stacked above the plot, and where the plot then starts."""
    markers = [marker for marker in chart.markers if marker.axis == "x" and plot.x_axis.covers(marker.value)]
    spans = []
    for marker in markers:
        width = text_width(marker.label, FONT) + 8
        start = max(min(plot.x(marker.value) - width / 2, WIDTH - width), 0)
        spans.append((start, start + width))
    lanes = assign_lanes(spans)
    top = 12 + LINE * (max(lanes, default=-1) + 1)
    lines, labels = [], []
    for marker, (start, end), lane in zip(markers, spans, lanes, strict=True):
        baseline = top - 9 - LINE * lane
        lines.append(_marker_line(f"M{plot.x(marker.value):.1f} {baseline + 4}V{top + PLOT_HEIGHT}"))
        labels.append(
            f'<path d="M{start:.1f} {baseline - FONT}H{end:.1f}v{FONT + 3}H{start:.1f}z" fill="#fff"/>'
        )
        labels.append(_text(marker.label, (start + end) / 2, baseline, "middle"))
    return lines + labels, top


def _y_markers(chart: Chart, plot: _Plot) -> Iterator[str]:
    markers = [marker for marker in chart.markers if marker.axis == "y" and plot.y_axis.covers(marker.value)]
    markers.sort(key=lambda marker: -marker.value)
    levels = [plot.y(marker.value) for marker in markers]
    for marker, level, label_level in zip(markers, levels, spread(levels, LINE, plot.bottom), strict=True):
        yield _marker_line(
            f"M{plot.left:.1f} {level:.1f}H{plot.right:.1f}L{plot.right + 12:.1f} {label_level:.1f}"
        )
        yield _text(marker.label, plot.right + 15, label_level + 4.5)


def _legend(chart: Chart, pens: list[_Pen], plot: _Plot) -> tuple[list[str], float]:
    """The legend's parts, and the height of the whole chart."""
    parts = []
    x, y = plot.left, plot.bottom + 3 * LINE + 6
    for series, pen in zip(chart.series, pens, strict=True):
        if not series.label:
            continue
        width = SWATCH + 26 + text_width(series.label, FONT)
        if x + width > WIDTH and x > plot.left:
            x, y = plot.left, y + LINE + 2
        if series.style == "area":
            parts.append(pen.area(f"M{x:.1f} {y}h{SWATCH}v8h-{SWATCH}"))
        if series.style != "points":
            parts.append(pen.line(f"M{x:.1f} {y}h{SWATCH}"))
        if pen.shape:
            parts.append(pen.point(x + SWATCH / 2, y))
        parts.append(_text(series.label, x + SWATCH + 6, y + 4.5))
        x += width
    return parts, y + 14
