"""A PLATEAU building's tsunami attributes, one a scenario, as the register's depth fields."""

import math
import re
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import Any

from buildings.fields import FIELDS
from buildings.readers.plateau_xml import Element, local_name
from core.japanese import UnreadableError, parse_depth_class

Decode = Callable[[Element], str | None]  # as Package.decode

# `rank` is the same all over Japan. `rankOrg` is a city's own, and means nothing without its code list.
_NATIONAL_RANKS_M = {
    "1": (0.0, 0.5),
    "2": (0.5, 3.0),
    "3": (3.0, 5.0),
    "4": (5.0, 10.0),
    "5": (10.0, 20.0),
    "6": (20.0, math.inf),
}
_UNITS_M = {"m": 1.0, "cm": 0.01}
_SPEAKS_OF_LEVEL = re.compile("基準水位|警戒区域")
_GREATEST_M = (FIELDS["depth_m"].limits or (0, 0))[1]


@dataclass(frozen=True)
class Inundation:
    lower_m: float
    upper_m: float  # infinite for an open class, and for what cannot be read
    is_water_level: bool
    unread: str = ""


def read_inundation(attribute: Element, decode: Decode) -> Inundation:
    parts = {local_name(part): part for part in attribute}
    ranks = [parts[name] for name in ("rank", "rankOrg") if name in parts]
    words = [decode(part) or part.text or "" for name, part in parts.items() if name != "depth"]
    is_level = bool(_SPEAKS_OF_LEVEL.search(" ".join(words)))
    classes = [bounds for rank in ranks if (bounds := _class_m(rank, decode))]
    depth_m = _depth_m(parts["depth"]) if "depth" in parts else None
    if depth_m and all(depth_m >= lower_m for lower_m, _upper_m in classes):
        return Inundation(depth_m, depth_m, is_level)
    if classes and len(classes) == len(ranks):
        return Inundation(max(c[0] for c in classes), max(depth_m or 0, *(c[1] for c in classes)), is_level)
    stated = [f"{name}={parts[name].text or ''}" for name in ("rank", "rankOrg", "depth") if name in parts]
    return Inundation(0.0, math.inf, is_level, " ".join(stated)[:80] or local_name(attribute))


def _depth_m(depth: Element) -> float | None:
    """The attribute says that the building is wet, so 0 is no depth either."""
    try:
        depth_m = float(depth.text or "") * _UNITS_M[depth.get("uom", "m")]
    except (ValueError, KeyError):
        return None
    if not 0 < depth_m <= _GREATEST_M:
        return None
    return math.ceil(round(depth_m * 100, 6)) / 100  # up to the centimetre, like every other depth


def _class_m(rank: Element, decode: Decode) -> tuple[float, float] | None:
    label = decode(rank)
    if label is None:
        return _NATIONAL_RANKS_M.get((rank.text or "").strip()) if local_name(rank) == "rank" else None
    try:
        bounds = parse_depth_class(re.sub(r"[(（]?基準水位[)）:：]?", "", label))
    except UnreadableError:
        return None
    if not bounds or bounds[1] == 0 or bounds[0] > _GREATEST_M:
        return None
    return bounds[0], bounds[1] if bounds[1] <= _GREATEST_M else math.inf


def worst_of(scenarios: Sequence[Inundation]) -> tuple[dict[str, Any], dict[str, str]]:
    """Field values, and the fields that are unread. One unread scenario may be the deepest."""
    values: dict[str, Any] = {}
    unread: dict[str, str] = {}
    depths = [one for one in scenarios if not one.is_water_level]
    levels = [one for one in scenarios if one.is_water_level]
    if depths:
        # A scenario that gives only its level may be as deep as that.
        lower_m, upper_m = max(one.lower_m for one in depths), max(one.upper_m for one in scenarios)
        if math.isfinite(upper_m):
            values["depth_m"] = upper_m
        if lower_m < upper_m and (lower_m or math.isfinite(upper_m)):
            values["depth_lower_m"] = lower_m
        if text := next((one.unread for one in scenarios if one.unread), ""):
            unread["depth_m"] = text
        elif not values:
            unread["depth_m"] = "TsunamiRiskAttribute"
    if levels:
        highest = max(levels, key=lambda one: one.upper_m)
        if math.isfinite(highest.upper_m):
            values["water_level_m"] = highest.upper_m
        else:
            unread["water_level_m"] = highest.unread or f">={highest.lower_m:g} m"
    return values, unread
