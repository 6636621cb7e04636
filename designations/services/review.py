"""The review list. A turned result or a manager's report adds to it; only a person takes anything off."""

from collections.abc import Sequence
from datetime import date

from django.db.models import F, Q
from django.utils import timezone

from assessments.engine.status import Status
from assessments.models import Assessment
from assessments.screening.findings import REQUIREMENTS
from assessments.services.standing import locked_standing, unconfirmed_estimates
from core.access import Capability, require
from core.db.sql import among
from core.errors import ConflictError, InputError, Problem, StaleError
from core.files import Source
from core.history import acting, record
from core.i18n import Message
from core.models import User
from core.staleness import city_revision
from designations.models import ChangeReport, Designation, State
from designations.models.review import CHANGE_NAMES, Change
from designations.services import announcements, conditions, paperwork, steps

_UNSEEN_REPORT = Message(
    "The manager has reported a change since this review began. Read the designation again, and send its "
    "ETag as If-Match."
)
_NOT_SHOWN_SAFE = 1
_GRAVITY: dict[str, int] = {Status.PASS: 0, Status.NOT_INUNDATED: 0, Status.FAIL: 2}


def watch_results(user: User | None, building_ids: Sequence[int] | None = None) -> None:
    """Look at each designated building's result that has not been looked at yet."""
    unwatched = Designation.objects.filter(
        Q(watched=None) | ~Q(watched=F("building__standing__assessment")),
        state=State.DESIGNATED,
        building__standing__isnull=False,
    )
    if building_ids is not None:
        unwatched = unwatched.filter(building__in=among(building_ids))
    with acting(user):
        # Locked first and read afterwards, so that a step which commits meanwhile is seen whole.
        locking = unwatched.select_for_update(no_key=True, of=["self"]).order_by("pk")
        if ids := list(locking.values_list("pk", flat=True)):
            locked = unwatched.filter(pk__in=ids).select_related("watched", "building__standing__assessment")
            announcements.under_review([item for item in locked.order_by("pk") if _watch(item)])


def _watch(designation: Designation) -> bool:
    latest = designation.building.standing.assessment
    is_listed = designation.under_review and designation.reviews.filter(closed_at=None, report=None).exists()
    is_news = not is_listed and _has_turned(designation, latest)
    before, designation.watched = designation.watched, latest
    if is_news:
        designation.under_review = True
        designation.reviews.create(assessment=latest, before=before)
        steps.log("review_opened", designation)
    designation.save(update_fields=["watched", "under_review"])
    return is_news


def _has_turned(designation: Designation, latest: Assessment) -> bool:
    if not designation.is_pre_existing:
        return not all(condition.met for condition in conditions.to_keep(designation, latest))
    # Most unconfirmed designations lack data from the start. That alone is no news; getting worse is.
    before = designation.watched
    if any(_gravity(latest, name) > _gravity(before, name) for name in REQUIREMENTS):
        return True
    return before is not None and _passes_outright(before) and not _passes_outright(latest)


def _passes_outright(assessment: Assessment) -> bool:
    is_met = not any(_gravity(assessment, name) for name in REQUIREMENTS)
    return is_met and not unconfirmed_estimates(assessment)


def _gravity(assessment: Assessment | None, requirement: str) -> int:
    return _GRAVITY.get(getattr(assessment, requirement, ""), _NOT_SHOWN_SAFE)


def report_change(
    user: User, building_id: int, kind: str, reported_on: date, description: str, file: Source | None = None
) -> ChangeReport:
    require(user, Capability.PROPOSE)
    if kind not in CHANGE_NAMES:
        raise InputError(Problem(Message("Choose one of the kinds offered."), field="kind"))
    steps.refuse_future(reported_on, "reported_on")
    description = steps.required_text(description, "description")
    with acting(user, description):
        building = steps.lock_building(building_id)
        in_force = list(building.designations.filter(state=State.DESIGNATED).select_for_update(no_key=True))
        if not in_force:
            raise ConflictError(Message("Changes are reported only for a designated building."))
        report = building.change_reports.create(
            kind=kind,
            reported_on=reported_on,
            description=description,
            file=paperwork.store_document(user, file) if file else None,
            recorded_by=user,
        )
        for designation in in_force:
            designation.reviews.create(report=report)
            designation.under_review = True
            designation.save(update_fields=["under_review"])
        text = Message("The manager reported a change: %(kind)s", kind=Message(CHANGE_NAMES[kind]))
        record("designation.change_reported", text, building_id, report_id=report.pk)
        announcements.under_review(in_force[:1])
    return report


def keep(
    user: User, designation_id: int, version: int | None, reason: str, still_open: bool = False
) -> Designation:
    """End a review without revoking. `still_open` states that a reported closure is not taking place."""
    require(user, Capability.APPROVE)
    with acting(user, reason):
        city_revision(lock=True)
        designation = steps.locked(designation_id, version, State.DESIGNATED)
        steps.refuse_own(user, designation)
        steps.required_text(reason, "reason")
        if not designation.under_review:
            raise ConflictError(Message("This designation is not on the review list."))
        if version is None and _has_later_report(designation):
            raise StaleError(_UNSEEN_REPORT)
        if is_reported_closed(designation) and not still_open:
            text = Message("A closed facility must be revoked. Keep it only if it stays open after all.")
            raise InputError(Problem(text, field="still_open"))
        conditions.refuse_unmet(
            conditions.to_keep(designation, locked_standing(designation.building_id).assessment)
        )
        close_reasons(designation)
        return steps.save_step("review_closed", designation)


def _has_later_report(designation: Designation) -> bool:
    """A caller that names no version knows that there is a review, but perhaps only its first reason."""
    reports = designation.reviews.filter(closed_at=None).order_by("pk").values_list("report", flat=True)
    return any(reports[1:])


def is_reported_closed(designation: Designation) -> bool:
    return designation.reviews.filter(closed_at=None, report__kind=Change.CLOSURE).exists()


def close_reasons(designation: Designation) -> None:
    """The caller saves the designation."""
    designation.reviews.filter(closed_at=None).update(closed_at=timezone.now())
    designation.under_review = False
