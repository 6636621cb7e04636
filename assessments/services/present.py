"""A building's present result and capacities, for every list, total, file and route.

A stale result counts as none. `via` is the path from the queried model to its building, such as "building__".
"""

from typing import Any

from django.db.models import Case, F, IntegerField, OuterRef, Q, QuerySet, Subquery, Sum, TextField, When
from django.db.models.fields.json import KT
from django.db.models.functions import Cast, Coalesce, Floor

from assessments.engine.requirements_refuge import PEOPLE_PER_M2
from assessments.explain.capacity import Places
from assessments.models import Assessment
from assessments.screening import RULE_VERSION
from buildings.models import Building
from core.staleness import CITY_REVISION


def current_condition(via: str = "") -> Q:
    """The opposite of `standing.stale_condition`."""
    return Q(
        (f"{via}standing__building_version__gte", F(f"{via}version")),
        (f"{via}standing__city_revision__gte", CITY_REVISION),
        (f"{via}standing__rule_version", RULE_VERSION),
    )


def with_result(**lookups: Any) -> Q:
    """Selects the buildings whose present result matches these lookups on Standing."""
    return current_condition() & Q(*((f"standing__{name}", value) for name, value in lookups.items()))


def present(name: str, via: str = "") -> Case:
    """A column of Standing, or null while the result is stale."""
    return Case(When(current_condition(via), then=F(f"{via}standing__{name}")))


def present_judged_by(via: str = "") -> Case:
    """A key of JUDGED_BY_LABELS. Only the few records that rest on a submission are opened."""
    record = Assessment.objects.filter(pk=OuterRef(f"{via}standing__assessment"))
    submitted = Subquery(record.values(submitted=KT("record__secondary__document__method")))
    return Case(
        When(current_condition(via) & Q((f"{via}standing__method", "secondary")), then=submitted),
        When(current_condition(via), then=F(f"{via}standing__method")),
        output_field=TextField(),
    )


def listed_capacity(via: str = "") -> Case:
    """Unknown if the stated number could not be read: the area might give more than it says."""
    by_area = Cast(Floor(F(f"{via}refuge_area_m2") * PEOPLE_PER_M2), IntegerField())
    is_unread = Q((f"{via}unread__has_key", "capacity"))
    return Case(
        When(is_unread, then=None), default=Coalesce(f"{via}capacity", by_area), output_field=IntegerField()
    )


def usable_capacity(via: str = "") -> Case:
    return present("capacity", via)


def place_sums() -> dict[str, Coalesce]:
    """The fields of Places, as aggregates over buildings."""
    listed, usable = listed_capacity(), usable_capacity()
    usable_is_known = with_result(capacity__isnull=False)
    undetermined = Case(When(usable_is_known, then=0), default=listed)
    people = {"usable": usable, "lost": listed - usable, "undetermined": undetermined}
    return {name: Coalesce(Sum(each), 0) for name, each in people.items()}


def places_of(buildings: QuerySet[Building]) -> Places:
    return Places(**buildings.aggregate(**place_sums()))
