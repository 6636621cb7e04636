"""Scales with round ticks, and room for labels."""

import math
import unicodedata
from collections.abc import Iterable, Sequence
from dataclasses import dataclass

TICKS_WANTED = 6
_NOISE = 1e-9


@dataclass(frozen=True)
class Axis:
    low: float
    high: float
    ticks: Sequence[float]
    log: bool = False

    def share(self, value: float) -> float:
        """How far along the axis a value lies: 0 at its low end, 1 at its high end."""
        if self.log:
            return math.log(value / self.low) / math.log(self.high / self.low)
        return (value - self.low) / (self.high - self.low)

    def can_place(self, value: float) -> bool:
        return math.isfinite(value) and (value > 0 or not self.log)

    def covers(self, value: float) -> bool:
        return self.can_place(value) and -_NOISE <= self.share(value) <= 1 + _NOISE


def linear_axis(values: Iterable[float], fixed: tuple[float, float] | None = None) -> Axis:
    """Without a fixed range it includes 0, and ends on a tick."""
    finite = [0.0, *(value for value in values if math.isfinite(value))]
    low, high = fixed or (min(finite), max(finite))
    if high - low < _NOISE:
        high = low + 1
    rough = (high - low) / TICKS_WANTED
    power = 10 ** math.floor(math.log10(rough))
    step = next(factor * power for factor in (1, 2, 5, 10) if factor * power >= rough * 0.75)
    if not fixed:
        low, high = math.floor(low / step + _NOISE) * step, math.ceil(high / step - _NOISE) * step
    indices = range(math.ceil(low / step - _NOISE), math.floor(high / step + _NOISE) + 1)
    return Axis(low, high, [index * step for index in indices])


def log_axis(values: Iterable[float], fixed: tuple[float, float] | None = None) -> Axis:
    positive = [value for value in values if 0 < value < math.inf] or [1.0]
    if fixed and 0 < fixed[0] < fixed[1]:
        low, high = fixed
    else:
        low = 10 ** math.floor(math.log10(min(positive)))
        high = max(10 ** math.ceil(math.log10(max(positive))), low * 10)
    decades = range(math.floor(math.log10(low)), math.ceil(math.log10(high)) + 1)
    factors = (1, 2, 5) if len(decades) <= 5 else (1,)
    ticks = [factor * 10.0**decade for decade in decades for factor in factors]
    return Axis(low, high, [tick for tick in ticks if low - _NOISE <= tick <= high + _NOISE], log=True)


def tick_label(value: float) -> str:
    return f"{value + 0.0:,.6f}".rstrip("0").rstrip(".")


def text_width(text: str, size: float) -> float:
    """A generous estimate, since the font is the reader's."""
    return size * sum(1.0 if unicodedata.east_asian_width(letter) in "WFA" else 0.58 for letter in text)


def assign_lanes(spans: Sequence[tuple[float, float]]) -> list[int]:
    """Give each (start, end) the first lane in which it touches no other."""
    lanes: list[int] = []
    for start, end in spans:
        taken = {lane for lane, (s, e) in zip(lanes, spans, strict=False) if start < e and s < end}
        lanes.append(min(set(range(len(spans))) - taken))
    return lanes


def spread(positions: Sequence[float], gap: float, limit: float) -> list[float]:
    """Move ascending positions apart until they are `gap` from each other, and none is past `limit`."""
    moved: list[float] = []
    for position in positions:
        moved.append(max(position, moved[-1] + gap) if moved else position)
    return [min(position, limit - gap * (len(moved) - 1 - index)) for index, position in enumerate(moved)]
