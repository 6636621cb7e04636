"""One building with all that its page needs to know, in one query."""

from typing import Any

from django.db.models import BooleanField, ExpressionWrapper, OuterRef, QuerySet, Subquery

from assessments.services.standing import stale_condition
from buildings.models import Building
from core.compiled import Compiled, slot

_ONE_EACH = ("standing__assessment", "assignment", "unlocking", "outline_match")
_OFTEN_EMPTY = ("submissions", "designations", "papers", "change_reports")


def _dossiers() -> QuerySet[Building]:
    def one_of(relation: str) -> Subquery:  # not EXISTS, which PostgreSQL plans twice
        model: Any = Building._meta.get_field(relation).related_model
        return Subquery(model.objects.filter(building=OuterRef("pk")).order_by().values("building")[:1])

    return Building.objects.select_related(*_ONE_EACH).annotate(
        stale=ExpressionWrapper(stale_condition(), output_field=BooleanField()),
        **{f"has_{relation}": one_of(relation) for relation in _OFTEN_EMPTY},
    )


_dossier = Compiled(lambda: _dossiers().filter(pk=slot("pk")))


def dossier_of(building_id: int) -> Building | None:
    return _dossier.first(pk=building_id)


def may_have(building: Building, relation: str) -> bool:
    """False if the building came from `dossier_of` and has no such row, so that a query can be spared."""
    return bool(getattr(building, f"has_{relation}", True))
