"""A column's or a raster's values, checked and turned into bands."""

from __future__ import annotations

import math
import re
from collections.abc import Mapping, Sequence
from functools import lru_cache

import numpy as np

from core.arrays import Bools, Floats, Ints
from core.errors import InputError
from core.i18n import Message
from core.japanese import UnreadableError, normalise, parse_depth_class, parse_number
from core.japanese.ranks import NOT_RANKS, RANKS, Legend, legend_text, parse_rank_legend
from hazard.layers.options import BlankIsDry
from hazard.layers.quantities import BLANK, DEPTH_LOWER, OPEN, Bands, Quantity, to_stored
from hazard.readers import limits
from hazard.readers.headings import names_a_rank, unit_of
from hazard.readers.plausibility import Plausibility
from hazard.readers.source import Source

BLANK_MARKS = (-99.0, -999.0, -9999.0)

_HEIGHTS = (Quantity.DEPTH, Quantity.WATER_LEVEL)
_METRES = {"m": 1.0, "cm": 0.01, "mm": 0.001}
_METRES_A_SECOND = {"m/s": 1.0, "m/秒": 1.0, "cm/s": 0.01}
_MINUTES = {"min": 1.0, "分": 1.0, "s": 1 / 60, "sec": 1 / 60, "秒": 1 / 60}
_SAYS_UNKNOWN = re.compile(r"不明|不詳|未|中$|unknown|\?")  # among the texts that count as blank
_UNREADABLE = (0.0, math.inf)  # a class with no bounds: it leaves a building unknown, and is never dry


class ValueReader:
    """Reads one quantity, a part of the file at a time. `finish` reports what could not be read."""

    def __init__(
        self, source: Source, quantity: Quantity, heading: str = "", legend: Legend | None = None
    ) -> None:
        self.source, self.quantity, self.heading, self.legend = source, quantity, heading, legend
        options = source.options
        if legend:
            self.units, unit = _METRES, "m"
        elif quantity in _HEIGHTS:
            self.units, unit = _METRES, options.units or unit_of(heading)
            source.detected.units = unit if unit in _METRES else "m"
        elif quantity == Quantity.ARRIVAL:
            self.units, unit = _MINUTES, options.arrival_units or unit_of(heading)
            if unit not in _MINUTES:
                source.warn(Message("Arrival times have no unit, and were read as minutes."), "arrival_units")
        else:
            self.units, unit = _METRES_A_SECOND, unit_of(heading)
        self.scale = self.units.get(unit, 1.0)
        self.marks = np.array([*BLANK_MARKS, *options.blank_values]) * self.scale
        self.refuses_numbers = (
            quantity not in _HEIGHTS and names_a_rank(heading) and quantity not in options.columns
        )
        self.plausibility = Plausibility(source, heading, self.scale)
        self._bounds_of = lru_cache(maxsize=100_000)(self._parse)
        self._readable = self._unreadable = 0
        self._first_unreadable: tuple[str, int | None] = ("", None)

    def numbers(self, values: Floats, rows: Ints | None = None) -> Bands:
        if (endless := np.isinf(values)).any():
            message = Message(
                "The file holds “%(text)s”, which is not a number.", text=self._shown(values, endless)
            )
            raise self._refusal(message, "", endless, rows)
        scaled = values * self.scale if self.scale != 1 else values
        return self._bands(scaled, scaled, rows)

    def texts(self, texts: Sequence[str], rows: Ints) -> Bands:
        parsed = [self._bounds_of(text) for text in texts]
        bad = [place for place, bounds in enumerate(parsed) if bounds is _UNREADABLE]
        if bad and not self._unreadable:
            self._first_unreadable = texts[bad[0]][:40].replace("\x00", ""), int(rows[bad[0]])
        self._unreadable += len(bad)
        self._readable -= len(bad)
        lower, upper = np.array(parsed, dtype=np.float64).reshape(-1, 2).T
        if self.quantity not in _HEIGHTS:
            lower[bad] = upper[bad] = np.nan
            self._readable += len(bad)
        bands = self._bands(lower, upper, rows)
        if self.quantity == Quantity.VELOCITY:  # a blank would give way to the slower cells around it
            bands[self.quantity][bad] = OPEN
        return bands

    def finish(self) -> None:
        self._report_unreadable()
        if self.quantity in _HEIGHTS and not self.legend:
            self.plausibility.ask()

    def _report_unreadable(self) -> None:
        if not self._unreadable:
            return
        text, row = self._first_unreadable
        if self._unreadable > self._readable and self.quantity in _HEIGHTS:
            message = Message("Most values in this column cannot be read, such as “%(text)s”.", text=text)
            raise self.source.refusal(message, "columns", row, self.heading)
        message = Message(
            "Values that cannot be read: %(count)s, such as “%(text)s”. They count as unknown, never as dry.",
            count=self._unreadable,
            text=text,
        )
        self.source.warn(message, row=row, column=self.heading)

    def _parse(self, text: str) -> tuple[float, float]:
        try:
            value = parse_number(text, self.units, self.scale)
            return self._blank(text) if value is None else (value, value)
        except UnreadableError:
            pass
        try:
            return (self.quantity in _HEIGHTS and parse_depth_class(text, self.scale)) or _UNREADABLE
        except UnreadableError:
            return _UNREADABLE

    def _blank(self, text: str) -> tuple[float, float]:
        """Where blanks mean dry, a word such as 不明 cannot be one of them."""
        is_dry = self.source.options.blank_is_dry != BlankIsDry.NOWHERE and self.quantity in _HEIGHTS
        return _UNREADABLE if is_dry and _SAYS_UNKNOWN.search(normalise(text)) else (math.nan, math.nan)

    def _bands(self, lower: Floats, upper: Floats, rows: Ints | None) -> Bands:
        is_number = ~(upper > lower)
        cleaned = self._checked(lower, is_number, rows)
        if self.refuses_numbers and (ranks := is_number & (cleaned > 0)).any():
            message = Message(
                "This column holds rank numbers such as %(value)s, not depths. Choose a column of "
                "depths or of classes.",
                value=self._shown(lower, ranks),
            )
            raise self._refusal(message, "columns", ranks, rows)
        self._readable += int(np.count_nonzero(cleaned >= 0))
        if self.legend:
            cleaned, upper = self._classes(self.legend, cleaned, upper, is_number, rows)
            is_number = ~(upper > cleaned)
        elif self.quantity in _HEIGHTS:
            self.plausibility.add(cleaned, upper, is_number, rows)
        if is_number.all():
            return {self.quantity: to_stored(cleaned, self.quantity)}
        bands: Bands = {self.quantity: to_stored(np.where(is_number, cleaned, upper), self.quantity)}
        if self.quantity == Quantity.DEPTH:
            bands[DEPTH_LOWER] = np.where(is_number, bands[self.quantity], to_stored(cleaned, DEPTH_LOWER))
        return bands

    def _classes(
        self, legend: Legend, lower: Floats, upper: Floats, is_rank: Bools, rows: Ints | None
    ) -> tuple[Floats, Floats]:
        """The bounds that ranks stand for. A 0 that the legend lacks is blank: it may mean dry or no data."""
        ranks, lower, upper = np.where(is_rank, lower, np.nan), lower.copy(), upper.copy()
        lower[is_rank] = upper[is_rank] = np.nan
        for rank, bounds in legend.items():
            lower[ranks == rank], upper[ranks == rank] = bounds
        if (unlisted := (ranks > 0) & np.isnan(lower)).any():
            message = Message(
                "The file holds %(value)s, which is not a rank of this legend. Check the legend, or give "
                "this value as one that means blank.",
                value=self._shown(ranks, unlisted),
            )
            raise self._refusal(message, RANKS, unlisted, rows)
        return lower, upper

    def _checked(self, values: Floats, is_number: Bools, rows: Ints | None) -> Floats:
        options = self.source.options
        if options.blank_values or (values < 0).any():
            is_mark = np.logical_or.reduce([np.abs(values - mark) <= 1e-6 * abs(mark) for mark in self.marks])
            values = np.where(is_mark & is_number, np.nan, values)  # the bound of a class is no mark
        if (negative := values < 0).any():
            if not options.negatives and self.quantity != Quantity.ARRIVAL:
                message = Message(
                    "A value is negative: %(value)s. Say whether negative values are blank or dry.",
                    value=self._shown(values, negative),
                )
                raise self._refusal(message, "negatives", negative, rows)
            is_dry = options.negatives == "dry" and self.quantity in _HEIGHTS
            values = np.where(negative, 0 if is_dry else np.nan, values)
        if self.quantity != Quantity.ARRIVAL and not self.legend:
            self._check_size(values, rows)
        return values

    def _check_size(self, values: Floats, rows: Ints | None) -> None:
        is_height = self.quantity in _HEIGHTS
        unit_is_open = is_height and not self.source.options.units and self.scale == 1
        if unit_is_open and (large := values > limits.DOUBTFUL_DEPTH_M).any():
            message = Message(
                "A depth of %(value)s is over 50 m, so the unit is most likely centimetres. Say "
                "which unit it is.",
                value=self._shown(values, large),
            )
            self.source.detected.units = ""
            raise self._refusal(message, "units", large, rows)
        if (large := values > (limits.MAX_DEPTH_M if is_height else limits.MAX_VELOCITY_M_S)).any():
            message = Message(
                "The value %(value)s is impossibly large. Check the unit, or say that this value "
                "marks a blank.",
                value=self._shown(values, large),
            )
            raise self._refusal(message, "blank_values", large, rows)

    def _shown(self, values: Floats, wrong: Bools) -> str:
        return f"{values[wrong][0] / self.scale:.7g}"

    def _refusal(self, message: Message, code: str, wrong: Bools, rows: Ints | None) -> InputError:
        return self.source.refusal(message, code, None if rows is None else int(rows[wrong][0]), self.heading)


def value_readers(source: Source, headings: Mapping[Quantity, str]) -> dict[Quantity, ValueReader]:
    """For a file's columns or bands. A legend is for those headed as ranks, or else for the main one."""
    told, legend = source.options.ranks, None
    if told and told != NOT_RANKS:
        try:
            legend = parse_rank_legend(told)
        except InputError as error:
            raise source.refusal(error.problems[0].message, RANKS) from None
    source.detected.ranks = legend_text(legend) if legend else told
    heights = [quantity for quantity in _HEIGHTS if quantity in headings]
    ranked = [quantity for quantity in heights if names_a_rank(headings[quantity])] or heights[:1]
    return {
        quantity: ValueReader(source, quantity, heading, legend if quantity in ranked else None)
        for quantity, heading in headings.items()
    }


def joined_bands(parts: Sequence[Bands]) -> Bands:
    """End to end. A part without lower bounds has exact depths, and one without a quantity is blank."""
    names = dict.fromkeys(name for part in parts for name in part)

    def band_of(part: Bands, name: str) -> np.ndarray:
        found = part.get(name, part.get(Quantity.DEPTH) if name == DEPTH_LOWER else None)
        return np.full_like(next(iter(part.values())), BLANK) if found is None else found

    return {name: np.concatenate([band_of(part, name) for part in parts]) for name in names}
