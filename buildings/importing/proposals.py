"""Which outlines could be a registered building, and how sure that is.

A wrong match lends a building another's width and depth, and can make it pass. So nearness alone never
makes a proposal clear: something else must agree, nothing may disagree, and no other block may be possible.
"""

import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any

import numpy as np
import shapely
from shapely.geometry.base import BaseGeometry

from buildings.fields import DEPTH_FIELDS, FIELDS, Row, unknown
from buildings.importing.merging import Fact, fact_of, label_of, shown
from core.i18n import Message
from core.japanese import fold

REACH_M = 80  # listed positions are often 40 m off
CLEAR_WITHIN_M = 50
METRES_A_DEGREE = 111_000
SMALLEST_REFUGE_M2 = 60
COMPARED = ("storeys", "height_m", "structure", "use", "completion_year")
_RECTANGULAR = 0.98
_ROUNDING_M = 1.0  # a person may round the side to the metre
_LARGE_M2 = 200
_LOWEST_STOREY_M = 2.4
_SHORTEST_TELLING_NAME = 3
_FAMILIES = {
    "rc": {"concrete"},
    "src": {"concrete"},
    "mixed_concrete": {"concrete"},
    "mixed_steel": {"concrete", "steel"},
    "non_timber": {"concrete", "steel", "light_steel", "block"},
}


@dataclass
class Option:
    """One outline, as it compares with one entry."""

    id: int
    source: str
    layer_name: str
    geometry: BaseGeometry
    facts: Mapping[str, Any]  # with its name and external_id
    unread: Mapping[str, str]
    taken_by: str = ""  # the entry that already has this outline
    nearer_entry: str = ""
    distance_m: float | None = None  # None if the entry has no position
    area_m2: float = 0.0
    score: float = 0.0
    has_same_name: bool = False
    has_same_storeys: bool = False
    is_ruled_out: bool = False
    doubts: list[Message] = field(default_factory=list)  # confirming needs them acknowledged

    @property
    def label(self) -> str:
        return str(self.facts.get("name") or self.facts.get("external_id") or f"#{self.id}")

    def doubt(self, message: Message, penalty: float, rules_out: bool = False) -> None:
        self.doubts.append(message)
        self.score -= penalty
        self.is_ruled_out |= rules_out


@dataclass(frozen=True)
class Proposal:
    building: Row
    options: list[Option]  # the likeliest first

    @property
    def best(self) -> Option | None:
        return next((option for option in self.options if not option.is_ruled_out), None)

    @property
    def needs_a_choice(self) -> bool:
        """Several blocks are possible, so none is chosen beforehand, for Enter to confirm unseen."""
        return not self.is_clear and sum(not option.is_ruled_out for option in self.options) > 1

    @property
    def is_clear(self) -> bool:
        best = self.best
        if not best or best.doubts or not (best.has_same_name or best.has_same_storeys):
            return False
        rivals = [option for option in self.options if option is not best and not option.is_ruled_out]
        return not rivals or (best.has_same_name and not any(rival.has_same_name for rival in rivals))

    def option(self, outline_id: int | None) -> Option | None:
        return next((option for option in self.options if option.id == outline_id), None)


def in_metres(shapes: Any, origin: shapely.Point) -> Any:
    """East and north of the origin: good enough to rank and draw by, but not for the judgement."""
    scale = np.array([math.cos(math.radians(origin.y)), 1.0]) * METRES_A_DEGREE
    return shapely.transform(shapes, lambda points: (points - (origin.x, origin.y)) * scale)


def could_be_short_side(outline: BaseGeometry, side_m: float) -> bool:
    """A rectangle has one short side. Any other shape is judged by something up to that of its envelope."""
    shape = in_metres(outline, outline.centroid)
    envelope = shapely.oriented_envelope(shape)
    width_m = float(np.hypot(*np.diff(shapely.get_coordinates(envelope), axis=0).T).min())
    least_m = width_m if shape.area >= _RECTANGULAR * envelope.area else 0.0
    return least_m - _ROUNDING_M <= side_m <= width_m + _ROUNDING_M


def propose(building: Row, options: Sequence[Option]) -> Proposal:
    for option in options:
        _weigh_place(building, option)
        _weigh_name(building, option)
        _weigh_size(building, option)
        _weigh_facts(building, option)
        _weigh_depth(building, option)
    ranked = sorted(options, key=lambda option: (option.is_ruled_out, -option.score, option.id))
    return Proposal(building, ranked)


def _weigh_place(building: Row, option: Option) -> None:
    outline, listed = in_metres([option.geometry, building["geometry"]], option.geometry.centroid)
    option.area_m2 = outline.area
    if listed is None:
        option.doubt(Message("The register gives no position, so only the name agrees."), 0)
    else:
        option.distance_m = distance_m = outline.distance(listed.point_on_surface())
        option.score += 3 * (1 - distance_m / REACH_M) + (distance_m == 0)
        if distance_m > CLEAR_WITHIN_M:
            option.doubt(
                Message("It is %(distance)s m from the listed position.", distance=round(distance_m)), 0
            )
    if option.taken_by:
        option.doubt(Message("“%(name)s” already has this outline.", name=option.taken_by), 3)
    elif option.nearer_entry:
        option.doubt(Message("“%(name)s” is listed nearer to this outline.", name=option.nearer_entry), 1)


def _weigh_name(building: Row, option: Option) -> None:
    ours, theirs = fold(building["name"]), fold(option.facts.get("name", ""))
    if not ours or not theirs:
        return
    if ours == theirs:
        option.has_same_name = True
        option.score += 4
        return
    # 港小学校体育館 is on the right site, but may well be the wrong block.
    is_akin = min(len(ours), len(theirs)) >= _SHORTEST_TELLING_NAME and (ours in theirs or theirs in ours)
    option.doubt(_differs("name", building["name"], option.facts["name"]), -1.5 if is_akin else 2)


def _weigh_size(building: Row, option: Option) -> None:
    option.score += option.area_m2 >= _LARGE_M2
    if option.area_m2 < SMALLEST_REFUGE_M2:
        option.doubt(Message("It is very small for a refuge."), 2, rules_out=True)
    storeys, height_m = building["storeys"], option.facts.get("height_m")
    if storeys and height_m and height_m < storeys * _LOWEST_STOREY_M:
        message = Message(
            "At %(height)s m it is too low for %(storeys)s storeys.", height=height_m, storeys=storeys
        )
        option.doubt(message, 3, rules_out=height_m < (storeys - 1) * _LOWEST_STOREY_M)


def _weigh_facts(building: Row, option: Option) -> None:
    for name in COMPARED:
        ours, theirs = building[name], option.facts.get(name)
        if not ours or not theirs:
            continue
        if _agree(name, ours, theirs):
            option.score += 3 if name == "storeys" else 0.5
            option.has_same_storeys |= name == "storeys"
        elif name == "storeys":
            far_off = abs(ours - theirs) > 1  # a penthouse may or may not be counted
            option.doubt(_differs(name, ours, theirs), 3 * far_off, rules_out=far_off)
        else:
            is_timber = name == "structure" and theirs == "timber"
            option.doubt(_differs(name, ours, theirs), 1, rules_out=is_timber)
    if option.facts.get("structure") == "timber" and not building["structure"]:
        option.doubt(Message("It is of timber, which a refuge seldom is."), 2)


def _weigh_depth(building: Row, option: Option) -> None:
    """The register's depth is kept, so a deeper one must not go unsaid."""
    least_m = option.facts.get("depth_lower_m", option.facts.get("depth_m", 0))
    if building["depth_m"] is not None and least_m > building["depth_m"]:
        option.doubt(_differs("depth_m", building["depth_m"], least_m), 0)


def _agree(name: str, ours: Any, theirs: Any) -> bool:
    match name:
        case "structure":
            return bool(_FAMILIES.get(ours, {ours}) & _FAMILIES.get(theirs, {theirs}))
        case "height_m":
            return bool(abs(ours - theirs) <= max(4.0, 0.25 * ours))
        case "completion_year":
            return bool(abs(ours - theirs) <= 2)
    return bool(ours == theirs)


def _differs(name: str, ours: Any, theirs: Any) -> Message:
    return Message(
        "%(field)s is %(ours)s in the register, but %(theirs)s here.",
        field=label_of(name),
        ours=shown(name, ours),
        theirs=shown(name, theirs),
    )


def gaps_filled(building: Row, option: Option) -> dict[str, Fact]:
    """What confirming would store. Only a point gives way; a value or an unread text never does."""

    def is_gap(name: str) -> bool:
        return bool(building[name] == unknown(name)) and name not in building["unread"]

    offered = [name for name in FIELDS if name in option.facts or name in option.unread]
    kept_out = {"external_id", "name"} | (set() if all(map(is_gap, DEPTH_FIELDS)) else set(DEPTH_FIELDS))
    filled = {
        name: Fact(option.facts[name], option.source)
        if name in option.facts
        else Fact(unknown(name), "", option.unread[name])
        for name in offered
        if name not in kept_out and is_gap(name)
    }
    position = fact_of(building, "geometry").value
    if position is None or position.geom_type == "Point":
        filled["geometry"] = Fact(option.geometry, option.source)
    return filled
