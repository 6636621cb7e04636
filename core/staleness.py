"""How any layer says that results no longer hold.

A result is stale when the building's version or the city's revision differs from the one it was judged at.
Both move in the transaction that makes the change, so there is no moment when an old result looks current.
"""

from collections.abc import Sequence

from django.db import connection
from django.db.models import BigIntegerField, Subquery
from django.db.models.functions import Coalesce, Now

from core.jobs import enqueue
from core.models import CityBasis, Job, User
from core.upward import registered_buildings

JUDGE_STALE = "judge_stale"
JUDGE_SOME = "judge_buildings"
QUICK_BUILDINGS = 50
# `city_revision()`, as part of another query.
CITY_REVISION = Coalesce(
    Subquery(CityBasis.objects.values("revision")[:1]), 0, output_field=BigIntegerField()
)
_REVISION_LOCK = 0x7A4ADA1


def inputs_changed(user: User | None, building_ids: Sequence[int] | None = None) -> Job:
    """Mark these buildings stale, or with None the whole city, and queue their judgement."""
    if building_ids is None:
        with connection.cursor() as cursor:
            cursor.execute("SELECT pg_advisory_xact_lock(%s)", [_REVISION_LOCK])
            cursor.execute(
                "INSERT INTO core_citybasis (id, revision) VALUES (1, 1) "
                "ON CONFLICT (id) DO UPDATE SET revision = core_citybasis.revision + 1"
            )
    else:
        # Any update moves a building's version.
        registered_buildings().filter(pk__in=building_ids).update(updated_at=Now())
    return request_judgement(user, building_ids)


def request_judgement(user: User | None, building_ids: Sequence[int] | None = None) -> Job:
    """Queue the judgement of buildings that are already stale."""
    if building_ids is not None and len(building_ids) <= QUICK_BUILDINGS:
        return enqueue(JUDGE_SOME, user, {"building_ids": sorted(building_ids)}, queue="quick", coalesce=True)
    return enqueue(JUDGE_STALE, user, {}, queue="bulk", coalesce=True)


def city_revision(lock: bool = False) -> int:
    """With `lock`, no map or rule can change until the present transaction ends."""
    if lock:
        with connection.cursor() as cursor:
            cursor.execute("SELECT pg_advisory_xact_lock_shared(%s)", [_REVISION_LOCK])
    return CityBasis.objects.values_list("revision", flat=True).first() or 0
