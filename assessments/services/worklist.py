"""What to collect, starting with the buildings that would shelter the most people."""

from collections import Counter
from typing import Any

from django.db.models import BooleanField, Count, ExpressionWrapper, F, QuerySet
from django.db.models.functions import Coalesce

from assessments.engine.status import Status
from assessments.explain.primary_words import joined_labels
from assessments.explain.worklist import gaps_of
from assessments.exports.worklist import Wanted, write_worklist
from assessments.services.present import listed_capacity, usable_capacity
from assessments.services.standing import stale_condition
from buildings.models import Building
from core.access import Capability, require
from core.files import dated_name
from core.i18n import gettext as _
from core.models import User


def worklist(user: User, ward: str = "", item: str = "") -> QuerySet[Building]:
    """Each has `listed_capacity`, `usable_capacity` and `stale`.

    They are sorted by `people`: the usable capacity, or the listed one until that is known. Those with
    neither come last, the tallest first. One that already fails is left out: no fact would make it pass.
    """
    require(user, Capability.READ)
    rows = Building.objects.active().filter(standing__missing__len__gt=0)
    rows = rows.filter(ward=ward) if ward else rows
    rows = rows.filter(standing__missing__contains=[item]) if item else rows
    return (
        rows.exclude(standing__overall=Status.FAIL)
        .annotate(
            listed_capacity=listed_capacity(),
            usable_capacity=usable_capacity(),
            people=Coalesce("usable_capacity", "listed_capacity"),
            stale=ExpressionWrapper(stale_condition(), output_field=BooleanField()),
        )
        .order_by(F("people").desc(nulls_last=True), F("storeys").desc(nulls_last=True), "pk")
    )


def with_records(rows: QuerySet[Building]) -> QuerySet[Building]:
    return rows.select_related("standing__assessment").defer("geometry", "notes")


def item_counts(rows: QuerySet[Building]) -> list[tuple[str, int]]:
    """How many of these buildings lack each item, the commonest first."""
    counts = Counter[str]()
    for missing, count in rows.order_by().values_list("standing__missing").annotate(count=Count("pk")):
        counts.update(dict.fromkeys(missing, count))
    return sorted(counts.items(), key=lambda pair: (-pair[1], pair[0]))


def _wanted(building: Any) -> Wanted:
    gaps = gaps_of(building.standing.assessment.typed_record)
    advice = "\n".join(f"[{joined_labels(gap.missing)}] {gap.sentence}" for gap in gaps)
    return Wanted(
        id=building.pk,
        external_id=building.external_id,
        name=building.name,
        place=" ".join(filter(None, (building.address or building.ward, building.manager, building.phone))),
        people=building.people,
        missing=building.standing.missing,
        advice=_("Being judged again") if building.stale else advice,
        listed_capacity=building.listed_capacity,
        usable_capacity=building.usable_capacity,
    )


def export(user: User, ward: str = "", item: str = "") -> tuple[str, bytes]:
    """The workbook's file name and content."""
    buildings = map(_wanted, with_records(worklist(user, ward, item)).iterator(2000))
    return dated_name(_("Facts to collect"), "xlsx"), write_worklist(list(buildings))
