"""Facts that no pass may rest on: those that could not be read, or that contradict another."""

import numpy as np

from assessments.screening.findings import Findings, unread
from buildings.batch import BuildingBatch
from buildings.consistency import CONFLICTS, conflicts_in
from core.arrays import Bools

# The facts that each requirement trusts. The site's values are not here: unknown is their worse branch.
TRUSTED = {
    "tsunami": (
        "kind",
        "use",
        "structure",
        "base_isolated",
        "storeys",
        "basement_storeys",
        "height_m",
        "short_side_m",
    ),
    "seismic": (
        "construction_date",
        "completion_year",
        "seismic",
        "seismic_is",
        "seismic_q",
        "seismic_ctu_sd",
        "diagnosis_level",
    ),
    "refuge": ("storeys", "height_m", "refuge_floor", "refuge_height_m", "refuge_route"),
}
# The requirements that each conflict puts in doubt. A water level under the depth is simply not used.
_SPOILED_BY = {
    "too_tall": ("tsunami", "refuge"),
    "too_low": ("tsunami", "refuge"),
    "refuge_above_roof": ("refuge",),
    "refuge_above_its_floor": ("refuge",),
    "level_without_floor": ("refuge",),
    "future_year": ("seismic",),
    "future_start": ("seismic",),
    "completed_before_started": ("seismic",),
    "index_out_of_range": ("seismic",),
    "level_below_depth": (),
    "built_on_open_ground": ("seismic", "refuge"),
}


def note_conflicting_facts(batch: BuildingBatch, findings: Findings) -> None:
    for code, where in conflicts_in(batch).items():
        if where.any():
            findings.conflicts.set(code, where)
            for requirement in _SPOILED_BY[code]:
                for name in CONFLICTS[code].fields:
                    findings.doubted_for[requirement].set(name, where & batch.is_known(name))


def doubt_unread(
    batch: BuildingBatch, findings: Findings, requirement: str, where: Bools, *names: str
) -> None:
    """A text that could not be read may hold the very value that would prevent a pass."""
    for name in names if batch.unread else ():
        findings.doubted_for[requirement].set(name, where & unread(batch, name))


def note_estimates(batch: BuildingBatch, findings: Findings, requirement: str, where: Bools) -> None:
    """A fact from PLATEAU or an outline layer screens a building, and is confirmed before an approval."""
    for name in TRUSTED[requirement] if batch.sources is not None and np.any(where) else ():
        if name in batch.columns:
            findings.estimated.set(name, where & batch.is_estimate(name))
