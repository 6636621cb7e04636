"""The outlines around a listed position, laid out for an SVG whose unit is the metre."""

from dataclasses import dataclass
from typing import Any

import shapely

from buildings.fields import FIELDS
from buildings.importing.merging import shown
from buildings.importing.proposals import COMPARED, REACH_M, Option, Proposal, gaps_filled, in_metres

NUMBERED = 9  # one for each digit key
_MARGIN_M = 15


@dataclass(frozen=True)
class Drawn:
    option: Option
    number: int | None
    path: str
    x: str
    y: str
    facts: list[Any]  # in the order of COMPARED
    fills: list[str]


def facts_of(values: Any) -> list[Any]:
    return [shown(name, values.get(name)) for name in COMPARED]


def _path(shape: shapely.Geometry) -> str:
    rings = shapely.get_rings(shapely.get_parts(shape))
    return "".join("M" + " ".join(f"{x:.1f},{-y:.1f}" for x, y in ring.coords) + "Z" for ring in rings)


def _fills(proposal: Proposal, option: Option) -> list[str]:
    filled = gaps_filled(proposal.building, option)
    return [
        f"{FIELDS[name].label} {fact.unread or shown(name, fact.value)}"
        for name, fact in filled.items()
        if name != "geometry"
    ]


def outline_map(proposal: Proposal, wanted: Option | None = None) -> dict[str, Any]:
    """The likeliest are numbered, and so is `wanted`, however unlikely."""
    if not proposal.options:
        return {}
    listed = proposal.building["geometry"]
    origin = (listed or proposal.options[0].geometry).point_on_surface()
    numbered = [option.id for option in proposal.options[:NUMBERED]]
    if wanted and wanted.id not in numbered:
        numbered[-1] = wanted.id
    drawn = []
    for option in proposal.options:
        shape = in_metres(option.geometry, origin)
        label = shape.point_on_surface()
        number = numbered.index(option.id) + 1 if option.id in numbered else None
        details = (facts_of(option.facts), _fills(proposal, option)) if number else ([], [])
        drawn.append(Drawn(option, number, _path(shape), f"{label.x:.1f}", f"{-label.y:.1f}", *details))
    half_m = REACH_M + _MARGIN_M
    return {
        "numbered": [one for one in drawn if one.number],
        "others": [one for one in drawn if not one.number],
        "is_listed": listed is not None,
        "view_box": f"{-half_m} {-half_m} {2 * half_m} {2 * half_m}",
        "reach_m": REACH_M,
    }
