"""A person's changes to one building."""

from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from copy import deepcopy
from typing import Any

from django.utils import timezone
from shapely.geometry.base import BaseGeometry

from buildings.consistency import SETTLED_SIDE
from buildings.fields import OVERRIDES
from buildings.models import Building
from buildings.services.bulk import Row, add_rows, change_rows, read_rows
from buildings.signals import archiving
from buildings.validation import checked, checked_value, refuse_conflicts
from core.access import Capability, require
from core.errors import InputError, Problem, StaleError
from core.history import acting
from core.i18n import Message
from core.models import User
from core.staleness import request_judgement

EDITED_MEANWHILE = Message("Someone else changed this building while you were editing it.")
SETTLEABLE = (SETTLED_SIDE, "height_m", "use")  # a judgement may doubt these although they are right

_SAME_PLACE_DEGREES = 1e-8  # a millimetre: a form or GeoJSON returns coordinates rounded


def create_building(user: User, values: Mapping[str, Any], reason: str = "") -> Building:
    require(user, Capability.EDIT)
    known = {name: value for name, value in checked(values).items() if value is not None and value != ""}
    _require_name(known)
    refuse_conflicts(known, known)
    with acting(user, reason):
        ids = add_rows([known | {"sources": dict.fromkeys(known, "entered")}])
        request_judgement(user, ids)
    return Building.objects.get(pk=ids[0])


def update_building(
    user: User,
    building_id: int,
    version: int,
    values: Mapping[str, Any],
    reason: str = "",
    source: str = "entered",
) -> Building:
    """Change the given fields. Only those that differ take the new source."""
    with _editing(user, building_id, version, reason) as row:
        changes = {name: value for name, value in checked(values).items() if not _same(row[name], value)}
        if "name" in changes:
            _require_name(changes)
        if "depth_m" in changes and "depth_lower_m" not in changes:
            changes["depth_lower_m"] = None  # the old class does not describe the new depth
        _apply(row, changes, source)
    return Building.objects.get(pk=building_id)


def settle_fact(user: User, building_id: int, version: int, name: str, value: Any, reason: str) -> Building:
    """Record a fact as checked by a person, though it may be unchanged. A short side outranks the outline."""
    with _editing(user, building_id, version, reason) as row:
        _require_reason(reason)
        if name not in SETTLEABLE:
            raise InputError(Message("Choose one of: %(choices)s.", choices=", ".join(SETTLEABLE)))
        if value is None or value == "":
            raise InputError(Problem(Message("Enter the value that you found."), field=name))
        _apply(row, checked({name: value}), "entered")
        if name == SETTLED_SIDE:
            row["overrides"][name] = _signed(user, row[name], reason)
    return Building.objects.get(pk=building_id)


def _apply(row: Row, changes: Mapping[str, Any], source: str) -> None:
    for name, value in changes.items():
        row[name] = value
        row["unread"].pop(name, None)
        if value is None or value == "":
            row["sources"].pop(name, None)
        else:
            row["sources"][name] = source
    if not changes.keys().isdisjoint((SETTLED_SIDE, "geometry")):
        row["overrides"].pop(SETTLED_SIDE, None)  # it settled another side, or another outline
    _check_depth_class(row)
    refuse_conflicts(row, changes)


def set_archived(user: User, building_id: int, version: int, archived: bool, reason: str) -> Building:
    with _editing(user, building_id, version, reason) as row:
        _require_reason(reason)
        if archived:
            archiving.send(Building, building_id=building_id)
        row["archived"] = archived
    return Building.objects.get(pk=building_id)


def set_override(
    user: User, building_id: int, version: int, name: str, value: float | None, reason: str
) -> Building:
    """Put a site value in place of the map's, or with None go back to the map's."""
    with _editing(user, building_id, version, reason) as row:
        _require_reason(reason)
        if value is None:
            row["overrides"].pop(name, None)
        else:
            row["overrides"][name] = _signed(user, _checked_override(name, value), reason)
    return Building.objects.get(pk=building_id)


def _signed(user: User, value: float, reason: str) -> dict[str, Any]:
    at = timezone.localtime().isoformat(timespec="seconds")
    return {"value": value, "reason": reason.strip(), "by": str(user), "at": at}


@contextmanager
def _editing(user: User, building_id: int, version: int, reason: str) -> Iterator[Row]:
    """The locked row, which is stored and judged again if the caller changes it."""
    require(user, Capability.EDIT)
    with acting(user, reason):
        rows = read_rows(Building.objects.select_for_update(no_key=True).filter(pk=building_id))
        if not rows:
            raise Building.DoesNotExist
        if rows[0]["version"] != version:
            raise StaleError(EDITED_MEANWHILE)
        row = deepcopy(rows[0])
        yield row
        if row != rows[0]:
            change_rows([row])
            request_judgement(user, [building_id])


def _same(stored: Any, value: Any) -> bool:
    if isinstance(stored, BaseGeometry) and isinstance(value, BaseGeometry):
        return bool(stored.equals_exact(value, _SAME_PLACE_DEGREES))
    return bool(stored == value)


def _checked_override(name: str, value: float) -> float:
    try:
        return float(checked_value(OVERRIDES[name], value))
    except InputError as error:
        raise InputError(Problem(error.problems[0].message, field="value")) from error


def _check_depth_class(row: Row) -> None:
    if None not in (row["depth_m"], row["depth_lower_m"]) and row["depth_lower_m"] > row["depth_m"]:
        message = Message("The lower bound of the class is above the depth.")
        raise InputError(Problem(message, field="depth_lower_m"))


def _require_name(values: Mapping[str, Any]) -> None:
    if not values.get("name"):
        raise InputError(Problem(Message("Enter the building's name."), field="name"))


def _require_reason(reason: str) -> None:
    if not reason.strip():
        raise InputError(Problem(Message("Give a reason. It is kept in the history."), field="reason"))
