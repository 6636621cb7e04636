"""Screening every outline for candidates, and taking chosen ones into the register."""

from collections.abc import Sequence

import numpy as np
import shapely
from django.contrib.gis.db.models.functions import AsWKB
from django.db.models import OuterRef, Q, QuerySet, Subquery

from assessments.engine.status import Status
from assessments.models import Candidate, CandidateSearch
from assessments.screening import RULE_VERSION
from assessments.services.judging import screen_rows
from buildings.models import Building, Outline, OutlineLayer
from buildings.services.bulk import Row, add_rows, lock_register
from core.access import Capability, require
from core.errors import ConflictError, InputError
from core.history import acting, record
from core.i18n import Message
from core.jobs import RunningJob, enqueue
from core.models import Job, User
from core.models.job import UNFINISHED
from core.staleness import city_revision, request_judgement

SEARCH, SEARCH_PART = "find_candidates", "find_candidates_part"
OUTLINES_A_PART = 5000
MOST_ADDED_AT_ONCE = 200
LEAST_STOREYS_TO_ASSUME_RC = 3  # lower buildings of unknown structure are nearly all timber houses
_WORTH_KNOWING = ("structure", "use", "height_m")
_MEASURED_HEIGHT = {"height_m": "layer"}  # so that a penthouse adds no storey


def start_search(user: User | None) -> Job:
    """None is the command line."""
    if user:
        require(user, Capability.EDIT, Capability.IMPORT)
    if not OutlineLayer.objects.exists():
        raise ConflictError(Message("Import PLATEAU's buildings first."))
    return enqueue(SEARCH, user, {}, coalesce=True)


def plan_search(job: RunningJob) -> None:
    """The list that people see stays until this search has ended well."""
    shown = latest_search()
    CandidateSearch.objects.exclude(job__state__in=UNFINISHED).exclude(pk=shown.pk if shown else 0).delete()
    search = CandidateSearch.objects.create(
        job=job.row, city_revision=city_revision(), rule_version=RULE_VERSION, layer_ids=_layer_ids()
    )
    ids = list(Outline.objects.order_by("pk").values_list("pk", flat=True))
    parts = (ids[at : at + OUTLINES_A_PART] for at in range(0, len(ids), OUTLINES_A_PART))
    job.fan_out(SEARCH_PART, ({"search_id": search.pk, "first": part[0], "last": part[-1]} for part in parts))


def search_part(search_id: int, first: int, last: int) -> dict[str, int]:
    rows = _rows(Outline.objects.filter(pk__range=(first, last)))
    if not rows:
        return {}
    screening = screen_rows(rows)
    status = screening.tsunami
    is_wet = screening.sites.values.depth_m > 0
    passing = [rows[at] for at in np.flatnonzero(status == Status.PASS.value)]
    if_rc = [
        rows[at] | {"structure": "rc"}
        for at in np.flatnonzero(is_wet & (status == Status.INCOMPLETE.value))
        if rows[at].get("structure", "non_timber") == "non_timber"
        and rows[at].get("storeys", 0) >= LEAST_STOREYS_TO_ASSUME_RC
    ]
    Candidate.objects.bulk_create(_passing(search_id, passing, False) + _passing(search_id, if_rc, True))
    return {
        "screened": len(rows),
        "inundated": int(is_wet.sum()),
        "depth_unknown": int(np.isnan(screening.sites.values.depth_m).sum()),
    }


def _rows(outlines: QuerySet[Outline]) -> list[Row]:
    """A doubtful use leaves a building a candidate, with its use unknown. The register will ask for it."""
    found = outlines.order_by("pk").values_list("pk", "facts", "unread", AsWKB("geometry"))
    return [
        facts
        | {"id": pk, "geometry": shapely.from_wkb(bytes(wkb)), "overrides": {}, "sources": _MEASURED_HEIGHT}
        | {"unread": {name: text for name, text in unread.items() if name != "use"}}
        for pk, facts, unread, wkb in found
    ]


def _passing(search_id: int, rows: Sequence[Row], assumes_rc: bool) -> list[Candidate]:
    if not rows:
        return []
    screening = screen_rows(rows)
    least = np.minimum.reduce(list(screening.ratios.values()))
    depth_m, missing = screening.depth_m, screening.findings.missing.each(list)
    candidates = []
    for at in np.flatnonzero(screening.tsunami == Status.PASS.value).tolist():
        row = rows[at]
        unstated = [
            name for name in _WORTH_KNOWING if name not in row or (assumes_rc and name == "structure")
        ]
        candidates.append(
            Candidate(
                search_id=search_id,
                outline_id=row["id"],
                assumes_rc=assumes_rc,
                depth_m=depth_m[at],
                least_ratio=least[at] if np.isfinite(least[at]) else None,
                short_side_m=screening.short_side_m[at],
                floor_area_m2=screening.tsunami_result.outlines.area_m2[at] * row["storeys"],
                seismic=screening.seismic[at],
                unknown=list(dict.fromkeys([*unstated, *missing[at]])),
            )
        )
    return candidates


def latest_search() -> CandidateSearch | None:
    return CandidateSearch.objects.filter(job__state=Job.State.SUCCEEDED).select_related("job").last()


def running_search() -> Job | None:
    return Job.objects.filter(kind=SEARCH, state__in=UNFINISHED).last()


def is_out_of_date(search: CandidateSearch) -> bool:
    now = (city_revision(), RULE_VERSION, _layer_ids())
    return (search.city_revision, search.rule_version, search.layer_ids) != now


def summary_of(job: Job) -> Message:
    return Message(
        "Buildings screened: %(screened)s. Inundated: %(inundated)s. With no known depth: %(depth_unknown)s.",
        **{key: f"{job.result.get(key, 0):,}" for key in ("screened", "inundated", "depth_unknown")},
    )


def _layer_ids() -> list[int]:
    return list(OutlineLayer.objects.values_list("pk", flat=True))


def entries_on_outline() -> QuerySet[Building]:
    """For a subquery on candidates: the entries whose outline or listed point is the candidate's."""
    return Building.objects.active().filter(
        Q(geometry__intersects=OuterRef("outline__centre"))
        | Q(geometry__within=OuterRef("outline__geometry"))
    )


def add_to_register(user: User, candidate_ids: Sequence[int]) -> list[int]:
    """Register these with PLATEAU's facts, and no assumed ones. Any that is there already is passed over."""
    require(user, Capability.EDIT)
    if not 0 < len(candidate_ids) <= MOST_ADDED_AT_ONCE:
        raise InputError(Message("Choose from 1 to %(count)s buildings.", count=MOST_ADDED_AT_ONCE))
    added = []
    with acting(user):
        lock_register()
        entry = Subquery(entries_on_outline().values("pk")[:1])
        for candidate_id in sorted(set(candidate_ids)):  # one by one, since two layers can hold one building
            free = Candidate.objects.alias(entry=entry).filter(pk=candidate_id, entry__isnull=True)
            if candidate := free.select_related("outline__layer").first():
                added.append(_register(candidate.outline))
        if added:
            request_judgement(user, added)
    return added


def _register(outline: Outline) -> int:
    values = outline.facts | {
        "name": outline.name or outline.external_id or str(outline),
        "kind": "building",
        "geometry": shapely.from_wkb(bytes(outline.geometry.wkb)),
    }
    sources = dict.fromkeys(values, outline.layer.source)
    (building_id,) = add_rows([values | {"sources": sources, "unread": outline.unread}])
    message = Message("Added from the candidates found in %(file)s.", file=str(outline.layer))
    record("building.candidate_added", message, building_id, outline=outline.external_id)
    return building_id
