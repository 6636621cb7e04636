"""One building with all that its page needs to know, in one query."""

from typing import Any

from django.db.models import Exists, OuterRef, QuerySet

from buildings.models import Building
from core.compiled import Compiled, slot
from designations.register import register_rows

_ONE_EACH = ("standing__assessment", "assignment", "unlocking", "outline_match")
_OFTEN_EMPTY = ("submissions", "designations", "papers", "change_reports")


def _dossiers() -> QuerySet[Building]:
    def any_of(relation: str) -> Exists:
        model: Any = Building._meta.get_field(relation).related_model
        return Exists(model.objects.filter(building=OuterRef("pk")))

    flags = {f"has_{relation}": any_of(relation) for relation in _OFTEN_EMPTY}
    return register_rows().select_related(*_ONE_EACH).annotate(**flags)


_dossier = Compiled(lambda: _dossiers().filter(pk=slot("pk")))


def dossier_of(building_id: int) -> Building | None:
    return _dossier.first(pk=building_id)


def may_have(building: Building, relation: str) -> bool:
    """False if the building came from `dossier_of` and has no such row, so that a query can be spared."""
    return bool(getattr(building, f"has_{relation}", True))
