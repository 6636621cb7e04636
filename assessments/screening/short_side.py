"""The short side to judge by: the recorded one, unless there is none or the outline leaves no room for it."""

from dataclasses import fields

import numpy as np

from assessments.engine.outline import LEAST_FILL, Outlines, greatest_width_m, measure_outlines
from assessments.screening.conflicts import SIDE_SETTLED
from assessments.screening.findings import Findings
from buildings.batch import BuildingBatch
from core.arrays import Bools, Floats

OUTLINE_TOLERANCE = 1.1  # an outline is traced from the air, to about a metre


def short_sides(
    batch: BuildingBatch, applies: Bools, settled_m: Floats | None, findings: Findings
) -> tuple[Outlines, Floats]:
    """The measures of the outlines that are used, and each building's short side."""
    recorded_m, outlines = batch["short_side_m"], measure_outlines(batch.geometry)
    too_long = applies & (recorded_m > OUTLINE_TOLERANCE * outlines.short_side_m)
    # The estimate for an L, a U or several blocks is on the low side, so there the deepest place decides.
    if (odd := too_long & ((outlines.fill < LEAST_FILL) | (outlines.parts > 1))).any():
        too_long[odd] = recorded_m[odd] > OUTLINE_TOLERANCE * greatest_width_m(batch.geometry[odd])
    settled = too_long & (settled_m is not None and recorded_m == settled_m)
    too_long &= ~settled
    for code, where in (("side_against_outline", too_long), (SIDE_SETTLED, settled)):
        findings.conflicts.set(code, where, recorded=recorded_m, outline=outlines.short_side_m)
    used = np.isnan(recorded_m) | too_long
    measures = (np.where(used, getattr(outlines, field.name), np.nan) for field in fields(outlines))
    return Outlines(*measures), np.where(used, outlines.short_side_m, recorded_m)
