"""The register as it stood at the end of a past day, rebuilt from the history."""

import datetime
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

from django.db.models import OuterRef, QuerySet, Subquery, Value
from django.utils import timezone

from assessments.models import Assessment
from assessments.services.present import current_condition
from buildings.models import Building
from core.db.sql import Fold
from core.i18n import gettext
from core.models import Event
from core.services.events import end_of
from designations.states import state_of_building
from register.exports.files import DESIGNATION_LABELS


@dataclass(frozen=True)
class PastBuilding:
    id: int
    facts: dict[str, Any]  # as the history stores them; an unknown fact may be absent
    assessment: Assessment | None
    designation_label: str


def _changes_until(day: datetime.date) -> QuerySet[Event]:
    return Event.objects.filter(kind__in=("building.added", "building.changed"), at__lt=end_of(day))


def ids_registered_on(day: datetime.date, search: str = "") -> QuerySet[Building, int]:
    """The buildings that were registered and not archived. The search is by their present names."""
    last_word = (
        _changes_until(day).filter(building_id=OuterRef("pk"), after__has_key="archived").order_by("-id")
    )
    buildings = Building.objects.alias(was_archived=Subquery(last_word.values("after__archived")[:1]))
    matching = buildings.filter(was_archived=False, search_text__contains=Fold(Value(search)))
    return matching.order_by("pk").values_list("pk", flat=True)


def buildings_on(day: datetime.date, ids: Sequence[int]) -> list[PastBuilding]:
    facts: dict[Any, dict[str, Any]] = {pk: {} for pk in ids}
    changes = _changes_until(day).filter(building_id__in=ids).order_by("id")
    for pk, after in changes.values_list("building_id", "after"):
        facts[pk] |= after or {}
    judged = Assessment.objects.filter(building_id__in=ids, created_at__lt=end_of(day)).defer("record")
    if day >= timezone.localdate():  # the day has not ended, so this is the present result
        judged = judged.filter(current_condition("building__"))
    latest = {
        a.building_id: a for a in judged.order_by("building_id", "-created_at", "-id").distinct("building_id")
    }
    states = dict(Building.objects.filter(pk__in=ids).values_list("pk", state_of_building(at=end_of(day))))
    return [
        PastBuilding(pk, facts[pk], latest.get(pk), gettext(DESIGNATION_LABELS[states[pk]])) for pk in ids
    ]
