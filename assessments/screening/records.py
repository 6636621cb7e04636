"""The stored form of a screening. Records are kept for ever, so keys are added but never renamed.

`inputs`, `rules` and `site` determine the figures. An unknown input is left out, so that a field added
later does not change what an older building hashes to.
"""

from collections.abc import Iterator
from dataclasses import asdict, fields
from typing import Any, cast

import numpy as np

from assessments.engine.primary import BASEMENT_STOREY_M, Basements
from assessments.records.screening import ScreeningRecord
from assessments.screening.arrays import ScreeningArrays
from assessments.screening.assumptions import stored_assumption
from assessments.screening.columns import dicts, integers, numbers, only, scattered
from assessments.screening.constants import screening_constants
from assessments.screening.findings import INPUT_FIELDS
from assessments.screening.rules import RULE_VERSION
from assessments.screening.sites import Sites
from buildings.batch import values_of
from buildings.fields import FIELDS
from core.arrays import Floats
from hazard.sampling.samples import Doubt, Reach, SiteSample

_DECIMALS = 4  # of measured values, whose last bits may differ between machines
_DEGREE_DECIMALS = 7
_REACH_NAMES = {reach.value: reach.name.lower() if reach else None for reach in Reach}


def _columns_of(arrays: Any) -> dict[str, list[Any]]:
    """The arrays of a dataclass, by name."""
    found = {field.name: getattr(arrays, field.name) for field in fields(arrays)}
    return {name: numbers(each) if each.dtype.kind == "f" else each.tolist() for name, each in found.items()}


def _inputs(screening: ScreeningArrays) -> list[dict[str, Any]]:
    batch = screening.batch
    inputs: list[dict[str, Any]] = [{} for _ in range(len(batch))]
    for name in INPUT_FIELDS:
        if name in batch.columns:
            is_date = FIELDS[name].type == "date"
            for facts, value in zip(inputs, values_of(name, batch[name]), strict=True):
                if value is not None and value != "":
                    facts[name] = str(value) if is_date else value
    outlines = screening.tsunami_result.outlines
    measures = dicts(_columns_of(outlines) | {"parts": integers(outlines.parts)})
    for place in np.flatnonzero(~np.isnan(outlines.short_side_m)).tolist():
        inputs[place]["outline"] = measures[place]
    for place, texts in batch.unread.items():
        if used := {name: texts[name] for name in INPUT_FIELDS if name in texts}:
            inputs[place]["unread"] = used
    return inputs


def _reaches(reach: Floats) -> list[str | None]:
    return [_REACH_NAMES[value] for value in reach.tolist()]


def _scenario(sample: SiteSample) -> list[dict[str, Any]]:
    count, unbounded = len(sample.depth_m), np.isinf(sample.depth_m) | np.isinf(sample.water_level_m)
    return dicts(
        {
            "scenario": [sample.scenario] * count,
            "scenario_id": [sample.scenario_id] * count,
            "depth_m": numbers(sample.depth_m),
            "depth_lower_m": numbers(sample.depth_lower_m),
            "water_level_m": numbers(sample.water_level_m),
            "open_class": (unbounded & (sample.doubt == Doubt.NONE)).tolist(),
            "velocity_m_s": numbers(sample.velocity_m_s),
            "froude": numbers(sample.froude, _DECIMALS),
            "reach": _reaches(sample.reach.astype(np.float64)),
        }
    )


def _overrides(sites: Sites) -> list[dict[str, Any]]:
    stored: list[dict[str, Any]] = [{} for _ in sites.governing]
    for name, values in sites.overrides.items():
        places = np.flatnonzero(~np.isnan(values))
        pairs = {
            "value": numbers(values[places]),
            "replaces": numbers(sites.replaced[name][places], _DECIMALS),
        }
        for place, pair in zip(places.tolist(), dicts(pairs), strict=True):
            stored[place][name] = pair
    return stored


def _rivers(sites: Sites) -> list[dict[str, Any] | None]:
    count = len(sites.governing)
    if sites.shore is None:
        return [None] * count
    places = np.flatnonzero(sites.shore.river_width_m > 0)
    some = sites.shore.take(places)
    columns: dict[str, list[Any]] = {
        "to_line_m": numbers(_rounded_down(some.to_line_m)),
        "width_m": numbers(some.river_width_m),
        "width_is_assumed": some.width_is_assumed.tolist(),
    }
    return scattered(count, places, columns)


def _site(sites: Sites) -> list[dict[str, Any]]:
    site, samples = sites.values, sites.samples
    origins: list[tuple[Any, ...]] = [("map", each.scenario, each.scenario_id) for each in samples]
    origins += [("list", None, None), (None, None, None), ("override", None, None)]
    places = np.where(sites.governing >= 0, sites.governing, np.where(np.isnan(site.depth_m), -2, -1))
    origin = [origins[place] for place in places.tolist()]
    cell = np.stack([sites.of_governing_map(name, np.nan) for name in ("cell_longitude", "cell_latitude")], 1)
    scenarios = [list(each) for each in zip(*map(_scenario, samples), strict=True)]
    return dicts(
        {
            "depth_m": numbers(site.depth_m),
            "depth_lower_m": numbers(site.depth_lower_m),
            "open_class": sites.open_class.tolist(),
            "source": [each[0] for each in origin],
            "scenario": [each[1] for each in origin],
            "scenario_id": [each[2] for each in origin],
            "reach": _reaches(sites.of_governing_map("reach", Reach.NONE)),
            "cell": only(~np.isnan(cell[:, 0]), np.round(cell, _DEGREE_DECIMALS).tolist()),
            "water_level_m": numbers(site.water_level_m),
            "water_level_covers": site.level_covers.tolist(),
            "velocity_m_s": numbers(site.velocity_m_s),
            "froude": numbers(_rounded_down(site.froude)),
            "arrival_min": numbers(site.arrival_min),
            "shore_distance_m": numbers(_rounded_down(sites.shore_distance_m)),
            "river": _rivers(sites),
            "shielded": sites.shielded.tolist(),
            "depth_coefficient": numbers(sites.depth_coefficient),
            "overrides": _overrides(sites),
            "scenarios": scenarios if samples else [[] for _ in origin],
        }
    )


def _rounded_down(values: Floats) -> Floats:
    """So that 499.99999 m does not read as the 500 m at which the rule changes."""
    scale = 10**_DECIMALS
    return np.floor(np.round(values * scale, 6)) / scale


def _primary(screening: ScreeningArrays) -> Iterator[dict[str, Any] | None]:
    result = screening.tsunami_result.primary
    checks = result.checks
    columns = {
        "judged_storeys": integers(result.judged_storeys),
        "short_side_m": numbers(screening.short_side_m),
        **_columns_of(result.weights),
        **_columns_of(result.strip),
        **_columns_of(result.loads),
        "resistances": dicts({name: numbers(each) for name, each in checks.resistances.items()}),
        "required_sides_m": dicts({name: numbers(each) for name, each in checks.required_sides_m.items()}),
        "floats": checks.floats.tolist(),
    }
    return only(screening.tsunami_result.computed, dicts(columns))


def _basements(screening: ScreeningArrays) -> list[dict[str, Any] | None]:
    count, below = len(screening.batch), screening.tsunami_result.primary.basements
    if below is None:
        return [None] * count
    places = np.flatnonzero(below.applies & screening.tsunami_result.computed)
    some = Basements(*(getattr(below, field.name)[places] for field in fields(below)))
    columns = _columns_of(some) | {"storey_m": [BASEMENT_STOREY_M] * len(places)}
    del columns["applies"]
    return scattered(count, places, columns)


def _refuge(screening: ScreeningArrays) -> list[dict[str, Any]]:
    result = screening.refuge_result
    whole = {
        "top_floor": integers(result.detail.top_floor),
        "flooded_floor": integers(result.detail.flooded_floor),
        "listed_capacity": integers(result.listed_capacity),
    }
    return dicts(_columns_of(result.detail) | whole)


def records_of(screening: ScreeningArrays) -> list[ScreeningRecord]:
    count, rules, findings = len(screening.batch), screening.rules, screening.findings
    records = dicts(
        {
            "rule_version": [RULE_VERSION] * count,
            "constants": [screening_constants()] * count,
            "inputs": _inputs(screening),
            "rules": [asdict(rules)] * count,
            "site": _site(screening.sites),
            "tsunami": screening.tsunami.tolist(),
            "seismic": screening.seismic.tolist(),
            "refuge": screening.refuge.tolist(),
            "ratios": screening.ratio_dicts(),
            "required_short_side_m": numbers(screening.required_short_side_m),
            "capacity": integers(screening.capacity),
            "scope": [reason or None for reason in screening.tsunami_result.scope.tolist()],
            "primary": _primary(screening),
            "basements": _basements(screening),
            "seismic_detail": dicts({"basis": screening.seismic_result.basis.tolist()}),
            "refuge_detail": _refuge(screening),
            "missing": findings.missing.each(list),
            "missing_for": dicts({name: flags.each(list) for name, flags in findings.missing_for.items()}),
            "assumptions": findings.assumptions.each(
                lambda codes: [stored_assumption(c, rules) for c in codes]
            ),
            "estimated": findings.estimated.each(list),
            "conflicts": findings.conflicts.each(),
            "doubted_for": dicts({name: flags.each(list) for name, flags in findings.doubted_for.items()}),
        }
    )
    return cast(list[ScreeningRecord], records)  # built by column, so the tests check it against the type
