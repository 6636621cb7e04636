"""Judgement by workers: a few buildings at once, or the whole city in chunks."""

import datetime
from typing import Any

from django.db.models import QuerySet
from django.utils import timezone

from assessments.services.judging import judge_buildings
from assessments.services.standing import stale_condition
from buildings.models import Building
from core.i18n import translatable
from core.jobs import RunningJob, handler, periodic
from core.models import Job
from core.staleness import JUDGE_SOME, JUDGE_STALE, request_judgement

# Small enough that a chunk holds its rows for about a second, large enough for NumPy to pay.
CHUNK_BUILDINGS = 2500
_PAUSE_AFTER_A_STOP = datetime.timedelta(minutes=30)


@handler(JUDGE_SOME, title=translatable("Judgement of buildings"))
def judge_some(job: RunningJob) -> dict[str, Any]:
    return _judge(job, job.params["building_ids"])


@handler(JUDGE_STALE, title=translatable("Judgement of the city"))
def judge_stale(job: RunningJob) -> dict[str, Any]:
    chunks = chunks_of(_stale_buildings())
    if len(chunks) <= 1:
        return _judge(job, chunks[0] if chunks else [])
    job.fan_out(JUDGE_SOME, [{"building_ids": ids} for ids in chunks])
    return {}


@periodic(60)
def judge_whatever_is_left_stale() -> None:
    """Catches a new rule version, a change made in SQL, and a judgement that failed or was cancelled."""
    judgements = Job.objects.filter(kind__in=(JUDGE_SOME, JUDGE_STALE))
    stopped = judgements.filter(
        kind=JUDGE_STALE,
        state__in=("failed", "cancelled"),
        finished_at__gt=timezone.now() - _PAUSE_AFTER_A_STOP,
    )
    if (
        not judgements.filter(finished_at=None).exists()
        and not stopped.exists()
        and _stale_buildings().exists()
    ):
        request_judgement(None)


def chunks_of(buildings: QuerySet[Building]) -> list[list[int]]:
    # PostGIS sorts along a space-filling curve, so each chunk needs only a few tiles of each map.
    ids = list(buildings.order_by("geometry", "pk").values_list("pk", flat=True))
    return [ids[start : start + CHUNK_BUILDINGS] for start in range(0, len(ids), CHUNK_BUILDINGS)]


def _stale_buildings() -> QuerySet[Building]:
    return Building.objects.active().filter(stale_condition())


def _judge(job: RunningJob, building_ids: list[int]) -> dict[str, Any]:
    job.progress(0, len(building_ids))
    changed = judge_buildings(building_ids, job.user, job)
    return {"judged": len(building_ids), "recorded": len(changed)}
