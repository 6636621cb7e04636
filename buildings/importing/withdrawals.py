"""Values that a list gave earlier and no longer gives. A pass must not go on resting on them."""

from collections.abc import Callable
from typing import Any

from buildings.fields import DEPTH_FIELDS, FIELDS, Row, unknown

_WHO_AND_WHERE = ("external_id", "name", "name_kana", "address", "ward", "manager", "city_managed", "phone")
WITHDRAWABLE = frozenset({*FIELDS, "geometry"} - {*_WHO_AND_WHERE, "notes"})
# Unknown would be kinder than these values, so only another value replaces them. The seismic figures'
# bounds are those that a diagnosis must reach.
_SPEAKS_AGAINST: dict[str, Callable[[Any], bool]] = {
    "kind": lambda kind: kind == "tower",
    "use": lambda use: use in ("gym", "hall"),
    "base_isolated": bool,
    "basement_storeys": bool,
    "shielded": lambda is_shielded: not is_shielded,
    "refuge_route": lambda has_route: not has_route,
    "seismic": lambda status: status in ("old_standard", "diagnosis_failed"),
    "seismic_is": lambda index: index < 0.6,
    "seismic_q": lambda index: index < 1.0,
    "seismic_ctu_sd": lambda index: index < 0.3,
}


def speaks_against(name: str, value: Any) -> bool:
    return name in _SPEAKS_AGAINST and bool(_SPEAKS_AGAINST[name](value))


def left_blank(building: Row, columns: frozenset[str], stated: set[str], source: str) -> list[str]:
    """The fields whose cell is blank, where the register has an imported value."""
    blank = columns - stated
    if not stated.isdisjoint(DEPTH_FIELDS):  # any depth replaces both ends of the old class
        blank -= set(DEPTH_FIELDS)
    sources = building["sources"]
    return sorted(name for name in blank if sources.get(name) == source and building[name] != unknown(name))
