"""An official's steps: proposing a designation, and taking the proposal back."""

from collections.abc import Mapping
from dataclasses import dataclass

from django.utils import timezone

from assessments.services.standing import locked_standing
from core.access import Capability, require
from core.errors import ConflictError, InputError, Problem, StaleError
from core.history import acting
from core.i18n import Message
from core.models import User
from core.staleness import city_revision
from designations.models import Designation, State
from designations.models.designation import PROPOSABLE_BASES
from designations.services import announcements, conditions, steps
from designations.services.outcomes import Outcomes, each_on_its_own


@dataclass(frozen=True)
class Terms:
    basis: str
    in_warning_zone: bool = False
    note: str = ""


def propose(user: User, building_id: int, terms: Terms, assessment_id: int | None = None) -> Designation:
    """Cite the present result. `assessment_id` is the result that the official saw, if they name one."""
    require(user, Capability.PROPOSE)
    with acting(user):
        designation = _propose(user, building_id, terms, assessment_id)
        announcements.proposed([designation])
    return designation


def propose_many(user: User, assessment_of_building: Mapping[int, int | None], terms: Terms) -> Outcomes:
    require(user, Capability.PROPOSE)
    outcomes = each_on_its_own(assessment_of_building, lambda pk, seen: _propose(user, pk, terms, seen))
    announcements.proposed(outcomes.done)
    return outcomes


def withdraw(user: User, designation_id: int, version: int | None, reason: str = "") -> Designation:
    require(user, Capability.PROPOSE)
    with acting(user, reason):
        return _withdraw(user, steps.locked(designation_id, version, State.PROPOSED), reason)


def _propose(user: User, building_id: int, terms: Terms, assessment_id: int | None) -> Designation:
    if terms.basis not in PROPOSABLE_BASES:
        raise InputError(Problem(Message("Choose the basis of the designation."), field="basis"))
    with acting(user, terms.note):
        city_revision(lock=True)  # always before the building, as a change of map takes them
        building = steps.lock_building(building_id)
        if building.archived:
            raise ConflictError(Message("An archived building cannot be designated."))
        assessment = locked_standing(building_id).assessment
        if assessment_id not in (None, assessment.pk):
            raise StaleError(Message("The result has changed since you saw it. Look at the new one first."))
        proposal = Designation(
            building=building, assessment=assessment, state=State.PROPOSED, created_by=user, **vars(terms)
        )
        conditions.refuse_unmet(conditions.to_propose(proposal, assessment))
        _make_way(user, proposal)
        return steps.save_step("proposed", proposal)


def _make_way(user: User, proposal: Designation) -> None:
    """A proposal on an older result can never be approved, so the new one replaces it."""
    alike = proposal.building.designations.filter(basis=proposal.basis)
    if alike.filter(state=State.DESIGNATED, assessment__isnull=False).exists():
        raise ConflictError(Message("It is already designated on this basis."))
    if earlier := alike.filter(state=State.PROPOSED).first():
        if earlier.assessment_id == proposal.assessment_id:
            raise ConflictError(Message("A proposal on this basis already awaits approval."))
        _withdraw(user, earlier, "")


def _withdraw(user: User, proposal: Designation, reason: str) -> Designation:
    proposal.state, proposal.decision_reason = State.WITHDRAWN, reason.strip()
    proposal.decided_by, proposal.decided_at = user, timezone.now()
    return steps.save_step("withdrawn", proposal)
