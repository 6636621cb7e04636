"""The screening from start to end."""

from collections.abc import Mapping, Sequence

from assessments.screening.doubts import note_conflicting_facts
from assessments.screening.findings import INPUT_FIELDS, Findings, unread
from assessments.screening.requirements import judge_refuge_floors, judge_seismic
from assessments.screening.result import Screening
from assessments.screening.rules import Rules
from assessments.screening.site_conflicts import note_site_conflicts
from assessments.screening.sites import (
    find_sites,
    note_coefficient_assumptions,
    note_depth_assumptions,
    with_rivers,
)
from assessments.screening.tsunami import judge_tsunami
from buildings.batch import BuildingBatch
from buildings.consistency import SETTLED_SIDE
from core.arrays import Floats
from hazard.sampling.samples import SiteSample
from hazard.shore import ShoreDistances

# An unreadable one takes the worse branch here, but a submission's statements may depend on it.
_TO_CONFIRM_IF_UNREAD = ("velocity_m_s", "shore_distance_m")


def screen(
    batch: BuildingBatch,
    samples: Sequence[SiteSample],
    shore_distance_m: Floats,
    rules: Rules,
    overrides: Mapping[str, Floats] | None = None,
    shore: ShoreDistances | None = None,
) -> Screening:
    """Judge the three requirements.

    `overrides` holds an array, with NaN for none, for any name in OVERRIDABLE. Under SETTLED_SIDE it holds
    the short sides that an official has checked against the drawings. `shore` says how the distances
    were measured, for the record.
    """
    findings, overrides = Findings(len(batch)), overrides or {}
    sites = find_sites(batch, samples, shore_distance_m, rules, overrides)
    if shore is not None:
        sites = with_rivers(sites, shore, findings)
    note_site_conflicts(sites, findings)
    note_conflicting_facts(batch, findings)
    note_depth_assumptions(batch, sites, findings)
    note_coefficient_assumptions(batch, sites, rules, findings)
    findings.assumptions.set("unread", unread(batch, *INPUT_FIELDS))
    for name in _TO_CONFIRM_IF_UNREAD:
        findings.estimated.set(name, unread(batch, name))
    return Screening(
        batch=batch,
        rules=rules,
        sites=sites,
        tsunami_result=judge_tsunami(batch, sites, rules.zone_factor, findings, overrides.get(SETTLED_SIDE)),
        seismic_result=judge_seismic(batch, sites.values, findings),
        refuge_result=judge_refuge_floors(batch, sites.values, rules, findings),
        findings=findings,
    )
