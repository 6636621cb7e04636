"""A column of cells as a field's values."""

import datetime
import math
import re
from collections.abc import Callable
from dataclasses import dataclass, field
from typing import Any

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc
from numpy.typing import NDArray

from buildings.batch import column_of
from buildings.fields import FIELDS, Field
from buildings.readers.choices import BROAD_USE, is_broad_use, parse_choice
from buildings.readers.options import UNITS
from core.arrays import Bools
from core.i18n import Message
from core.japanese import (
    UnreadableError,
    is_blank,
    normalise,
    parse_date,
    parse_depth_class,
    parse_flag,
    parse_number,
    parse_storeys,
)
from core.tables.table import Column

Values = dict[str, Any]  # field → value; one cell can give two, such as both ends of a depth class

_NO_DATA = (-99.0, -999.0, -9999.0)
_COUNT_UNITS = {
    "capacity": {"人": 1.0, "名": 1.0, "people": 1.0, "persons": 1.0},
    "basement_storeys": {"階": 1.0, "f": 1.0},
    "diagnosis_level": {"次": 1.0, "次診断": 1.0},
}
_FLAG_WORDS = {
    "base_isolated": {"免震": True, "免震構造": True, "非免震": False, "耐震": False, "制震": False},
    "city_managed": dict.fromkeys(("市", "市有", "市営", "市立", "町有", "村有", "区有"), True)
    | dict.fromkeys(("民間", "民有", "県", "県有", "都有", "府有", "道有", "国", "国有"), False),
}
_MULTILINE_FIELDS = ("notes", "refuge_floor")
_CONTROL = re.compile("[\x00-\x08\x0b\x0c\x0e-\x1f\x7f\ufeff\u200b]|_x000D_")
_GUARDED = re.compile(r"""'(?='*[-=+@\t\r＝＋－＠])(.*)|="([^"]*)\"""", re.DOTALL)  # against Excel's formulas
_DECIMAL_COMMA = re.compile(r"^(\s*-?\d+),(\d+\s*[a-z/]*\s*)$")
_UNKNOWN = re.compile("(?i)不[明詳]|未(定|確認|調査)|(調査|確認)中|unknown")
_LONGEST_BLANK = 7
# All that `clean_text` could change, in the syntax of Arrow's RE2.
_UNCLEAN = r"^['=\pZ]|\pZ$|[\x00-\x1f\x7f\x{85}\x{feff}\x{200b}]|_x"


class ImpossibleError(UnreadableError):
    """The text is clear, but no building has such a value."""

    def __init__(self, reason: Message) -> None:
        self.reason = reason


@dataclass
class Parsed:
    columns: dict[str, NDArray[Any]]
    unread: dict[int, tuple[str, Message]] = field(default_factory=dict)  # position → text, reason


def clean_text(text: str, multiline: bool = False) -> str:
    if not text.isprintable() or "_x" in text:
        text = _CONTROL.sub("", text).replace("\r\n", "\n").replace("\r", "\n")
        text = text if multiline else re.sub(r"[\t\n]+", " ", text)
    if text.startswith(("'", "=")) and (guarded := _GUARDED.fullmatch(text)):
        text = guarded[1] or guarded[2] or ""
    return text.strip()


def with_decimal_point(text: str) -> str:
    return _DECIMAL_COMMA.sub(r"\1.\2", text)


def parse_column(name: str, column: Column, unit: str = "", decimal_comma: bool = False) -> Parsed:
    spec = FIELDS[name]
    if spec.type == "text":
        return _parse_texts(spec, column)
    scale = UNITS[spec.unit][unit] if unit else 1.0

    def parse(text: str) -> Values:
        text = clean_text(text)
        if is_blank(text):
            return {}
        text = with_decimal_point(text) if decimal_comma and spec.type == "number" else text
        return {n: _checked(FIELDS[n], v) for n, v in _parse_cell(spec, text, scale, column.heading).items()}

    if not spec.limits or scale != 1.0:
        return _parse_distinct(name, column, parse)
    numbers = column.plain_numbers()
    settled = (numbers >= spec.limits[0]) & (numbers <= _highest(spec))
    if spec.type == "integer" or name == "depth_m":
        settled &= numbers == np.round(numbers, 0 if spec.type == "integer" else 2)
    rest = np.flatnonzero(~settled)
    others = _parse_distinct(name, column.take(rest), parse)
    columns = {
        n: np.where(settled, numbers + 0.0, np.nan) if n == name else np.full(len(numbers), np.nan)
        for n in others.columns
    }
    for other_name, values in others.columns.items():
        columns[other_name][rest] = values
    return Parsed(columns, {int(rest[position]): why for position, why in others.unread.items()})


def _parse_distinct(name: str, column: Column, parse: Callable[[str], Values]) -> Parsed:
    texts, codes = column.distinct
    results: list[Values] = []
    reasons: dict[int, Message] = {}
    for code, text in enumerate(texts):
        try:
            results.append(parse(text))
        except UnreadableError as error:
            results.append({})
            reasons[code] = error.reason if isinstance(error, ImpossibleError) else _expected(FIELDS[name])
    names = dict.fromkeys([name, *(other for result in results for other in result)])
    columns = {n: column_of(n, (result.get(n) for result in results))[codes] for n in names}
    return Parsed(columns, _unread(column, reasons))


def _unread(column: Column, reasons: dict[int, Message]) -> dict[int, tuple[str, Message]]:
    texts, codes = column.distinct
    positions = np.flatnonzero(np.isin(codes, list(reasons))).tolist() if reasons else []
    return {p: (clean_text(texts[codes[p]])[:1000], reasons[codes[p]]) for p in positions}


def declared_unknown(column: Column, among: Bools) -> set[int]:
    """Where a cell says that the value is unknown, as 不明 does and a blank or a dash does not."""
    positions = np.flatnonzero(among & column.filled()) if among.any() else np.empty(0, dtype=np.int64)
    texts, codes = column.take(positions).distinct
    says_so = np.array([is_blank(text) and bool(_UNKNOWN.search(text)) for text in texts], dtype=bool)
    return set(positions[says_so[codes]].tolist())


def parse_own_texts(name: str, column: Column) -> tuple[pa.Array, dict[int, tuple[str, Message]]]:
    """As `parse_column`, for texts that seldom repeat. Only those that may need a change leave Arrow."""
    texts = pc.fill_null(column.values.cast(pa.string()), "")
    lengths = pc.utf8_length(texts).to_numpy()
    doubtful = np.array(pc.match_substring_regex(texts, _UNCLEAN))
    doubtful |= (lengths <= _LONGEST_BLANK) | (lengths > FIELDS[name].max_length)
    rest = np.flatnonzero(doubtful)
    if not len(rest):
        return texts, {}
    others = _parse_texts(FIELDS[name], column.take(rest))
    texts = pc.replace_with_mask(texts, doubtful, pa.array(others.columns[name], pa.string()))
    return texts, {int(rest[position]): why for position, why in others.unread.items()}


def _parse_texts(spec: Field, column: Column) -> Parsed:
    multiline = spec.name in _MULTILINE_FIELDS
    texts = [
        text.strip()
        if text.isprintable() and text[:1] not in "'=" and "_x" not in text
        else clean_text(text, multiline)
        for text in column.distinct[0]
    ]
    lengths = np.fromiter(map(len, texts), np.int64, len(texts))
    values = np.array(texts, dtype=object)
    for code in np.flatnonzero(lengths <= _LONGEST_BLANK).tolist():
        if not texts[code][-1:].isdigit() and is_blank(texts[code]):
            values[code] = ""
    too_long = np.flatnonzero(lengths > spec.max_length)
    values[too_long] = ""
    reason = Message("It is longer than %(limit)s characters.", limit=spec.max_length)
    return Parsed(
        {spec.name: values[column.distinct[1]]}, _unread(column, dict.fromkeys(too_long.tolist(), reason))
    )


def _parse_cell(spec: Field, text: str, scale: float, heading: str) -> Values:
    if spec.limits and re.fullmatch(r"-9+(\.0*)?", normalise(text)) and float(normalise(text)) in _NO_DATA:
        return {}
    match spec.name, spec.type:
        case "depth_m", _:
            return _depth(text, scale)
        case "storeys", _:
            above, below = parse_storeys(text) or (None, None)
            return {"storeys": above} | ({} if below is None else {"basement_storeys": below})
        case "basement_storeys", _ if normalise(text) in ("なし", "無", "無し", "地下なし", "none"):
            return {spec.name: 0}
        case "completion_year", _:
            date = parse_date(text)
            return {spec.name: date and date.year}
        case _, "date":
            return {spec.name: parse_date(text)}
        case "use", _ if is_broad_use(text):
            raise ImpossibleError(BROAD_USE)
        case _, "choice":
            return {spec.name: parse_choice(spec.name, text, heading)}
        case _, "flag":
            word = _FLAG_WORDS.get(spec.name, {}).get(normalise(text))
            return {spec.name: parse_flag(text) if word is None else word}
    bare = re.sub(r"^(地下|第|[BbＢｂ](?=\s?\d))", "", text) if spec.name in _COUNT_UNITS else text
    return {spec.name: parse_number(bare, UNITS.get(spec.unit) or _COUNT_UNITS.get(spec.name), scale)}


def _depth(text: str, scale: float) -> Values:
    lower_m, upper_m = parse_depth_class(text, scale) or (0.0, math.inf)
    if upper_m == math.inf:
        return {"depth_lower_m": lower_m}
    upper_m = _checked(FIELDS["depth_m"], upper_m)
    rounded_up = {"depth_m": math.ceil(upper_m * 100 - 1e-6) / 100}
    return rounded_up if lower_m == upper_m else rounded_up | {"depth_lower_m": lower_m}


def _highest(spec: Field) -> float:
    assert spec.limits
    # A building under construction may be listed, but a far future year is a slip that would pass.
    return datetime.date.today().year + 5 if spec.name == "completion_year" else spec.limits[1]


def _checked(spec: Field, value: Any) -> Any:
    if isinstance(value, datetime.date) and value > datetime.date.today():
        raise ImpossibleError(Message("The date is in the future."))
    if not spec.limits or value is None:
        return value
    if not spec.limits[0] <= value <= _highest(spec):
        low, high = f"{spec.limits[0]:.0f}", f"{_highest(spec):.0f} {spec.unit}".strip()
        raise ImpossibleError(
            Message("It must be from %(low)s to %(high)s. Check the unit.", low=low, high=high)
        )
    if spec.type == "integer" and value != int(value):
        raise ImpossibleError(Message("It must be a whole number."))
    return value


def _expected(spec: Field) -> Message:
    if spec.type == "date" or spec.name == "completion_year":
        return Message("Write a definite date or year, such as 1985-04-01 or S60.4.1.")
    if spec.type == "flag":
        return Message("Write yes or no, or 1 or 0.")
    match spec.name:
        case "structure":
            return Message("Write the structure alone, such as RC, SRC or steel.")
        case "seismic":
            return Message(
                "It does not clearly state the 1981 standard, a completed retrofit or a diagnosis."
            )
        case "use" | "kind":
            return Message("It is none of the known choices.")
        case "depth_m":
            return Message("Write a depth such as 2.5, or a class such as 2-3m.")
    return Message("Write one number, with a point for decimals.")
