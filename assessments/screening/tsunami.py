"""The tsunami requirement by the primary judgement: its scope, what it lacks, and its status."""

from dataclasses import dataclass

import numpy as np

from assessments.engine import primary as engine
from assessments.engine.outline import Outlines, measure_outlines
from assessments.engine.requirements import first_that_applies
from assessments.engine.status import Status
from assessments.screening.findings import Findings
from assessments.screening.sites import Sites
from buildings.batch import BuildingBatch
from core.arrays import Bools, Floats, Objects


@dataclass(frozen=True)
class Tsunami:
    status: Objects
    scope: Objects  # why the check does not cover the building, or ""
    outlines: Outlines  # only where no short side is recorded
    short_side_m: Floats
    primary: engine.Primary  # NaN where it does not apply
    computed: Bools


def among(column: Objects, *codes: str) -> Bools:
    return np.fromiter(map(frozenset(codes).__contains__, column.tolist()), np.bool_, len(column))


def _scope(batch: BuildingBatch, steel: Bools) -> Objects:
    kind, use = batch["kind"], batch["use"]
    return first_that_applies(
        [
            (among(kind, "tower", "open_ground"), "kind"),
            (among(batch["structure"], "timber", "light_steel", "block"), "structure"),
            (batch["base_isolated"] == 1, "base_isolated"),
            (among(use, "gym", "hall"), "long_span"),
            (steel & among(use, *engine.UNCOVERED_STEEL_USES), "steel_use"),
        ],
        otherwise="",
    )


def _only_height_prevents(
    batch: BuildingBatch, result: engine.Primary, depth_m: Floats, short_side_m: Floats, zone_factor: float
) -> Bools:
    """Whether the building could pass with every storey counted, but cannot at the assumed height."""
    strip = engine.table_strip(result.weights, batch["storeys"], depth_m)
    tall = engine.check_strip(strip, result.loads, short_side_m, zone_factor)
    sized = ~result.checks.passes & tall.passes
    unsized = np.isnan(short_side_m) & result.checks.floats & ~tall.floats
    return np.isnan(batch["height_m"]) & (sized | unsized)


def judge_tsunami(batch: BuildingBatch, sites: Sites, zone_factor: float, findings: Findings) -> Tsunami:
    use, structure, storeys = batch["use"], batch["structure"], batch["storeys"]
    steel = among(structure, "steel", "mixed_steel")
    scope = _scope(batch, steel)
    applies = ~sites.values.dry & (scope == "")
    recorded = ~np.isnan(batch["short_side_m"])
    outlines = measure_outlines(np.where(recorded, None, batch.geometry))  # type: ignore[call-overload]
    short_side_m = np.where(recorded, batch["short_side_m"], outlines.short_side_m)

    depth_m = np.where(applies & sites.values.wet, sites.values.depth_m, np.nan)
    result = engine.judge_primary(
        use,
        structure,
        storeys,
        batch["height_m"],
        short_side_m,
        depth_m,
        sites.depth_coefficient,
        zone_factor,
    )
    needs_height = _only_height_prevents(batch, result, depth_m, short_side_m, zone_factor)

    missing = findings.missing_for["tsunami"]
    missing.set("depth_m", applies & np.isnan(depth_m))
    missing.set("structure", applies & np.isnan(result.weights.first_kn_m2))
    missing.set("use", applies & steel & (use == ""))
    missing.set("storeys", applies & np.isnan(storeys))
    missing.set("height_m", needs_height)
    missing.set("short_side_m", applies & np.isnan(short_side_m) & (needs_height | ~result.checks.floats))
    status = first_that_applies(
        [
            (sites.values.dry, Status.NOT_INUNDATED.value),
            (~applies, Status.OUT_OF_SCOPE.value),
            (missing.any(), Status.INCOMPLETE.value),
            (result.checks.passes, Status.PASS.value),
        ],
        otherwise=Status.NEEDS_SECONDARY.value,
    )
    computed = ~np.isnan(result.strip.weight_kn_m2 + depth_m)
    tsunami = Tsunami(status, scope, outlines, short_side_m, result, computed)
    _note_assumptions(batch, tsunami, findings)
    return tsunami


def _note_assumptions(batch: BuildingBatch, tsunami: Tsunami, findings: Findings) -> None:
    def assume(code: str, where: Bools) -> None:
        findings.assumptions.set(code, tsunami.computed & where)

    use, result = batch["use"], tsunami.primary
    assume("lightest_use", (use != "housing") & ((use != "office") | result.weights.steel))
    assume("lighter_structure", among(batch["structure"], "mixed_concrete", "mixed_steel"))
    assume("height_assumed", np.isnan(batch["height_m"]))
    assume("storeys_reduced", result.judged_storeys < batch["storeys"])
    from_outline = ~np.isnan(tsunami.outlines.short_side_m)
    assume("short_side_from_outline", from_outline)
    findings.estimated.set("short_side_m", tsunami.computed & from_outline)
    assume("narrowest_block", tsunami.outlines.parts > 1)
    assume("floats", result.checks.floats)
    assume("scour_and_debris", tsunami.status == Status.PASS.value)
