"""The screening from start to end."""

from collections.abc import Mapping, Sequence

from assessments.screening.findings import INPUT_FIELDS, Findings, unread
from assessments.screening.requirements import judge_refuge_floors, judge_seismic
from assessments.screening.result import Screening
from assessments.screening.rules import Rules
from assessments.screening.sites import find_sites, note_coefficient_assumptions, note_depth_assumptions
from assessments.screening.tsunami import judge_tsunami
from buildings.batch import BuildingBatch
from core.arrays import Floats
from hazard.samples import SiteSample

# Leaving one of these unknown is the kinder branch, so an unreadable text must be looked at before approval.
_KINDER_IF_UNKNOWN = (
    "kind",
    "use",
    "base_isolated",
    "height_m",
    "velocity_m_s",
    "shore_distance_m",
    "construction_date",
    "refuge_height_m",
    "refuge_route",
)


def screen(
    batch: BuildingBatch,
    samples: Sequence[SiteSample],
    shore_distance_m: Floats,
    rules: Rules,
    overrides: Mapping[str, Floats] | None = None,
) -> Screening:
    """Judge the three requirements. `overrides` holds an array for any name in OVERRIDABLE, NaN for none."""
    findings = Findings(len(batch))
    sites = find_sites(batch, samples, shore_distance_m, rules, overrides or {})
    note_depth_assumptions(batch, sites, findings)
    note_coefficient_assumptions(batch, sites, rules, findings)
    findings.assumptions.set("unread", unread(batch, *INPUT_FIELDS))
    for name in _KINDER_IF_UNKNOWN:
        findings.estimated.set(name, unread(batch, name))
    return Screening(
        batch=batch,
        rules=rules,
        sites=sites,
        tsunami_result=judge_tsunami(batch, sites, rules.zone_factor, findings),
        seismic_result=judge_seismic(batch, sites.values, findings),
        refuge_result=judge_refuge_floors(batch, sites.values, rules, findings),
        findings=findings,
    )
