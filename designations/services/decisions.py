"""An approver's steps: approving, returning and revoking."""

from collections.abc import Mapping

from django.utils import timezone

from assessments.services.standing import locked_standing
from core.access import Capability, require
from core.errors import ConflictError, StaleError
from core.history import acting
from core.i18n import Message
from core.models import CitySettings, User
from core.staleness import city_revision
from designations.models import Basis, Designation, State
from designations.services import announcements, conditions, review, steps
from designations.services.outcomes import Outcomes, each_on_its_own

OUTDATED = Message("The result has changed since this was proposed. It must be proposed again.")


def approve(user: User, designation_id: int, version: int | None) -> Designation:
    require(user, Capability.APPROVE)
    with acting(user):
        designation = _approve(user, designation_id, version)
        announcements.approved([designation])
    return designation


def approve_many(user: User, version_of_designation: Mapping[int, int | None]) -> Outcomes:
    require(user, Capability.APPROVE)
    outcomes = each_on_its_own(version_of_designation, lambda pk, version: _approve(user, pk, version))
    announcements.approved(outcomes.done)
    return outcomes


def send_back(user: User, designation_id: int, version: int | None, reason: str) -> Designation:
    require(user, Capability.APPROVE)
    with acting(user, reason):
        proposal = steps.locked(designation_id, version, State.PROPOSED)
        steps.refuse_own(user, proposal)
        proposal.state, proposal.decision_reason = State.RETURNED, steps.required_text(reason, "reason")
        proposal.decided_by, proposal.decided_at = user, timezone.now()
        steps.save_step("returned", proposal)
        announcements.returned(proposal)
    return proposal


def revoke(user: User, designation_id: int, version: int | None, reason: str) -> Designation:
    require(user, Capability.APPROVE)
    with acting(user, reason):
        designation = steps.locked(designation_id, version, State.DESIGNATED)
        steps.refuse_own(user, designation)
        designation.end_reason = steps.required_text(reason, "reason")
        _end(user, designation, State.REVOKED)
        steps.save_step("revoked", designation)
        announcements.revoked(designation)
    return designation


def _approve(user: User, designation_id: int, version: int | None) -> Designation:
    with acting(user):
        city_revision(lock=True)  # always before the building, as a change of map takes them
        proposal = steps.locked(designation_id, version, State.PROPOSED)
        steps.refuse_own(user, proposal)
        assessment = locked_standing(proposal.building_id).assessment
        if assessment.pk != proposal.assessment_id:
            raise StaleError(OUTDATED)
        conditions.refuse_unmet(conditions.to_approve(proposal, assessment, CitySettings.current()))
        proposal.designated_on = timezone.localdate()
        _replace_pre_existing(user, proposal)
        proposal.state, proposal.watched = State.DESIGNATED, assessment
        proposal.decided_by, proposal.decided_at = user, timezone.now()
        return steps.save_step("approved", proposal)


def _replace_pre_existing(user: User, proposal: Designation) -> None:
    """Approval confirms an older designation. On the same basis, its date carries over."""
    in_force = proposal.building.designations.filter(state=State.DESIGNATED).select_for_update(no_key=True)
    for older in in_force:
        reported = older.reviews.filter(closed_at=None, report__isnull=False)
        if reported.exists():
            raise ConflictError(Message("The manager has reported a change. Review that first."))
        if older.is_pre_existing and older.basis in (proposal.basis, Basis.UNRECORDED):
            if older.basis == proposal.basis and older.designated_on:
                proposal.designated_on = older.designated_on
            _end(user, older, State.SUPERSEDED)
            older.save()


def _end(user: User, designation: Designation, state: State) -> None:
    designation.state, designation.ended_by, designation.ended_at = state, user, timezone.now()
    review.close_reasons(designation)
