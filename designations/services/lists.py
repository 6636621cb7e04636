"""The working lists of designations, as pages, the inbox and the API read them."""

from django.db.models import Exists, F, OuterRef, Prefetch, Q, QuerySet

from assessments.services.present import listed_capacity, present_judged_by, usable_capacity
from assessments.services.standing import NOT_CURRENT, stale_condition
from buildings.models import Building
from core.errors import Problem
from core.models import CitySettings
from designations.models import Designation, Review, State
from designations.services import conditions
from designations.services.decisions import OUTDATED

_IS_OUTDATED = Q(state=State.PROPOSED) & ~Q(assessment=F("building__standing__assessment"))
_HAS_SUCCESSOR = Exists(Designation.objects.filter(building=OuterRef("building"), pk__gt=OuterRef("pk")))
LISTS = {
    "proposed": Q(state=State.PROPOSED),
    "redo": (Q(state=State.RETURNED, building__archived=False) & ~_HAS_SUCCESSOR) | _IS_OUTDATED,
    "review": Q(under_review=True),
    "unconfirmed": Q(state=State.DESIGNATED, assessment=None),
    "designated": Q(state=State.DESIGNATED),
    "revoked": Q(state=State.REVOKED),
}


def designations() -> QuerySet[Designation]:
    """With all that `obstacles` and a list's row read, in a fixed number of queries."""
    open_reviews = Review.objects.filter(closed_at=None).select_related("report", "assessment", "before")
    return (
        Designation.objects.select_related(
            "assessment", "building__standing__assessment", "building__unlocking"
        )
        .select_related("created_by", "decided_by", "ended_by")
        .prefetch_related("building__papers", Prefetch("reviews", open_reviews, to_attr="open_reviews"))
        .annotate(
            stale=Exists(Building.objects.filter(stale_condition(), pk=OuterRef("building"))),
            judged_by=present_judged_by("building__"),
            listed_capacity=listed_capacity("building__"),
            usable_capacity=usable_capacity("building__"),
        )
        .order_by("pk")
    )


def obstacles(designation: Designation, city: CitySettings) -> list[Problem]:
    """Why a row of `designations()` could not be approved now, or kept if it is under review.

    The step itself checks again, under its locks.
    """
    if designation.state != State.PROPOSED and not designation.under_review:
        return []
    if getattr(designation, "stale", True):
        return [Problem(NOT_CURRENT, code="stale")]
    latest = designation.building.standing.assessment
    if designation.under_review:
        return conditions.unmet(conditions.to_keep(designation, latest))
    if designation.assessment_id != latest.pk:
        return [Problem(OUTDATED, code="outdated")]
    return conditions.unmet(conditions.to_approve(designation, latest, city))
