"""What an export holds, whatever its format. Its headings and values are those that the list reader takes."""

from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from functools import cache
from typing import Any, Literal, TypeAlias

import numpy as np
import shapely

from assessments.engine.primary import CHECK_LABELS
from assessments.engine.requirements_refuge import listed_capacity
from assessments.engine.status import STATUS_LABELS
from assessments.explain.capacity import COUNTED_LABEL, LOST_LABEL, USABLE_LABEL, places_lost
from assessments.explain.primary_words import joined_labels
from assessments.screening.columns import integers, numbers
from assessments.screening.findings import unread
from buildings import estimates
from buildings.batch import BuildingBatch, values_of
from buildings.fields import ESTIMATING_SOURCES, FIELDS, field_label
from core.arrays import Objects
from core.display.numbers import round_above, round_ratio
from core.i18n import active_language
from core.i18n import gettext as _

Kind: TypeAlias = Literal["text", "number", "integer", "date", "status", "result"]
Result: TypeAlias = Mapping[str, Any]  # the keys of a `takadai screen` line, and "capacity"
FORMULA_STARTS = tuple("=+-@＝＋－＠\t\r")  # Japanese Excel also starts one at the full-width forms
_LEADING_FIELDS = ("external_id", "name")


@dataclass(frozen=True)
class Column:
    heading: str
    values: Sequence[Any]  # None is blank. A field's unreadable text stands in a column of any kind.
    kind: Kind = "text"  # "result" is a computed number, and "status" a status's label


@dataclass(frozen=True)
class ExportTable:
    title: str
    columns: Sequence[Column]
    geometry: Objects | None = None
    frozen_columns: int = 0

    def flat_columns(self) -> list[Column]:
        """For a format without geometry: a position for people, and any outline as text."""
        if self.geometry is None:
            return list(self.columns)
        points = shapely.point_on_surface(self.geometry)
        position = [
            Column(field_label("latitude"), numbers(shapely.get_y(points)), "number"),
            Column(field_label("longitude"), numbers(shapely.get_x(points)), "number"),
        ]
        outlined = shapely.get_dimensions(self.geometry) == 2
        if outlined.any():
            texts = np.full(len(outlined), None)
            texts[outlined] = shapely.to_wkt(self.geometry[outlined], rounding_precision=-1)
            position.append(Column("WKT", texts.tolist()))
        return [*self.columns, *position]


def literal(text: str | None) -> str | None:
    """The reader removes a guard against formulas, so a text that only looks guarded gets one more."""
    looks_guarded = text and text.startswith(("'", '="')) and text.lstrip("'").startswith(FORMULA_STARTS)
    return f"'{text}" if looks_guarded else text


def field_column(batch: BuildingBatch, name: str) -> Column:
    spec = FIELDS[name]
    values: list[Any] = [None if value == "" else value for value in values_of(name, batch[name])]
    kind: Kind = "text"
    match spec.type:
        case "choice":
            values = list(map({code: _(label) for code, label in spec.choices.items()}.get, values))
        case "flag":
            values = list(map({True: _("Yes"), False: _("No")}.get, values))
        case "text":
            values = list(map(literal, values))
        case other:
            kind = other
    for place, texts in batch.unread.items():
        if values[place] is None:
            values[place] = texts.get(name)
    return Column(spec.heading, values, kind)


def _ratio_columns(results: Sequence[Result]) -> Iterator[Column]:
    """Rounded as a page shows them, so that no format can lift a failing ratio to 1.00."""
    no_load = _("no load")
    each = [result.get("ratios") or {} for result in results]

    def shown(ratio: float | None) -> float | str:
        return no_load if ratio is None else round_ratio(ratio)

    # A secondary judgement has further checks, which only the least ratio shows.
    least = (min((ratio for ratio in ratios.values() if ratio is not None), default=None) for ratios in each)
    yield Column(_("Least safety ratio"), [None if r is None else shown(r) for r in least], "result")
    for check, label in CHECK_LABELS.items():
        values = [shown(ratios[check]) if check in ratios else None for ratios in each]
        yield Column(_("Safety ratio: %(check)s") % {"check": _(label)}, values, "result")


def result_columns(results: Sequence[Result]) -> list[Column]:
    """An empty result is a building that has not been judged. No heading may read as a field's."""
    labels = {status.value: _(label) for status, label in STATUS_LABELS.items()}

    @cache
    def listed(names: tuple[str, ...]) -> str | None:
        return joined_labels(names) or None

    def each(key: str) -> list[Any]:
        return [result.get(key) for result in results]

    required_m = np.array(each("required_short_side_m"), dtype=np.float64)
    return [
        Column(_("Result: tsunami"), list(map(labels.get, each("tsunami"))), "status"),
        Column(_("Result: earthquake"), list(map(labels.get, each("seismic"))), "status"),
        Column(_("Result: refuge height"), list(map(labels.get, each("refuge"))), "status"),
        Column(_("Missing information"), [listed(tuple(names or ())) for names in each("missing")]),
        Column(_("Judged at depth (m)"), each("depth_m"), "result"),
        Column(_("Judged with coefficient"), each("depth_coefficient"), "result"),
        Column(_("Required short side (m)"), numbers(round_above(required_m, 2)), "result"),
        *_ratio_columns(results),
        Column(_(USABLE_LABEL), each("capacity"), "integer"),
    ]


def listed_column(batch: BuildingBatch, heading: str) -> Column:
    listed = listed_capacity(batch["capacity"], batch["refuge_area_m2"])
    return Column(heading, integers(np.where(unread(batch, "capacity"), np.nan, listed)), "integer")


def _capacity_columns(batch: BuildingBatch, results: Sequence[Result]) -> list[Column]:
    listed = listed_column(batch, _(COUNTED_LABEL))
    lost = map(places_lost, listed.values, (result.get("capacity") for result in results))
    return [Column(_(LOST_LABEL), list(lost), "integer"), listed]


def _estimate_columns(batch: BuildingBatch) -> list[Column]:
    """Only where there are estimates."""
    sources = [] if batch.sources is None else batch.sources.tolist()
    names = list({name for one in sources for name, source in one.items() if source in ESTIMATING_SOURCES})
    if not names:
        return []
    each = [np.where(batch.is_known(n), [one.get(n, "") for one in sources], "").tolist() for n in names]
    worded = cache(lambda row: estimates.estimates_text(dict(zip(names, row, strict=True))))
    return [Column(_(estimates.HEADING), list(map(worded, zip(*each, strict=True))))]


def register_table(
    key: Column,
    batch: BuildingBatch,
    results: Sequence[Result],
    field_names: Iterable[str] = FIELDS,
    standing: Sequence[Column] = (),
) -> ExportTable:
    """Who it is, how it was judged, what is known of it, and what was assumed."""
    separator = "" if active_language() == "ja" else " "
    assumptions = [separator.join(result.get("assumptions") or ()) or None for result in results]
    leading = [key, *(field_column(batch, name) for name in _LEADING_FIELDS)]
    facts = [field_column(batch, name) for name in field_names if name not in _LEADING_FIELDS]
    judged = [*result_columns(results), *_capacity_columns(batch, results)]
    columns = [*leading, *standing, *judged, *facts, Column(_("Assumptions"), assumptions)]
    columns += _estimate_columns(batch)
    return ExportTable(_("Results of the judgement"), columns, batch.geometry, len(leading))
