"""The names of a building's capacities, the same on every page and in every file.

The listed capacity is the register's: the stated number, or one person a m² of refuge area. The usable one is
the part of it on floors that the judgement finds high enough and in reach. It says nothing of the structure.
"""

from dataclasses import dataclass

from buildings.fields import FIELDS
from core.i18n import gettext as _
from core.i18n import translatable

LISTED_LABEL = FIELDS["capacity"].title
# The listed capacity among a file's results. Under the field's own name, an import would read it as stated.
COUNTED_LABEL = translatable("Capacity (as counted)")
USABLE_LABEL = translatable("People who can shelter")
LOST_LABEL = translatable("Places lost to low floors")
UNDETERMINED_LABEL = translatable("Places not yet judged")
CAPACITY_NOTE = translatable(
    "“Capacity” is the number in the register, or one person a m² of refuge area. “People who can shelter” "
    "is the part of it on floors that are high enough and can be reached, whatever the building's strength."
)


def places_lost(listed: int | None, usable: int | None) -> int | None:
    """To floors that are too low or have no route. None while either capacity is unknown."""
    return None if listed is None or usable is None else listed - usable


@dataclass(frozen=True)
class Places:
    """The capacity of some buildings. `listed` is the sum of the other three."""

    usable: int = 0
    lost: int = 0
    undetermined: int = 0  # listed in buildings whose usable capacity is unknown, or whose result is stale

    @property
    def listed(self) -> int:
        return self.usable + self.lost + self.undetermined

    @property
    def parts(self) -> list[tuple[str, int]]:
        """Each with its name, the whole first."""
        return [
            (_(LISTED_LABEL), self.listed),
            (_(USABLE_LABEL), self.usable),
            (_(LOST_LABEL), self.lost),
            (_(UNDETERMINED_LABEL), self.undetermined),
        ]

    def __str__(self) -> str:
        whole, *parts = (f"{label} {people:,}" for label, people in self.parts)
        return f"{whole} = {' + '.join(parts)}"
