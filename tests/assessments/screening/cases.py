"""Small screenings for tests."""

from dataclasses import replace

import numpy as np

from assessments.explain import primary
from assessments.explain.primary_site import explain_site
from assessments.screening import Rules, screen
from buildings.batch import BuildingBatch
from hazard.sampling.samples import Reach, SiteSample

# The housing block of Umemoto et al., table 3. It passes at h = 2.5 m and a = 1.5.
HOUSING = {"use": "housing", "structure": "rc", "storeys": 6, "height_m": 17.7, "short_side_m": 13.0}
FAR = {"shielded": True, "shore_distance_m": 800.0}  # a = 1.5 under either rule


def scenario(name="L2", reach=Reach.FOOTPRINT, **values):
    """What one map says of one site."""
    depth_m = values.get("depth_m", np.nan)
    values.setdefault("depth_lower_m", depth_m)
    arrays = {key: np.array([value], dtype=float) for key, value in values.items()}
    return replace(SiteSample.unknown(name, 1), reach=np.array([reach]), **arrays)


def screened(building, *samples, distance_m=np.nan, overrides=None, unread=None, **rules):
    batch = BuildingBatch.from_dicts([building])
    batch.unread = {0: unread} if unread else {}
    arrays = {name: np.array([value], dtype=float) for name, value in (overrides or {}).items()}
    return screen(batch, samples, np.array([distance_m], dtype=float), Rules(**rules), arrays)


def record(building, *samples, **options):
    return screened(building, *samples, **options).records()[0]


def assumed(judged):
    return {assumption["code"] for assumption in judged["assumptions"]}


def without(building, *names):
    return {name: value for name, value in building.items() if name not in names}


def explain_primary(stored):
    return [
        *primary.explain_inputs(stored),
        *explain_site(stored),
        *primary.explain_checks(stored),
        *primary.explain_requirements(stored),
        *primary.explain_assumptions(stored),
    ]
