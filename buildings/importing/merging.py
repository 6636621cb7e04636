"""What a listed row changes in a registered building.

A blank changes nothing, what a person entered is never overwritten, and a cell that cannot be read takes
the place of an imported value, which may no longer be true.
"""

import datetime
from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Any, NamedTuple

import shapely
from shapely.geometry.base import BaseGeometry

from buildings.fields import DEPTH_FIELDS, FIELDS, Row, unknown
from buildings.readers.options import role_message
from buildings.wording import fact_words
from core.i18n import Message, noted

_SAME_PLACE_DEGREES = 2e-6  # exports round coordinates
_AT_THE_OUTLINE_DEGREES = 0.001  # about 100 m
_SIGNS_OF_A_BUILDING = ("structure", "storeys")


class Fact(NamedTuple):
    """All that the register holds on one field of one building."""

    value: Any
    source: str = ""
    unread: str = ""


@dataclass
class Listed:
    """One row of a list."""

    row: int
    values: Row  # only what it states
    unread: Mapping[str, str]
    inferred: frozenset[str] = frozenset()  # of the values, those that no column of their own states
    source: str = "list"

    def as_new_building(self) -> Row:
        return self.values | {"sources": dict.fromkeys(self.values, self.source), "unread": dict(self.unread)}


@dataclass
class Merge:
    changes: dict[str, tuple[Fact, Fact]] = field(default_factory=dict)  # field → before, after
    remarks: list[tuple[str, Message]] = field(default_factory=list)  # field, and what a person should know


def fact_of(building: Row, name: str) -> Fact:
    return Fact(building[name], building["sources"].get(name, ""), building["unread"].get(name, ""))


def with_facts(building: Row, facts: Mapping[str, Fact]) -> Row:
    changed = building | {name: fact.value for name, fact in facts.items()}
    for key, part in (("sources", "source"), ("unread", "unread")):
        notes = building[key] | {name: getattr(fact, part) for name, fact in facts.items()}
        changed[key] = {name: note for name, note in notes.items() if note}
    return changed


def fact_to_json(fact: Fact) -> list[Any]:
    value = fact.value
    if isinstance(value, BaseGeometry):
        value = value.wkb_hex
    return [value.isoformat() if isinstance(value, datetime.date) else value, fact.source, fact.unread]


def fact_from_json(name: str, stored: list[Any]) -> Fact:
    value, source, unread = stored
    if value and name == "geometry":
        value = shapely.from_wkb(value)
    elif value and FIELDS[name].type == "date":
        value = datetime.date.fromisoformat(value)
    return Fact(value, source, unread)


def shown(name: str, value: Any) -> Message | str:
    """Short enough for a row of the preview."""
    words = fact_words(name, value)
    return words[:200] if isinstance(words, str) else words


def label_of(name: str) -> Message:
    return Message(noted("Position", "field")) if name == "geometry" else role_message(name)


def merge(building: Row, listed: Listed) -> Merge:
    result = Merge()
    for name, value in _stated(building, listed).items():
        if building[name] == value and name not in building["unread"]:
            continue
        before = fact_of(building, name)
        if name == "geometry" and _same_position(before.value, value):
            after = before._replace(unread="")
        elif before.source == "entered":
            after = before
            if value is not None:
                _disagree(result, name, before.value, shown(name, value))
        elif name == "geometry" and _is_outline(before.value) and not _is_outline(value):
            after = before._replace(unread="")
            message = Message("The listed position is far from the registered outline, which was kept.")
            result.remarks.append((name, message))
        else:
            after = Fact(value, "" if value in (None, "") else listed.source)
        if after != before:
            result.changes[name] = (before, after)
    for name, text in listed.unread.items():
        _merge_unread(result, building, name, text)
    return result


def _stated(building: Row, listed: Listed) -> Row:
    stated = listed.values
    if listed.inferred:
        is_built = any(building[name] for name in _SIGNS_OF_A_BUILDING)
        stated = {
            name: value
            for name, value in stated.items()
            if name not in listed.inferred
            or (building[name] == unknown(name) and not (is_built and value == "open_ground"))
            or (building[name], value) == ("school", "gym")  # as the reader has it within one file
        }
    # Dry open ground needs no check, so what turns out to have a structure must stop being open ground.
    is_listed_ground = building["kind"] == "open_ground" and building["sources"].get("kind") == "list"
    if is_listed_ground and any(name in stated for name in _SIGNS_OF_A_BUILDING):
        stated = {"kind": ""} | stated
    if any(name in stated for name in DEPTH_FIELDS):
        stated = dict.fromkeys(DEPTH_FIELDS) | stated
        lower_m, entered_m = stated["depth_lower_m"], building["depth_m"]
        if building["sources"].get("depth_m") == "entered" and stated["depth_m"] != entered_m:
            # The entered depth stands, so the list's class does not describe it.
            stated["depth_m"] = stated["depth_m"] or (lower_m if (lower_m or 0) > entered_m else None)
            del stated["depth_lower_m"]
    return stated


def _merge_unread(result: Merge, building: Row, name: str, text: str) -> None:
    before = fact_of(building, name)
    if before.source == "entered":
        _disagree(result, name, before.value, text[:60])
        return
    if name == "geometry" and before.source not in ("", "list"):
        return  # an outline that an official confirmed does not rest on the list's position
    after = Fact(unknown(name), "", text)
    if after != before:
        result.changes[name] = (before, after)
    if before.value != after.value:
        message = Message(
            "The earlier %(field)s, %(old)s, is now unknown, because the new cell cannot be read.",
            field=label_of(name),
            old=shown(name, before.value),
        )
        result.remarks.append((name, message))
    lower = fact_of(building, "depth_lower_m")
    if name == "depth_m" and lower.value is not None and lower.source != "entered":
        result.changes["depth_lower_m"] = (lower, Fact(None))


def _disagree(result: Merge, name: str, entered: Any, listed: Message | str) -> None:
    message = Message(
        "The list gives %(field)s as %(listed)s, but a person entered %(entered)s, which was kept.",
        field=label_of(name),
        listed=listed,
        entered=shown(name, entered),
    )
    result.remarks.append((name, message))


def _is_outline(geometry: BaseGeometry | None) -> bool:
    return geometry is not None and geometry.geom_type != "Point"


def _same_position(stored: BaseGeometry | None, listed: BaseGeometry) -> bool:
    if stored is None:
        return False
    if _is_outline(stored) and not _is_outline(listed):
        return bool(stored.distance(listed) <= _AT_THE_OUTLINE_DEGREES)
    return (
        _is_outline(stored) == _is_outline(listed)
        and stored.hausdorff_distance(listed) <= _SAME_PLACE_DEGREES
    )
