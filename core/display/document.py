"""A calculation as plain data, in the active language. A page and a PDF draw the same sections."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Literal, TypeAlias


@dataclass(frozen=True)
class Step:
    """One formula: symbols, then numbers, then the result."""

    label: str
    symbols: str  # "T = ρg (a h)² / 2"
    numbers: str  # "9.8 × (1.5 × 2.5)² / 2"
    result: str  # "68.91 kN/m"
    source: str = ""  # "Umemoto et al., eq. 1"
    passes: bool | None = None  # set on a check


@dataclass(frozen=True)
class Table:
    title: str
    headings: Sequence[str]
    rows: Sequence[Sequence[str]]
    figure_columns: Sequence[int] = ()  # aligned as numbers, though a cell may say "not checked"
    widths: Sequence[float] = ()  # in proportion, for a PDF; by default they follow the longest cells


@dataclass(frozen=True)
class Note:
    text: str
    tone: Literal["plain", "assumption", "warning"] = "plain"


@dataclass(frozen=True)
class Series:
    label: str
    x: Sequence[float]
    y: Sequence[float]  # NaN breaks a line
    style: Literal["line", "dashed", "area", "points"] = "line"


@dataclass(frozen=True)
class Marker:
    """A labelled straight line across a chart, such as the design depth."""

    label: str
    axis: Literal["x", "y"]
    value: float


@dataclass(frozen=True)
class Chart:
    title: str
    x_label: str
    y_label: str
    series: Sequence[Series]
    markers: Sequence[Marker] = ()
    x_range: tuple[float, float] | None = None
    y_range: tuple[float, float] | None = None
    log_x: bool = False
    shaded_to_x: float | None = None  # up to here the whole height is shaded as the first series is


Block: TypeAlias = Step | Table | Note | Chart


@dataclass(frozen=True)
class Section:
    title: str
    blocks: Sequence[Block]
    own_page: bool = False  # in a PDF, in smaller type, so that it can be printed and handed on alone
