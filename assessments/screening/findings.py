"""What the steps of a screening note along the way."""

import numpy as np

from assessments.engine.status import MET, Status
from assessments.records.screening import REQUIREMENTS
from assessments.screening.assumptions import ASSUMPTIONS
from assessments.screening.conflicts import Conflicts
from assessments.screening.flags import Flags
from buildings.batch import BuildingBatch
from core.arrays import Bools, Objects

# The facts that a judgement reads, in the order in which missing ones are listed.
INPUT_FIELDS = (
    "kind",
    "use",
    "structure",
    "base_isolated",
    "storeys",
    "basement_storeys",
    "height_m",
    "short_side_m",
    "depth_m",
    "depth_lower_m",
    "velocity_m_s",
    "shore_distance_m",
    "shielded",
    "construction_date",
    "completion_year",
    "seismic",
    "seismic_is",
    "seismic_q",
    "seismic_ctu_sd",
    "diagnosis_level",
    "refuge_floor",
    "refuge_height_m",
    "water_level_m",
    "refuge_route",
    "refuge_area_m2",
    "capacity",
)


class Findings:
    def __init__(self, count: int) -> None:
        self._count = count
        self.missing_for: dict[str, Flags] = {name: Flags(INPUT_FIELDS, count) for name in REQUIREMENTS}
        self.assumptions = Flags(ASSUMPTIONS, count)
        self.estimated = Flags(INPUT_FIELDS, count)  # to be confirmed before an approval
        self.conflicts = Conflicts(count)
        # These bar a pass.
        self.doubted_for: dict[str, Flags] = {name: Flags(INPUT_FIELDS, count) for name in REQUIREMENTS}

    def withheld(self, requirement: str, status: Objects, applies: Bools | None = None) -> Objects:
        """The statuses, with `incomplete` wherever the requirement would be met on a fact in doubt."""
        doubted = self.doubted_for[requirement]
        where = doubted.any() if applies is None else doubted.any() & applies
        where[where] = [each in MET or each == Status.INCOMPLETE for each in status[where].tolist()]
        self.missing_for[requirement].include(doubted, where)
        return np.where(where, Status.INCOMPLETE.value, status)

    @property
    def missing(self) -> Flags:
        together = Flags(INPUT_FIELDS, self._count)
        for flags in self.missing_for.values():
            together.include(flags)
        return together


def unread(batch: BuildingBatch, *names: str) -> Bools:
    """Where the source has a text for one of these fields that could not be read."""
    found = np.zeros(len(batch), dtype=np.bool_)
    found[[place for place, texts in batch.unread.items() if not texts.keys().isdisjoint(names)]] = True
    return found
