"""What only a person can vouch for in a map. Until someone does, the depths that rest on it are unknown."""

from __future__ import annotations

from enum import StrEnum
from typing import NamedTuple

from core.i18n import translatable


class Confirmation(StrEnum):
    METRES = "metres"
    SHALLOW = "shallow"
    COMPLETE = "complete"
    EMPTY_SHAPES = "empty_shapes"


class Wording(NamedTuple):
    doubt: str
    remedy: str  # where the doubt is justified
    statement: str  # where it is not


WORDINGS = {
    Confirmation.METRES: Wording(
        translatable(
            "This map's values look like depth ranks, not metres. Until that is settled, the buildings "
            "that it floods stay “information missing”."
        ),
        translatable(
            "If they are ranks, import the file again, choose its legend, and take this map out of use."
        ),
        translatable("The values are depths, not ranks"),
    ),
    Confirmation.SHALLOW: Wording(
        translatable(
            "In the unit that it was read in, this map has no depth over 0.5 m. Until that is settled, the "
            "buildings that it floods stay “information missing”."
        ),
        translatable("If the file is in metres, import it again as metres, and take this map out of use."),
        translatable("The unit is right: the water is nowhere deeper than 0.5 m"),
    ),
    Confirmation.COMPLETE: Wording(
        translatable(
            "Part of this map was left out or may be wider than it was read, so a blank may be flooded. "
            "Its blanks are not taken as dry unless someone confirms that no flooded ground is missing."
        ),
        translatable("Look at the points to check. If ground is missing, import a corrected file instead."),
        translatable("No flooded ground is missing from the map"),
    ),
    Confirmation.EMPTY_SHAPES: Wording(
        translatable(
            "Some shapes of this map have no depth. A building in one stays “information missing”, unless "
            "someone confirms that those shapes are mere blanks."
        ),
        translatable("If they are flooded, ask the publisher for their depths."),
        translatable("Shapes without a depth are the same as places with no value"),
    ),
}
