"""Judges registered buildings with the same screening that the command line uses."""

from collections.abc import Sequence
from dataclasses import fields
from typing import Any

import numpy as np

from assessments.records.assessment import Record
from assessments.records.screening import ScreeningRecord
from assessments.screening import Rules, Screening, screen
from assessments.services.records import store
from assessments.services.secondary_judgement import with_accepted_submissions
from assessments.signals import judged
from buildings.consistency import SETTLED_SIDE
from buildings.fields import OVERRIDES
from buildings.models import Building
from buildings.services.bulk import Row, batch_of, read_rows
from core.access import Capability, require
from core.db.sql import among
from core.history import acting
from core.models import CitySettings, Job, User
from core.staleness import city_revision, inputs_changed, request_judgement
from hazard.sampling.samples import SiteSample
from hazard.services.sites import measure_shore, sample_active


def city_rules() -> Rules:
    city = CitySettings.current()
    return Rules(**{rule.name: getattr(city, rule.name) for rule in fields(Rules)})


def screen_rows(rows: Sequence[Row], samples: Sequence[SiteSample] | None = None) -> Screening:
    """The primary judgement on the active maps, or on the given samples. Nothing is stored."""
    batch, rules = batch_of(rows), city_rules()
    if samples is None:
        samples = sample_active(batch.geometry, rules.search_radius_m)
    overrides = {
        name: np.array([row["overrides"].get(name, {}).get("value") for row in rows], dtype=np.float64)
        for name in (*OVERRIDES, SETTLED_SIDE)
    }
    shore = measure_shore(batch.geometry)
    return screen(batch, samples, shore.distance_m, rules, overrides, shore)


def primary_records(rows: Sequence[Row], samples: Sequence[SiteSample] | None = None) -> dict[int, Record]:
    return {
        row["id"]: {**record, "sources": _sources_of_inputs(row, record), "overrides": row["overrides"]}
        for row, record in zip(rows, screen_rows(rows, samples).records(), strict=True)
    }


def current_records(rows: Sequence[Row], samples: Sequence[SiteSample] | None = None) -> dict[int, Record]:
    """What would be stored for these buildings now."""
    return with_accepted_submissions(primary_records(rows, samples))


def judge_buildings(building_ids: Sequence[int], user: User | None = None, job: Any = None) -> list[int]:
    """Judge and store. Returns the buildings whose inputs had changed, and so have a new record."""
    # Read before the inputs: a change that lands in between then leaves the result stale, never current.
    revision = city_revision()
    rows = read_rows(Building.objects.filter(pk__in=among(building_ids)))
    if not rows:
        return []
    records = current_records(rows)
    with acting(user, job=job):
        changed = store(records, {row["id"]: row["version"] for row in rows}, revision)
        if changed:
            judged.send(Building, user=user, building_ids=changed)
    return changed


def judge_again(user: User, building_ids: Sequence[int] | None = None) -> Job:
    require(user, Capability.EDIT, Capability.IMPORT)
    with acting(user):
        return inputs_changed(user) if building_ids is None else request_judgement(user, building_ids)


def _sources_of_inputs(row: Row, record: ScreeningRecord) -> dict[str, str]:
    return {
        name: source
        for name, source in row["sources"].items()
        if name in record["inputs"] or name == "geometry"
    }
