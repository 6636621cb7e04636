"""One building with its result, and what else is on file for it, in one query."""

from typing import Any

from django.db.models import BooleanField, ExpressionWrapper, OuterRef, QuerySet, Subquery

from assessments.services.standing import stale_condition
from buildings.models import Building
from core.db.compiled import Compiled, slot

_OFTEN_ABSENT = ("assignment", "unlocking", "outline_match")
_OFTEN_EMPTY = ("submissions", "designations", "papers", "change_reports")


def _dossiers() -> QuerySet[Building]:
    def one_of(relation: str) -> Subquery:  # not EXISTS, which PostgreSQL plans twice
        model: Any = Building._meta.get_field(relation).related_model
        return Subquery(model.objects.filter(building=OuterRef("pk")).order_by().values("building")[:1])

    return Building.objects.select_related("standing__assessment").annotate(
        stale=ExpressionWrapper(stale_condition(), output_field=BooleanField()),
        **{f"has_{relation}": one_of(relation) for relation in (*_OFTEN_ABSENT, *_OFTEN_EMPTY)},
    )


_dossier = Compiled(lambda: _dossiers().filter(pk=slot("pk")))


def dossier_of(building_id: int) -> Building | None:
    building = _dossier.first(pk=building_id)
    for relation in _OFTEN_ABSENT:
        if building and not may_have(building, relation):
            building._state.fields_cache[relation] = None  # as `select_related` would, without its joins
    return building


def may_have(building: Building, relation: str) -> bool:
    """False if the building came from `dossier_of` and has no such row, so that a query can be spared."""
    return bool(getattr(building, f"has_{relation}", True))
