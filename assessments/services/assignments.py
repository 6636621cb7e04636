"""Which firm works on which building, and so what a consultant can see."""

from collections.abc import Collection

from django.db.models import Exists, OuterRef, QuerySet, Subquery
from django.utils import timezone

from assessments.models import Assignment, Submission, SubmissionState
from assessments.services.standing import stale_condition
from buildings.models import Building
from core.access import Capability, can, require
from core.errors import InputError, Problem
from core.history import acting, record
from core.i18n import Message
from core.models import Firm, User
from core.services.notifications import notify
from core.upward import Page

NO_SUCH_BUILDING = Message("There is no such building in the register.")


def visible_assignments(user: User) -> QuerySet[Assignment]:
    """Each has `stale`, and the `latest_state` of what this user may see from its firm, or None."""
    require(user, Capability.READ, Capability.SUBMIT)
    versions = Submission.objects.filter(building=OuterRef("building"), firm=OuterRef("firm"))
    assignments = Assignment.objects.filter(building__archived=False)
    if can(user, Capability.READ):
        versions = versions.filter(submitted_at__isnull=False)
    else:
        assignments = assignments.filter(firm__consultants=user)
    return (
        assignments.select_related("building__standing", "firm")
        .annotate(
            latest_state=Subquery(versions.values("state")[:1]),
            latest_id=Subquery(versions.values("pk")[:1]),
            stale=Exists(Building.objects.filter(stale_condition(), pk=OuterRef("building"))),
        )
        .order_by("-assigned_at", "building_id")
    )


def lock_buildings(building_ids: Collection[int]) -> dict[int, Building]:
    """Every change of an assignment or a submission holds its building, always in the same order."""
    locked = Building.objects.select_for_update(no_key=True).filter(pk__in=building_ids).order_by("pk")
    return {building.pk: building for building in locked}


def consultants_of(firm: Firm) -> QuerySet[User]:
    return firm.consultants.filter(is_active=True)


def assign(user: User, building_ids: Collection[int], firm: Firm | None, note: str = "") -> int:
    """Give buildings to a firm, or with None take them back. Returns how many changed hands."""
    require(user, Capability.REVIEW)
    with acting(user, note):
        buildings = lock_buildings(building_ids)
        active = {pk for pk, building in buildings.items() if not building.archived}
        if not active or active != set(building_ids):
            raise InputError(Problem(NO_SUCH_BUILDING, field="buildings"))
        holders = dict(Assignment.objects.filter(pk__in=active).values_list("pk", "firm_id"))
        changed = [pk for pk in buildings if holders.get(pk) != (firm.pk if firm else None)]
        drafts = Submission.objects.filter(building__in=changed, state=SubmissionState.DRAFT)
        drafts.update(state=SubmissionState.SUPERSEDED)
        Assignment.objects.filter(pk__in=changed).delete()
        if firm is None:
            for pk in changed:
                record("submission.unassigned", Message("The building is no longer assigned to a firm."), pk)
        else:
            _hand_over(user, changed, firm, note)
            if note:
                _change_note(active, note)
        return len(changed)


def _change_note(building_ids: Collection[int], note: str) -> None:
    differing = Assignment.objects.filter(pk__in=building_ids).exclude(note=note)
    for pk in differing.values_list("pk", flat=True):
        record("submission.note_changed", Message("The note to the firm was changed."), pk)
    differing.update(note=note)


def _hand_over(user: User, building_ids: list[int], firm: Firm, note: str) -> None:
    now = timezone.now()
    Assignment.objects.bulk_create(
        Assignment(building_id=pk, firm=firm, note=note, assigned_by=user, assigned_at=now)
        for pk in building_ids
    )
    message = Message("The secondary judgement was assigned to %(firm)s.", firm=firm.name)
    for pk in building_ids:
        record("submission.assigned", message, pk, firm_id=firm.pk)
    if building_ids:
        news = Message("Buildings newly assigned to your firm: %(count)s.", count=len(building_ids))
        notify(consultants_of(firm), news, Page.ASSIGNMENT_LIST.url())
