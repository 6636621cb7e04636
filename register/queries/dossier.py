"""One building with its result, and what else is on file for it, in one query."""

from functools import cache
from typing import Any

from django.db.models import BooleanField, ExpressionWrapper, QuerySet
from django.db.models.expressions import RawSQL

from assessments.services.standing import stale_condition
from buildings.models import Building

_OFTEN_ABSENT = (
    *("assignment", "unlocking", "outline_match"),
    *("submissions", "designations", "papers", "change_reports"),
)


def _has(relation: str) -> RawSQL:
    """Plain SQL, since Django is slow to write a subquery. Not EXISTS, which PostgreSQL plans twice."""
    model: Any = Building._meta.get_field(relation).related_model
    rows = f"{model._meta.db_table} WHERE building_id = buildings_building.id"
    return RawSQL(f"SELECT true FROM {rows} LIMIT 1", [], output_field=BooleanField())


@cache
def _dossiers() -> QuerySet[Building]:
    """Only the query is kept, never its rows."""
    return Building.objects.select_related("standing__assessment").annotate(
        stale=ExpressionWrapper(stale_condition(), output_field=BooleanField()),
        **{f"has_{relation}": _has(relation) for relation in _OFTEN_ABSENT},
    )


def dossier_of(building_id: int) -> Building | None:
    return next(iter(_dossiers().filter(pk=building_id)), None)


def may_have(building: Building, relation: str) -> bool:
    """False if the building came from `dossier_of` and has no such row, so that a query can be spared."""
    return bool(getattr(building, f"has_{relation}", True))


def related_or_none(building: Building, relation: str) -> Any:
    """The other side of a one-to-one relation, with no query for one that the dossier knows to be absent."""
    return getattr(building, relation, None) if may_have(building, relation) else None
