"""The tsunami requirement by the primary judgement: its scope, what it lacks, and its status."""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from assessments.engine import primary as engine
from assessments.engine.outline import Outlines
from assessments.engine.requirements import first_that_applies
from assessments.engine.status import Status
from assessments.screening.doubts import TRUSTED, doubt_unread, note_estimates
from assessments.screening.findings import Findings
from assessments.screening.short_side import short_sides
from assessments.screening.sites import Sites
from buildings.batch import BuildingBatch
from buildings.name_hints import may_be_long_span
from core.arrays import Bools, Floats, Objects


@dataclass(frozen=True)
class Tsunami:
    status: Objects
    scope: Objects  # why the check does not cover the building, or ""
    outlines: Outlines  # only where the short side is taken from them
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
    batch: BuildingBatch,
    result: engine.Primary,
    judge: Callable[[Floats], engine.Primary],
    short_side_m: Floats,
    guessed: Bools,
) -> Bools:
    """Whether the building could pass at the height that it may have, but cannot at the assumed one."""
    height_m = batch["height_m"]
    uncertain = (np.isnan(height_m) | guessed) & ~result.passes & ~np.isnan(result.loads.force_kn_m)
    if not uncertain.any():
        return uncertain
    tall = judge(np.where(guessed, height_m, engine.FIRST_STOREY_M * batch["storeys"]))
    return uncertain & (tall.passes | (np.isnan(short_side_m) & result.floats & ~tall.floats))


def _doubt_long_spans(batch: BuildingBatch, applies: Bools, findings: Findings) -> None:
    """A use that a list or a person states is believed. PLATEAU files theatres and cinemas under shops."""
    use, guessed = batch["use"], batch.is_estimate("use")
    open_question = applies & (guessed | (among(use, "", "other") & ~batch.is_entered("use")))
    open_question[open_question] = may_be_long_span(batch["name"][open_question])
    open_question |= applies & guessed & (use == "shop")
    findings.conflicts.set("may_be_long_span", open_question)
    findings.doubted_for["tsunami"].set("use", open_question)


def judge_tsunami(
    batch: BuildingBatch,
    sites: Sites,
    zone_factor: float,
    findings: Findings,
    settled_side_m: Floats | None = None,
) -> Tsunami:
    use, structure, storeys, height_m = (batch[name] for name in ("use", "structure", "storeys", "height_m"))
    steel = among(structure, "steel", "mixed_steel")
    scope = _scope(batch, steel)
    applies = ~sites.values.dry & (scope == "")
    outlines, short_side_m = short_sides(batch, applies, settled_side_m, findings)
    depth_m = np.where(applies & sites.values.wet, sites.values.depth_m, np.nan)
    basements = batch["basement_storeys"]

    def judge(counted_height_m: Floats) -> engine.Primary:
        shape = (storeys, counted_height_m, short_side_m)
        water = (depth_m, sites.depth_coefficient, zone_factor)
        return engine.judge_primary(use, structure, *shape, *water, basements)

    # A measured height includes penthouses, so it may lower the storeys counted but never raise them.
    guessed = batch.is_estimate("height_m") & (height_m > engine.ASSUMED_STOREY_M * storeys)
    result = judge(np.where(guessed, np.nan, height_m))
    needs_height = _only_height_prevents(batch, result, judge, short_side_m, guessed)
    findings.conflicts.set("height_estimated", needs_height & guessed, height=height_m)
    _doubt_long_spans(batch, applies, findings)
    doubt_unread(batch, findings, "tsunami", applies, *TRUSTED["tsunami"])

    missing = findings.missing_for["tsunami"]
    missing.set("depth_m", applies & np.isnan(depth_m))
    missing.set("structure", applies & np.isnan(result.weights.first_kn_m2))
    missing.set("use", applies & steel & (use == ""))
    missing.set("storeys", applies & np.isnan(storeys))
    missing.set("height_m", needs_height)
    missing.set("short_side_m", applies & np.isnan(short_side_m) & (needs_height | ~result.floats))
    status = first_that_applies(
        [
            (sites.values.dry, Status.NOT_INUNDATED.value),
            (~applies, Status.OUT_OF_SCOPE.value),
            (missing.any(), Status.INCOMPLETE.value),
            (result.passes, Status.PASS.value),
        ],
        otherwise=Status.NEEDS_SECONDARY.value,
    )
    status = findings.withheld("tsunami", status, applies)
    computed = ~np.isnan(result.strip.weight_kn_m2 + depth_m)
    tsunami = Tsunami(status, scope, outlines, short_side_m, result, computed)
    _note_assumptions(batch, tsunami, findings)
    findings.assumptions.set("height_capped", computed & guessed)
    note_estimates(batch, findings, "tsunami", computed)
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
    assume("floats", result.floats)
    passes = tsunami.status == Status.PASS.value
    stated = batch.is_known("kind") & batch.is_known("basement_storeys") & batch.is_known("base_isolated")
    assume("ordinary", passes & ~stated)
    if (unknown := passes & np.isnan(batch["basement_storeys"])).any():
        one = engine.check_basements(
            result.strip, result.weights, result.loads, tsunami.short_side_m, unknown * 1.0
        )
        assume("no_basement", ~one.holds)
    assume("scour_and_debris", passes)
