"""The seismic and refuge requirements for a batch of buildings."""

from collections.abc import Mapping
from dataclasses import dataclass
from itertools import zip_longest

import numpy as np

from assessments.engine import requirements_refuge as refuge
from assessments.engine import requirements_seismic as seismic
from assessments.engine.requirements import Outcome, first_that_applies
from assessments.engine.site import SiteValues
from assessments.engine.status import Status
from assessments.screening.doubts import doubt_unread, note_estimates
from assessments.screening.findings import Findings, unread
from assessments.screening.flags import Flags
from assessments.screening.rules import Rules
from buildings.batch import BuildingBatch
from buildings.seismic_remarks import is_harmless_remark
from core.arrays import Floats, Objects
from core.japanese import parse_refuge_floors


@dataclass(frozen=True)
class SeismicResult:
    status: Objects
    basis: Objects


@dataclass(frozen=True)
class RefugeResult:
    status: Objects
    detail: refuge.Refuge
    listed_capacity: Floats
    capacity: Floats  # on floors that are high enough


def _statuses(basis: Objects, bases: Mapping[str, Outcome], missing: Flags) -> Objects:
    status = np.empty(len(basis), dtype=object)
    for code in set(basis.tolist()):
        where = basis == code
        status[where] = bases[code].status.value
        for name in bases[code].missing:
            missing.set(name, where)
    return status


def judge_seismic(batch: BuildingBatch, site: SiteValues, findings: Findings) -> SeismicResult:
    flag, started, year = batch["seismic"], batch["construction_date"], batch["completion_year"]
    figures = ("seismic_is", "seismic_q", "seismic_ctu_sd", "diagnosis_level")
    seismic_is, q, ctu_sd, level = (batch[name] for name in figures)
    open_ground = batch["kind"] == "open_ground"
    in_doubt = unread(batch, "seismic")
    for place in np.flatnonzero(in_doubt).tolist():
        in_doubt[place] = not is_harmless_remark(batch.unread[place]["seismic"])
    basis = first_that_applies(
        [
            (open_ground & site.dry, "not_needed"),
            (open_ground, "no_structure"),
            (unread(batch, *figures), "diagnosis_unread"),
            *seismic.diagnosis_rules(seismic_is, q, ctu_sd, level, flag),
            (in_doubt & (flag != "diagnosis_failed"), "status_unread"),
            *seismic.register_rules(flag, started, year),
        ],
        otherwise="undated",
    )
    findings.assumptions.set("completion_year", basis == "completion_year")
    doubtful = (basis == "recorded") & (flag == "new_standard") & seismic.dated_before_standard(started, year)
    findings.assumptions.set("new_standard_but_old", doubtful)
    findings.estimated.set("seismic", doubtful)
    by_date = (basis == "construction_date") | (basis == "completion_year")
    doubt_unread(batch, findings, "seismic", by_date, "construction_date", "completion_year")
    # Beside a recorded 1981 standard, an old date would have called for a confirmation.
    undated = unread(batch, "construction_date", "completion_year")
    findings.estimated.set("seismic", undated & (basis == "recorded") & (flag == "new_standard"))
    status = findings.withheld(
        "seismic", _statuses(basis, seismic.SEISMIC_BASES, findings.missing_for["seismic"])
    )
    note_estimates(
        batch, findings, "seismic", by_date | (basis == "recorded") | (basis == "diagnosis_passed")
    )
    return SeismicResult(status, basis)


def _read_floors(text: str, storeys: int) -> tuple[tuple[int, ...], bool]:
    """The floors by number, and whether unknown storeys (0) may hide higher ones."""
    named = parse_refuge_floors(text)
    floors = named.resolve(storeys or None)
    if storeys:
        return (*floors, storeys + 1) if named.roof else floors, False
    return floors, bool(named.roof or named.from_floor or named.top_floor)


def _floors(texts: Objects, storeys: Floats) -> refuge.Floors:
    """A city has few distinct descriptions, so each is read once."""
    places: dict[tuple[str, int], int] = {}
    pairs = zip(texts.tolist(), np.nan_to_num(storeys).astype(np.int64).tolist(), strict=True)
    rows = np.array([places.setdefault(pair, len(places)) for pair in pairs], dtype=np.int64)
    read = [_read_floors(*pair) for pair in places]
    padded = zip_longest(*((*floors, np.nan) for floors, _ in read), fillvalue=np.nan)
    return refuge.Floors(
        top=np.array([max(floors, default=np.nan) for floors, _ in read], dtype=np.float64)[rows],
        may_be_higher=np.array([higher for _, higher in read], dtype=np.bool_)[rows],
        table=np.array(list(padded), dtype=np.float64).T,
        table_row=rows,
    )


def judge_refuge_floors(
    batch: BuildingBatch, site: SiteValues, rules: Rules, findings: Findings
) -> RefugeResult:
    open_ground = batch["kind"] == "open_ground"
    detail = refuge.judge_refuge(
        site,
        _floors(batch["refuge_floor"], batch["storeys"]),
        open_ground=open_ground,
        storeys=batch["storeys"],
        height_m=batch["height_m"],
        refuge_height_m=batch["refuge_height_m"],
        has_route=batch["refuge_route"],
        margin_m=rules.refuge_margin_m,
    )
    status = _statuses(detail.basis, refuge.REFUGE_BASES, findings.missing_for["refuge"])
    doubt_unread(batch, findings, "refuge", ~site.dry, "storeys", "height_m", "refuge_height_m")
    doubt_unread(batch, findings, "refuge", detail.basis != "not_needed", "refuge_floor", "refuge_route")
    status = findings.withheld("refuge", status)
    passes, fails = status == Status.PASS.value, status == Status.FAIL.value
    listed = refuge.listed_capacity(batch["capacity"], batch["refuge_area_m2"])
    listed[unread(batch, "capacity")] = np.nan  # the area might give more than the text says
    # The highest floor's level says nothing of how many of a building's places are on lower ones.
    unlisted = passes & site.wet & np.isnan(detail.top_floor) & ~open_ground & (batch["kind"] != "tower")
    usable = np.where(unlisted, np.nan, np.floor(np.round(listed * detail.usable_share, 6)))
    capacity = np.select([passes, fails, status == Status.NOT_INUNDATED.value], [usable, 0.0, listed], np.nan)
    note_estimates(batch, findings, "refuge", passes & site.wet)

    assume = findings.assumptions.set
    assume("floor_levels", site.wet & ~np.isnan(detail.top_floor) & np.isnan(batch["refuge_height_m"]))
    assume("route_assumed", passes & np.isnan(batch["refuge_route"]))
    assume("capacity_from_area", (capacity > 0) & np.isnan(batch["capacity"]))
    assume("capacity_floors_unknown", unlisted & ~np.isnan(listed))
    assume("capacity_shared", passes & (capacity < listed))
    return RefugeResult(status, detail, listed, capacity)
