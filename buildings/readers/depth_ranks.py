"""Numbers in a list that are not the metres they seem to be: ranks, or values under the wrong unit."""

import math
import re
from collections.abc import Mapping

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from buildings.fields import FIELDS
from buildings.readers.options import SHALLOW, UNITS, ListOptions
from buildings.readers.values import Parsed, clean_text, parse_column
from core.errors import InputError, Problem
from core.i18n import Message
from core.japanese import is_blank, normalise
from core.japanese.ranks import (
    NOT_RANKS,
    RANKS,
    Legend,
    is_rank_heading,
    legend_text,
    looks_like_ranks,
    parse_rank_legend,
)
from core.japanese.text import with_digits
from core.tables.table import Column

RANKED_FIELDS = ("depth_m", "water_level_m")

_NUMBER = re.compile(r"(?:ランク|rank|区分|レベル)? ?(\d{1,3}(?:\.\d+)?)(?:ランク)?", re.ASCII)
_SPELLED_AS_RANK = r"(?i)ランク|ﾗﾝｸ|rank|区分|レベル|^\s*[①-⑮]\s*$"
_LEGEND = re.compile(r"(浸水|水位).{0,8}(ランク|区分|階級)|ランク ?\d|1 ?[:=] ?[\d.~-]+ ?c?m|depth rank")
_FEWEST_ROWS_TO_SUSPECT = 10
_MOST_RANKS_TO_SUSPECT = 8
# Read as centimetres, even the greatest depth or velocity of a tsunami stays under this.
_LEAST_PLAUSIBLE = 0.3


def _number(text: str) -> float | None:
    match = _NUMBER.fullmatch(with_digits(normalise(text)))
    return float(match[1]) if match else None


def _holds_ranks(column: Column, has_legend_beside: bool) -> bool:
    """By its heading, its cells or a note. Classes that are written out, such as 1～2m, need no legend."""
    if has_legend_beside and looks_like_ranks(column.plain_numbers()):
        return True
    if not is_rank_heading(column.heading):
        spelled = pc.match_substring_regex(column.values.cast(pa.string()), _SPELLED_AS_RANK)
        column = column.take(np.flatnonzero(pc.fill_null(spelled, False)))
    return any(map(_number, column.distinct[0]))


def legends_for(columns: Mapping[str, Column], options: ListOptions, asides: list[str]) -> dict[str, Legend]:
    """The legend of each field that is given as ranks. Ranks without one are a question.

    `asides` are the titles and notes around the table.
    """
    if options.ranks == NOT_RANKS:
        return {}
    present = [name for name in RANKED_FIELDS if name in columns]
    has_legend = any(_LEGEND.search(normalise(text)) for text in asides)
    ranked = [name for name in present if _holds_ranks(columns[name], has_legend)]
    if options.ranks:
        return dict.fromkeys(ranked or present[:1], parse_rank_legend(options.ranks))
    for name in ranked:
        message = Message(
            "“%(heading)s” seems to hold ranks, not metres. Say which depths each rank stands for.",
            heading=columns[name].heading,
        )
        raise InputError(Problem(message, column=columns[name].heading, field=name, code=RANKS))
    return {}


def parse_ranks(name: str, column: Column, legend: Legend) -> Parsed:
    """As `parse_column`. A number that the legend lacks is unread, and never metres."""
    texts, codes = column.distinct
    spelled = [_spelled_out(name, clean_text(text), legend) for text in texts]
    parsed = parse_column(name, Column(column.heading, column.letters, pa.array(spelled).take(codes)))
    reason = Message("The legend gives no usable depth for it.")
    parsed.unread = {
        position: (clean_text(column.text(position))[:1000], reason) for position in parsed.unread
    }
    return parsed


def _spelled_out(name: str, text: str, legend: Legend) -> str:
    if is_blank(text) or (number := _number(text)) is None:
        return text
    if number != int(number) or int(number) not in legend:
        return "unlisted rank"
    lower_m, upper_m = legend[int(number)]
    if math.isinf(upper_m):
        return f"{lower_m:g}m~"
    return f"{lower_m:g}~{upper_m:g}m" if name == "depth_m" and upper_m else f"{upper_m:g}m"


def legend_remark(column: Column, legend: Legend) -> Message:
    return Message(
        "“%(heading)s” was read as ranks: %(legend)s", heading=column.heading, legend=legend_text(legend)
    )


def suspected_ranks(
    columns: Mapping[str, Column], units: Mapping[str, str], options: ListOptions
) -> list[Message]:
    """Depths of 1, 2, 3 and so on, with no unit anywhere, may be ranks. Nothing in the file can tell."""
    column = columns.get("depth_m")
    if not column or options.ranks or "depth_m" in units:
        return []
    numbers = column.plain_numbers()
    wet = numbers[numbers > 0]
    if len(wet) < _FEWEST_ROWS_TO_SUSPECT or not looks_like_ranks(wet) or wet.max() > _MOST_RANKS_TO_SUSPECT:
        return []
    message = Message(
        "Every depth in “%(heading)s” is a whole number from %(low)s to %(high)s, and was read as metres. "
        "If these are ranks, the results will be wrong: give their legend.",
        heading=column.heading,
        low=int(wet.min()),
        high=int(wet.max()),
    )
    return [message]


def check_unit(name: str, column: Column, unit: str, parsed: Parsed, options: ListOptions) -> list[Message]:
    """A unit that leaves every value tiny is a question. For one value and a chosen unit, only a warning."""
    own_unit = FIELDS[name].unit
    if options.confirm_shallow or not unit or UNITS[own_unit][unit] >= 1:
        return []
    values = np.fmax.reduce(list(parsed.columns.values()))
    wet = values[values > 0]
    if not len(wet) or wet.max() >= _LEAST_PLAUSIBLE:
        return []
    message = Message(
        "Read as %(unit)s, the greatest value of “%(heading)s” is only %(greatest)s. If its numbers are in "
        "%(own)s, change the unit. Otherwise confirm that they are this small.",
        unit=unit,
        heading=column.heading,
        greatest=f"{wet.max():g} {own_unit}",
        own=own_unit,
    )
    if len(wet) == 1 and name in options.units:
        return [message]
    raise InputError(Problem(message, column=column.heading, field=name, code=SHALLOW))
