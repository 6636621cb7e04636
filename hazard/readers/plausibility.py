"""Whether a map's numbers can be depths at all: they may be ranks, or in another unit than was said."""

from __future__ import annotations

import numpy as np

from core.arrays import Bools, Floats, Ints
from core.i18n import Message
from core.japanese.ranks import HIGHEST_RANK, NOT_RANKS, RANKS, is_rank_heading
from hazard.layers.confirmations import Confirmation
from hazard.readers.headings import unit_of
from hazard.readers.source import Source

SHALLOWEST_MAP_M = 0.5  # a map in metres that is read as centimetres stays under this

_KINDS_THAT_TELL = 3
_VALUES_THAT_TELL = 20
_ONES_OF_AN_EXTENT = 10_000  # a map of the flooded area alone marks each wet cell with 1


class WholeNumbers:
    """Counts a column's or a raster's values above 0, for as long as they could all be ranks."""

    def __init__(self) -> None:
        self._counts = np.zeros(HIGHEST_RANK + 1, dtype=np.int64)
        self._marks: set[float] = set()  # one larger number, such as 255, may mark the blanks
        self._is_whole = True

    def add(self, values: Floats) -> None:
        if not self._is_whole:
            return
        wet = values[values > 0]
        small = wet <= HIGHEST_RANK
        self._is_whole = bool((np.abs(wet - np.rint(wet)) < 1e-6).all())
        if self._is_whole:
            self._marks.update(np.unique(wet[~small])[:2].tolist())
            self._counts += np.bincount(np.rint(wet[small]).astype(np.int64), minlength=len(self._counts))
            self._is_whole = len(self._marks) <= 1

    @property
    def kinds(self) -> list[int]:
        kinds: list[int] = np.flatnonzero(self._counts).tolist()
        return kinds if self._is_whole else []

    def look_like_ranks(self, is_integer_raster: bool = False) -> bool:
        """Water deepens through one rank after another, so one value alone, or two far apart, is a depth."""
        kinds = self.kinds
        if kinds == [1] and self._counts[1] >= _ONES_OF_AN_EXTENT:
            return True
        are_neighbours = len(kinds) == 2 and kinds[1] - kinds[0] == 1
        return len(kinds) >= (1 if is_integer_raster else _KINDS_THAT_TELL) or (
            are_neighbours and int(self._counts.sum()) >= _VALUES_THAT_TELL
        )


class Plausibility:
    """Watches the depths or levels of one column or band as they are read, and then asks what it must."""

    def __init__(self, source: Source, heading: str, scale: float) -> None:
        self.source, self.heading, self.scale = source, heading, scale
        self.is_integer_raster = False
        self.shrinks = scale < 1  # a wrong unit or scale then makes the water too shallow
        self._whole_numbers, self._greatest_m = WholeNumbers(), 0.0
        self._first_number: tuple[str, int | None] | None = None

    def add(self, lower_m: Floats, upper_m: Floats, is_number: Bools, rows: Ints | None) -> None:
        numbers = lower_m if is_number.all() else np.where(is_number, lower_m, np.nan)
        written = numbers if self.scale == 1 else numbers / self.scale
        self._whole_numbers.add(written)
        if self._first_number is None and (wet := written > 0).any():
            self._first_number = f"{written[wet][0]:.7g}", None if rows is None else int(rows[wet][0])
        if self.shrinks:
            depths_m = np.where(is_number | np.isinf(upper_m), lower_m, upper_m)
            self._greatest_m = float(np.fmax.reduce(depths_m, initial=self._greatest_m))

    def ask(self) -> None:
        self._ask_about_ranks()
        self._ask_about_shallowness()

    def _ask_about_ranks(self) -> None:
        options = self.source.options
        if options.ranks == NOT_RANKS or Confirmation.METRES in options.confirmed:
            return
        if self._first_number and is_rank_heading(self.heading):
            value, row = self._first_number
            message = Message(
                "This column holds rank numbers such as %(value)s, not depths. Choose the legend that says "
                "which depths each rank stands for, or another column.",
                value=value,
            )
            raise self.source.refusal(message, RANKS, row, self.heading)
        says_metres = unit_of(self.heading) == "m" and not self.is_integer_raster
        if says_metres or not self._whole_numbers.look_like_ranks(self.is_integer_raster):
            return
        values = ", ".join(map(str, self._whole_numbers.kinds))
        if options.units == "m":
            message = Message(
                "The values were read as metres, as you said, but they look like depth ranks: %(values)s. "
                "If they are ranks, choose their legend.",
                values=values,
            )
            self.source.warn(message, RANKS, column=self.heading)
            return
        self.source.detected.units = ""
        message = Message(
            "The values are all small whole numbers (%(values)s), so they look like depth ranks and not "
            "metres. Choose the legend that says which depths each rank stands for, or say that they are "
            "metres.",
            values=values,
        )
        raise self.source.refusal(message, RANKS, column=self.heading)

    def _ask_about_shallowness(self) -> None:
        if (
            0 < self._greatest_m <= SHALLOWEST_MAP_M
            and Confirmation.SHALLOW not in self.source.options.confirmed
        ):
            message = Message(
                "In the unit or scale that was given, the greatest depth in the whole file is only "
                "%(depth)s m. It is most likely in metres. Correct the unit, or confirm that it is right.",
                depth=f"{self._greatest_m:.3g}",
            )
            raise self.source.refusal(message, Confirmation.SHALLOW, column=self.heading)
