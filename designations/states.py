"""A building's designation in one word, as annotations on Building. It may hold one on each basis."""

from datetime import datetime

from django.db.models import Case, Exists, OuterRef, Q, Subquery, Value, When

from assessments.engine.status import Status
from assessments.services.present import with_result
from designations.models import Designation, State
from designations.models.designation import CONFIRMED


def has_designation(condition: Q) -> Exists:
    return Exists(Designation.objects.filter(condition, building=OuterRef("pk")))


def state_of_building(at: datetime | None = None) -> Case:
    """Designated, proposed, revoked or candidate, whichever applies first: now, or at a past moment."""
    if at is None:
        conditions = {state: Q(state=state) for state in (State.DESIGNATED, State.PROPOSED, State.REVOKED)}
    else:
        pre_existing = Q(assessment=None, created_at__lte=at)
        approved = Q(designated_on__isnull=False, decided_at__lte=at)
        conditions = {
            State.DESIGNATED: (pre_existing | approved) & ~Q(ended_at__lte=at),
            State.PROPOSED: Q(assessment__isnull=False, created_at__lte=at) & ~Q(decided_at__lte=at),
            State.REVOKED: Q(state=State.REVOKED, ended_at__lte=at),
        }
    branches = (When(has_designation(holds), then=Value(state.value)) for state, holds in conditions.items())
    return Case(*branches, default=Value("candidate"))


def is_confirmed() -> Case:
    """Approved on a check, not under review, and passing on today's maps, rules and facts."""
    return Case(
        When(with_result(overall=Status.PASS) & Q(has_designation(CONFIRMED)), then=True), default=False
    )


def is_under_review() -> Exists:
    return has_designation(Q(under_review=True))


def designation_changed_at() -> Subquery:
    latest = Designation.objects.filter(building=OuterRef("pk")).order_by("-changed_at")
    return Subquery(latest.values("changed_at")[:1])
