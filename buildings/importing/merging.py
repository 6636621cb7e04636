"""What a listed row changes in a registered building.

What a person entered is never overwritten, and an estimate never replaces a listed value. A cell that cannot
be read takes the place of an imported value, which may no longer be true. So does 不明, and a blank in a new
edition of the list that gave the value.
"""

import datetime
from collections.abc import Mapping, Set
from dataclasses import dataclass, field
from typing import Any, NamedTuple

import shapely
from shapely.geometry.base import BaseGeometry

from buildings.fields import DEPTH_FIELDS, ESTIMATING_SOURCES, FIELDS, Row, unknown
from buildings.importing.withdrawals import left_blank, speaks_against
from buildings.readers.inference import VAGUER_USES
from buildings.readers.options import role_message
from buildings.wording import fact_words
from core.i18n import Message, translatable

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
    columns: frozenset[str] = frozenset()  # the fields that a blank in this file could withdraw
    declared_unknown: frozenset[str] = frozenset()
    is_export: bool = False  # of the register itself, so that it vouches for nothing
    estimates: Mapping[str, str] = field(default_factory=dict)  # field → source, where an export names it

    def source_of(self, name: str) -> str:
        return self.estimates.get(name, self.source)

    def blanks_over(self, building: Row) -> list[str]:
        return left_blank(building, self.columns, {*self.values, *self.unread}, self.source)

    def may_correct_itself(self, building: Row) -> bool:
        """Whether it matters which of the building's values came from an earlier edition of this list."""
        return any(building[n] != self.values[n] for n in self.inferred) or bool(self.blanks_over(building))

    def as_new_building(self) -> Row:
        sources = dict.fromkeys(self.values, self.source)
        sources.update((name, source) for name, source in self.estimates.items() if name in self.values)
        return self.values | {"sources": sources, "unread": dict(self.unread)}


@dataclass
class Merge:
    changes: dict[str, tuple[Fact, Fact]] = field(default_factory=dict)  # field → before, after
    remarks: list[tuple[str, Message]] = field(default_factory=list)  # field, and what a person should know
    blanks_passed_over: list[str] = field(default_factory=list)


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
    return Message(translatable("Position", "field")) if name == "geometry" else role_message(name)


def merge(building: Row, listed: Listed, own: Set[str] = frozenset()) -> Merge:
    """`own` names the building's fields whose value came from an earlier edition of this list."""
    result = Merge()
    is_estimate = listed.source in ESTIMATING_SOURCES
    for name, value in _stated(building, listed, own).items():
        if building[name] == value and name not in building["unread"]:
            if _confirms_estimate(building, listed, name):
                result.changes[name] = (fact_of(building, name), Fact(value, listed.source))
            continue
        before = fact_of(building, name)
        if name == "geometry" and _same_position(before.value, value):
            after = before._replace(unread="")
        elif before.source == "entered":
            after = before
            if value is not None:
                _disagree(result, name, before.value, shown(name, value))
        elif listed.source_of(name) in ESTIMATING_SOURCES and _listed_value_stands(building, listed, name):
            after = before
            if value is not None:
                result.remarks.append((name, _estimate_differs(name, before.value, value)))
        elif name == "geometry" and _is_outline(before.value) and not _is_outline(value):
            after = before._replace(unread="")
            message = Message("The listed position is far from the registered outline, which was kept.")
            result.remarks.append((name, message))
        else:
            after = Fact(value, "" if value in (None, "") else listed.source_of(name))
        if after != before:
            result.changes[name] = (before, after)
    for name, text in listed.unread.items():
        if not (is_estimate and name == "use" and building["sources"].get(name) == "list"):
            _merge_unread(result, building, name, text)
    for name in listed.blanks_over(building):
        # Several people each fill in their part of one survey sheet, so its blanks say nothing.
        if (name in own and not listed.is_export) or name in listed.declared_unknown:
            _withdraw(result, building, name)
        else:
            result.blanks_passed_over.append(name)
    return result


def _confirms_estimate(building: Row, listed: Listed, name: str) -> bool:
    is_citys_word = listed.source_of(name) == "list" and not listed.is_export and name not in listed.inferred
    return is_citys_word and name != "geometry" and building["sources"].get(name) in ESTIMATING_SOURCES


def _listed_value_stands(building: Row, estimate: Listed, name: str) -> bool:
    """Against an estimate, unless that finds deeper water."""
    names = DEPTH_FIELDS if name in DEPTH_FIELDS else (name,)
    if name == "geometry" or all(building["sources"].get(one) != "list" for one in names):
        return False
    if name not in (*DEPTH_FIELDS, "water_level_m"):
        return True
    return bool(max(estimate.values.get(n, 0) for n in names) <= max(building[n] or 0 for n in names))


def _estimate_differs(name: str, listed: Any, estimate: Any) -> Message:
    return Message(
        "PLATEAU gives %(field)s as %(estimate)s, but a list gave %(listed)s, which was kept.",
        field=label_of(name),
        estimate=shown(name, estimate),
        listed=shown(name, listed),
    )


def _withdraw(result: Merge, building: Row, name: str) -> None:
    before = fact_of(building, name)
    words = {"field": label_of(name), "old": shown(name, before.value)}
    if speaks_against(name, before.value):
        message = Message(
            "The list no longer gives %(field)s. The earlier value, %(old)s, was kept, because the building "
            "might pass without it. If it was wrong, state the right one.",
            **words,
        )
    else:
        result.changes[name] = (before, Fact(unknown(name)))
        message = Message(
            "The list no longer gives %(field)s, so the earlier value, %(old)s, is removed.", **words
        )
    result.remarks.append((name, message))


def _stated(building: Row, listed: Listed, own: Set[str]) -> Row:
    stated = listed.values
    if listed.inferred:
        is_built = any(building[name] for name in _SIGNS_OF_A_BUILDING)
        stated = {
            name: value
            for name, value in stated.items()
            if name not in listed.inferred
            or (building[name] == unknown(name) and not (is_built and value == "open_ground"))
            or (name in ("storeys", "basement_storeys") and name in own)  # RC造4階建 became RC造3階建
            or (name == "use" and _overrules(building, value))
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


def _overrules(building: Row, use: str) -> bool:
    """As the reader has it within one file; and a gym's name says more than any estimate."""
    is_estimate = building["sources"].get("use") in ESTIMATING_SOURCES
    return use in VAGUER_USES and (is_estimate or building["use"] in VAGUER_USES[use])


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
