"""Earthquakes after a retrofit: Qu against Qun (Sakaguchi, section 3.3), as JSON values."""

from __future__ import annotations

from typing import Any

import numpy as np

from assessments.cases.secondary import SecondaryCase
from assessments.cases.seismic_recheck import RcBeam, SeismicRecheck
from assessments.engine import rc_members
from assessments.engine.seismic_loads import MODERATE_C0, required_capacity_kn, seismic_loads

_COLUMN_FIGURES = {
    "width_mm",
    "depth_mm",
    "bars_mm2",
    "bar_distance_mm",
    "bar_yield_n_mm2",
    "concrete_n_mm2",
    "axial_kn",
}
DIRECTIONS_NEEDED = 2


def recheck(case: SecondaryCase, given: SeismicRecheck) -> dict[str, Any]:
    """The severe earthquake decides. Lists run from the first storey up."""
    hull = case.hull()
    height_m = float(hull.floors_m[-1])
    loads = seismic_loads(hull.weights_kn, height_m, given.soil_class, given.steel_share, case.zone_factor)
    required_kn = [
        required_capacity_kn(shear, given.ds, given.fes) for shear in loads.severe_shear_kn.tolist()
    ]
    directions = {}
    for direction in given.directions:
        capacities = _capacities_kn(given, direction, hull.heights_m.tolist())
        ratios = [None if qu is None else qu / qun for qu, qun in zip(capacities, required_kn, strict=True)]
        directions[direction] = {"capacity_kn": capacities, "ratios": ratios}
    every = [ratio for direction in directions.values() for ratio in direction["ratios"]]
    complete = None not in every and len(directions) >= DIRECTIONS_NEEDED
    return {
        "passes": False if any(ratio is not None and ratio < 1 for ratio in every) else complete or None,
        "period_s": loads.period_s,
        "rt": loads.rt,
        "ai": loads.ai.tolist(),
        "carried_kn": loads.carried_kn.tolist(),
        "moderate_shear_kn": (MODERATE_C0 * loads.severe_shear_kn).tolist(),
        "severe_shear_kn": loads.severe_shear_kn.tolist(),
        "moderate_below_ground_kn": loads.below_ground_kn(hull.foundation_weight_kn),
        "severe_below_ground_kn": loads.below_ground_kn(hull.foundation_weight_kn, c0=1.0),
        "moderate_required_kn": [MODERATE_C0 * qun for qun in required_kn],
        "required_capacity_kn": required_kn,
        "directions": directions,
    }


def _capacities_kn(given: SeismicRecheck, direction: str, heights_m: list[float]) -> list[float | None]:
    by_storey = {row.storey: row.capacity_kn for row in given.capacities if row.direction == direction}
    columns = [column for column in given.columns if column.direction == direction]
    counts = {row.frame: row.count for row in given.frames if row.direction == direction}
    total_kn = np.zeros(len(heights_m))
    for frame in dict.fromkeys(column.frame for column in columns):
        column_knm = {
            (c.storey, c.line): rc_members.column_yield_knm(**c.model_dump(include=_COLUMN_FIGURES))
            for c in columns
            if c.frame == frame
        }
        beam_knm = {
            (b.storey, b.bay): _beam_knm(b)
            for b in given.beams
            if (b.direction, b.frame) == (direction, frame)
        }
        total_kn += counts.get(frame, 1) * np.array(
            rc_members.storey_strengths_kn(column_knm, beam_knm, heights_m)
        )
    by_storey |= {column.storey: float(total_kn[column.storey - 1]) for column in columns}
    bond = rc_members.PLAIN_BAR_FACTOR if given.plain_bars else 1.0
    return [
        bond * by_storey[storey] if storey in by_storey else None for storey in range(1, len(heights_m) + 1)
    ]


def _beam_knm(beam: RcBeam) -> tuple[float, float]:
    top, bottom = (
        rc_members.beam_yield_knm(bars_mm2, beam.bar_yield_n_mm2, beam.effective_depth_mm)
        for bars_mm2 in (beam.top_bars_mm2, beam.bottom_bars_mm2)
    )
    return top, bottom
