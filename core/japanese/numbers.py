"""Numbers, angles and yes-or-no marks."""

import math
import re
from collections.abc import Mapping
from decimal import Decimal

from core.japanese.text import UnreadableError, is_blank, normalise, value_text

METRES = {"m": 1.0, "メートル": 1.0, "cm": 0.01, "センチ": 0.01, "mm": 0.001, "km": 1000.0}

_NUMBER = re.compile(
    r"約?\s*(?P<sign>[-+△▲]?)\s*"
    r"(?P<digits>(?:[1-9]\d{0,2}(?:,\d{3})+|\d+)(?:\.\d*)?(?:e[-+]?\d{1,3})?|\.\d+)"
    r"\s*(?P<multiple>[千万]?)\s*(?P<unit>.*?)\s*(?:程度)?",
    re.ASCII,
)
_MULTIPLES = {"": 1, "千": 1000, "万": 10_000}
_LONGEST_NUMBER = 60
_DEGREES = re.compile(
    r"(?:[ne]|北緯|東経)?\s*(?P<degrees>\d{1,3}(?:\.\d+)?)"
    r"(?:\s*[°度º˚d: ]\s*(?:(?P<minutes>\d{1,2}(?:\.\d+)?)"
    r"(?:\s*['′’分m: ]\s*(?:(?P<seconds>\d{1,2}(?:\.\d+)?)\s*(?:[\"”秒s]|′′|''|’’)?)?)?)?)?\s*[ne]?",
    re.ASCII,
)
_YES = {"1", "1.0", "○", "〇", "◯", "◎", "●", "✓", "✔", "☑", "レ"}
_YES |= {"true", "yes", "y", "はい", "有", "有り", "あり", "可", "該当", "対象", "指定", "適"}
_NO = {"0", "0.0", "×", "✕", "✗", "☓", "x", "false", "no", "n", "いいえ"}
_NO |= {"無", "無し", "なし", "不可", "否", "非該当", "該当なし", "対象外", "不適"}


def parse_number(text: str, units: Mapping[str, float] | None = None, scale: float = 1.0) -> float | None:
    """１３．５ or 2,054人. `units` holds the factor of each unit allowed, and `scale` that of none."""
    if is_blank(text):
        return None
    match = _NUMBER.fullmatch(value_text(text)) if len(text.strip()) <= _LONGEST_NUMBER else None
    factor = match and ((units or {}).get(match["unit"]) if match["unit"] else scale)
    if not match or not factor:
        raise UnreadableError(text)
    # In decimal, so that 230 cm is exactly 2.3 m.
    exact = Decimal(match["digits"].replace(",", "")) * _MULTIPLES[match["multiple"]] * Decimal(str(factor))
    value = float(exact if match["sign"] in ("", "+") else -exact)
    if not math.isfinite(value):
        raise UnreadableError(text)
    return value + 0.0


def parse_degrees(text: str) -> float | None:
    """A northern latitude or eastern longitude: 34.35, 34°21′00″ or 北緯34度21分."""
    if is_blank(text):
        return None
    match = _DEGREES.fullmatch(value_text(text.replace("º", "°").replace("˚", "°")))
    if not match:
        raise UnreadableError(text)
    parts = [part for part in match.groups() if part]
    if any("." in part for part in parts[:-1]) or any(float(part) >= 60 for part in parts[1:]):
        raise UnreadableError(text)
    return sum(float(part) / 60.0**place for place, part in enumerate(parts))


def parse_flag(text: str) -> bool | None:
    if is_blank(text):
        return None
    mark = normalise(text)
    if mark not in _YES and mark not in _NO:
        raise UnreadableError(text)
    return mark in _YES
