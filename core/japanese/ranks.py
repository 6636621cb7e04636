"""Depth ranks (浸水深ランク): whole numbers that stand for classes, by a legend that differs by publisher."""

from __future__ import annotations

import math
import re
from collections.abc import Iterable, Mapping
from itertools import pairwise
from typing import NamedTuple, TypeAlias

import numpy as np

from core.errors import InputError, Problem
from core.i18n import Message, translatable
from core.japanese.depths import parse_depth_class
from core.japanese.text import UnreadableError, normalise

Legend: TypeAlias = dict[int, tuple[float, float]]  # rank → lower and upper bound in metres

RANKS = "ranks"  # the code of every problem that a legend answers
NOT_RANKS = "metres"  # in place of a legend: the whole numbers really are depths
HIGHEST_RANK = 15  # published legends have up to about ten classes

_HEADING = re.compile("ランク|区分|階級|コード|レベル$|rank|class|code")
_ENTRY = re.compile(r"(?:ランク|rank)?\s*(\d{1,3})\s*[=:\t,]\s*(.+)", re.ASCII)
_LONGEST_LEGEND = 2000


class Preset(NamedTuple):
    label: str
    breaks_m: tuple[float, ...]

    @property
    def classes(self) -> Legend:
        return dict(enumerate(pairwise((0.0, *self.breaks_m, math.inf)), start=1))


RANK_LEGENDS = {
    "national-6": Preset(
        translatable("6 ranks, divided at 0.5, 3, 5, 10 and 20 m (national standard, PLATEAU)"),
        (0.5, 3, 5, 10, 20),
    ),
    "national-8": Preset(
        translatable("8 ranks, divided at 0.3, 0.5, 1, 3, 5, 10 and 20 m (national standard, detailed)"),
        (0.3, 0.5, 1, 3, 5, 10, 20),
    ),
    "tsunami-6": Preset(translatable("6 ranks, divided at 0.3, 1, 2, 5 and 10 m"), (0.3, 1, 2, 5, 10)),
    "tsunami-7": Preset(
        translatable("7 ranks, divided at 0.3, 1, 2, 5, 10 and 20 m"), (0.3, 1, 2, 5, 10, 20)
    ),
    "tsunami-7-3m": Preset(
        translatable("7 ranks, divided at 0.3, 1, 3, 5, 10 and 20 m"), (0.3, 1, 3, 5, 10, 20)
    ),
}


def is_rank_heading(heading: str) -> bool:
    return bool(_HEADING.search(normalise(heading)))


def looks_like_ranks(values: Iterable[float]) -> bool:
    """Whether the values above 0 are all small whole numbers, and of two kinds or more. NaN is left out."""
    numbers = values if isinstance(values, np.ndarray) else np.fromiter(values, dtype=np.float64)
    wet = numbers[numbers > 0]
    return bool(len(wet) and wet.min() < wet.max() <= HIGHEST_RANK and (wet == np.round(wet)).all())


def parse_rank_legend(text: str) -> Legend:
    """From a preset's name, or from entries such as `1=0.3m未満;2=0.3-1;3=1m以上`, also one on each line."""
    if preset := RANK_LEGENDS.get(normalise(text)):
        return preset.classes
    entries = [entry.strip() for entry in re.split(r"[;\r\n]", normalise(text)) if entry.strip()]
    if not entries or len(text) > _LONGEST_LEGEND:
        raise _unreadable(text)
    legend: Legend = {}
    for rank, bounds in map(_entry, entries):
        if rank in legend:
            raise _refusal(Message("The legend gives rank %(rank)s twice.", rank=rank))
        legend[rank] = bounds
    _check_no_overlap(legend)
    return dict(sorted(legend.items()))


def legend_text(legend: Mapping[int, tuple[float, float]]) -> str:
    """In a form that `parse_rank_legend` reads back."""
    return "; ".join(f"{rank}={_class_text(*bounds)}" for rank, bounds in legend.items())


def _class_text(lower_m: float, upper_m: float) -> str:
    if upper_m == 0:
        return "0m"
    return f"{lower_m:g}m~" if math.isinf(upper_m) else f"{lower_m:g}~{upper_m:g}m"


def _entry(entry: str) -> tuple[int, tuple[float, float]]:
    match = _ENTRY.fullmatch(entry)
    try:
        bounds = match and parse_depth_class(match[2])
    except UnreadableError:
        bounds = None
    if not match or not bounds:
        raise _unreadable(entry)
    if bounds[0] == bounds[1] != 0:  # a lone number could be either end of its class
        raise _refusal(
            Message("In the legend, “%(text)s” needs a range of depths, such as 2=0.3-1.", text=entry[:40])
        )
    return int(match[1]), bounds


def _check_no_overlap(legend: Legend) -> None:
    """Classes that overlap are a slip of typing. "Under 1 m" after "under 0.3 m" is only a short form."""
    for (rank, (lower_m, upper_m)), (other, (other_lower_m, _)) in pairwise(
        sorted(legend.items(), key=lambda entry: entry[1][::-1])
    ):
        if other_lower_m < upper_m and (other_lower_m > 0 or lower_m > 0):
            message = Message(
                "In the legend, the depths of ranks %(rank)s and %(other)s overlap.", rank=rank, other=other
            )
            raise _refusal(message)


def _unreadable(text: str) -> InputError:
    return _refusal(
        Message(
            "The legend cannot be read at “%(text)s”. Write each rank with its depths, as in "
            "1=0-0.3; 2=0.3-1; 3=1m+, or name one of these legends: %(names)s.",
            text=text[:40],
            names=", ".join(RANK_LEGENDS),
        )
    )


def _refusal(message: Message) -> InputError:
    return InputError(Problem(message, code=RANKS))
