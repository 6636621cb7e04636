"""Says where a site's values are in doubt, or are an official's word against the maps."""

import numpy as np

from assessments.screening.findings import Findings
from assessments.screening.sites import Sites
from hazard.sampling.samples import Doubt

_KINDER_IF_GREATER = ("shore_distance_m",)


def note_site_conflicts(sites: Sites, findings: Findings) -> None:
    note, site = findings.conflicts.set, sites.values
    unknown = ~np.isfinite(site.depth_m)
    for sample in sites.samples:
        for doubt in np.unique(sample.doubt[unknown]).tolist():
            if doubt != Doubt.NONE:
                note(Doubt(doubt).name.lower(), unknown & (sample.doubt == doubt))
    for name, value in sites.overrides.items():
        replaces = sites.replaced[name]
        known = np.isfinite(replaces)
        kinder = value > replaces if name in _KINDER_IF_GREATER else value < replaces
        note(f"kinder_{name}", kinder & known, value=value, replaces=replaces)
        note(f"unbacked_{name}", ~np.isnan(value) & ~known, value=value)
    if sites.set_aside:
        depth_m, level_m = sites.set_aside["depth_m"], sites.set_aside["water_level_m"]
        # An open class is known by its lower bound alone.
        least_m = np.where(unknown, np.nan_to_num(site.depth_lower_m), site.depth_m)
        highest_m = np.where(np.isfinite(site.water_level_m), site.water_level_m, least_m)
        note("dry_under_level", ~np.isnan(depth_m), level=highest_m)
        note("level_override_below_depth", ~np.isnan(level_m), level=level_m, depth=least_m)
