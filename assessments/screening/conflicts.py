"""Inputs that disagree, or that a person must look at. Records store the codes, so none is ever removed."""

from typing import NamedTuple

import numpy as np

from assessments.records.screening import Remark
from buildings import consistency
from buildings.fields import OVERRIDES
from core.arrays import Bools, Floats
from core.display.numbers import show_number
from core.i18n import gettext, translatable

SIDE_SETTLED = "side_settled"
_DECIMALS = 4


class Wording(NamedTuple):
    text: str  # its parameters are numbers
    about: tuple[str, ...]  # the fields that would settle it, "geometry" among them


_KINDER = translatable(
    "%(label)s: an official entered %(value)s, which is kinder than the %(replaces)s it replaces."
)
_UNBACKED = translatable("%(label)s: an official entered %(value)s, and no map or list confirms it.")
OF_FACTS = {code: Wording(each.text, each.fields) for code, each in consistency.CONFLICTS.items()} | {
    "side_against_outline": Wording(
        translatable(
            "The recorded short side is %(recorded)s m, but the outline gives %(outline)s m. "
            "The smaller is used until someone settles it."
        ),
        ("short_side_m", "geometry"),
    ),
    SIDE_SETTLED: Wording(
        translatable(
            "An official confirmed a short side of %(recorded)s m, although the outline gives only "
            "%(outline)s m. The official's value is used. If it is right, correct the outline."
        ),
        ("short_side_m", "geometry"),
    ),
    "height_estimated": Wording(
        translatable(
            "The height of %(height)s m is an estimate that may include a penthouse. "
            "It cannot give a pass until someone checks it."
        ),
        ("height_m",),
    ),
    "may_be_long_span": Wording(
        translatable("This may be a gym or a hall, which the primary check does not cover. State its use."),
        ("use",),
    ),
}
OF_OVERRIDES = {
    **{f"kinder_{name}": Wording(_KINDER, (name,)) for name in OVERRIDES},
    **{f"unbacked_{name}": Wording(_UNBACKED, (name,)) for name in OVERRIDES},
    "dry_under_level": Wording(
        translatable(
            "The depth was overridden to 0 m, but the reference water level is %(level)s m. "
            "That override is not used while the two disagree."
        ),
        ("depth_m", "water_level_m"),
    ),
    "level_override_below_depth": Wording(
        translatable(
            "The reference water level was overridden to %(level)s m, which is below the depth of "
            "%(depth)s m. That override is not used while the two disagree."
        ),
        ("water_level_m", "depth_m"),
    ),
}
OF_MAPS = {
    "outside_city": Wording(
        translatable(
            "The position is outside the city or far from every map, so its depth is unknown. Check the "
            "position, or the city's extent in the settings."
        ),
        ("geometry",),
    ),
    "coarse_position": Wording(
        translatable(
            "The position is rounded too coarsely to read a depth from the map. Give an exact position."
        ),
        ("geometry",),
    ),
    "zero_beside_blank": Wording(
        translatable("The map has 0 m nearby but is blank at the site, so the site is not shown to be dry."),
        (),
    ),
    "no_depth_in_shape": Wording(
        translatable("The site lies in an area of the map that has no depth, so it is not shown to be dry."),
        (),
    ),
    "looks_like_ranks": Wording(
        translatable("The map's values look like depth ranks and not metres. Say which on the map's page."),
        (),
    ),
    "too_shallow": Wording(
        translatable(
            "The map's unit leaves no deep water anywhere, so it may be wrong. Check it on the map's page."
        ),
        (),
    ),
    "map_misses_city": Wording(
        translatable("A map meets no building and may be misplaced, so its blanks are not taken as dry."), ()
    ),
    "gaps_in_map": Wording(
        translatable("The map may have lost cells here when it was read, so this blank is not taken as dry."),
        (),
    ),
}
CONFLICTS = OF_FACTS | OF_OVERRIDES | OF_MAPS


class Conflicts:
    """Few buildings have any, so they are held by place."""

    def __init__(self, count: int) -> None:
        self._count = count
        self._found: dict[int, dict[str, dict[str, float]]] = {}

    def set(self, code: str, where: Bools, **figures: Floats) -> None:
        for place in np.flatnonzero(where).tolist():
            params = {name: round(float(values[place]), _DECIMALS) for name, values in figures.items()}
            self._found.setdefault(place, {})[code] = params

    def each(self) -> list[list[Remark]]:
        """Each building's conflicts, as a record stores them."""
        stored: list[list[Remark]] = [[]] * self._count
        for place, found in self._found.items():
            stored[place] = [{"code": code, "params": params} for code, params in found.items()]
        return stored


def is_override(conflict: Remark) -> bool:
    """Whether it says that an official's value is in use where no map supports it."""
    return CONFLICTS[conflict["code"]].text in (_KINDER, _UNBACKED)


def conflict_text(conflict: Remark) -> str:
    """Word one of a record's conflicts in the active language."""
    wording = CONFLICTS[conflict["code"]]
    figures = {name: show_number(value) for name, value in conflict["params"].items()}
    if is_override(conflict):
        spec = OVERRIDES[wording.about[0]]
        figures = {name: f"{shown} {spec.unit}".strip() for name, shown in figures.items()}
        figures["label"] = spec.label
    return gettext(wording.text) % figures
