"""Depth classes, whose breaks and spelling differ by prefecture."""

import math
import re

from core.japanese.numbers import METRES, parse_number
from core.japanese.text import UnreadableError, is_blank, value_text

_DEPTH = r"\d{1,5}(?:\.\d{1,20})?"
_UNIT = "(?:cm|m|メートル|センチ)?"
_LOWER = f"(?P<lower>{_DEPTH})(?P<lower_unit>{_UNIT})"
_UPPER = f"(?P<upper>{_DEPTH})(?P<upper_unit>{_UNIT})"
_ABOVE = "(?:以上|超え?|を超える?)"
_BELOW = "(?:未満|以下|まで)"
_FORMS = [
    re.compile(form, re.ASCII)
    for form in (
        f"{_LOWER}(?:{_ABOVE}[~、,ー-]?|[~ー-]|から){_UPPER}{_BELOW}?",
        f"{_LOWER}(?:{_ABOVE}~?|~|\\+)",
        f"(?:>=?|≧|≥){_LOWER}",
        f"~?{_UPPER}{_BELOW}",
        f"(?:~|<=?|≦|≤){_UPPER}",
    )
]
_DRY = re.compile("浸水(想定)?(なし|無し?|しない|区?域外)|notinundated|dry")


def parse_depth_class(text: str, scale: float = 1.0) -> tuple[float, float] | None:
    """The lower and upper bound in metres. An open top is infinity, and a plain number is both bounds.

    `scale` is the factor of a number that has no unit.
    """
    if is_blank(text):
        return None
    plain = re.sub(r"(?<![\d\s])\s+|\s+(?![\d\s])", "", " ".join(value_text(text).split()))
    if _DRY.fullmatch(plain):
        return 0.0, 0.0
    match = next(filter(None, (form.fullmatch(plain) for form in _FORMS)), None)
    if not match:
        depth_m = parse_number(text, METRES, scale)
        if depth_m is None or depth_m < 0:
            raise UnreadableError(text)
        return depth_m, depth_m
    parts = match.groupdict()
    shared_unit = parts.get("upper_unit") or parts.get("lower_unit") or ""
    lower_m, upper_m = (
        parse_number(parts[end] + (parts[f"{end}_unit"] or shared_unit), METRES, scale)
        if end in parts
        else None
        for end in ("lower", "upper")
    )
    bounds = lower_m or 0.0, math.inf if upper_m is None else upper_m
    if bounds[0] > bounds[1]:
        raise UnreadableError(text)
    return bounds
