"""The city's side of a submission. Only an accepted one sets a building's status.

Each decision takes as `seen` the `Position.etag` that its author saw, and is refused if that has moved.
"""

from collections.abc import Collection

from assessments.models import Assignment, SetAside, Submission, SubmissionState
from assessments.services.acknowledgements import acknowledge_all
from assessments.services.assignments import consultants_of, lock_buildings
from assessments.services.positions import Position
from assessments.services.submissions import position_of, require_still_valid
from core.access import Capability, require, users_who_can
from core.errors import ConflictError, ForbiddenError, InputError, Problem, StaleError
from core.history import acting, record
from core.i18n import Message, translatable
from core.models import User
from core.services.notifications import notify
from core.staleness import city_revision, inputs_changed
from core.upward import Page

ARCHIVED = Message("This building is archived. Restore it to the register first.")
_DECIDED = Message("This version has been decided or replaced in the meantime.")
_MOVED = Message(
    "Since you opened this, a decision was made, or the site's values or the warnings changed. "
    "Look at it again first."
)
_ACCEPTED_TEXTS = {
    "secondary": translatable(
        "The city accepted version %(number)s of the structural data for %(building)s."
    ),
    "refined_primary": translatable(
        "The city accepted version %(number)s for %(building)s. It is a refined primary judgement, "
        "which does not check scour or debris."
    ),
}


def accept(
    user: User,
    submission_id: int,
    comment: str = "",
    seen: int | None = None,
    acknowledged: Collection[str] = (),
) -> Submission:
    """Accept the data and the engineer's reasons, whether or not the building passes.

    `acknowledged` must hold the key of every warning on the reviewer's sheet.
    """
    require(user, Capability.REVIEW)
    with acting(user, comment):
        position = _locked(submission_id, seen, SubmissionState.SUBMITTED)
        submission = _of_active_building(position)
        require_still_valid([submission])
        acknowledge_all(user, submission, position.judgement, acknowledged)
        in_force = Submission.objects.filter(building=submission.building, state=SubmissionState.ACCEPTED)
        in_force.update(state=SubmissionState.SUPERSEDED)
        news = Message(_ACCEPTED_TEXTS[submission.document["method"]], **_names(submission))
        _decide(user, position, SubmissionState.ACCEPTED, comment, news)
        inputs_changed(user, [submission.building_id])
        return submission


def acknowledge(
    user: User, submission_id: int, acknowledged: Collection[str], seen: int | None = None
) -> Submission:
    """Acknowledge the warnings that a version has gained since it was accepted."""
    require(user, Capability.REVIEW)
    with acting(user):
        position = _locked(submission_id, seen, SubmissionState.ACCEPTED)
        submission = _of_active_building(position)
        if not position.outstanding:
            raise ConflictError(Message("There is no warning left to acknowledge."))
        acknowledge_all(user, submission, position.judgement, acknowledged)
        inputs_changed(user, [submission.building_id])
        return submission


def send_back(user: User, submission_id: int, comment: str, seen: int | None = None) -> Submission:
    """Return a waiting version, or withdraw an acceptance."""
    return _send_back(user, submission_id, comment, seen, SubmissionState.SUBMITTED, SubmissionState.ACCEPTED)


def return_waiting(user: User, submission_id: int, comment: str, seen: int | None = None) -> Submission:
    return _send_back(user, submission_id, comment, seen, SubmissionState.SUBMITTED)


def withdraw(user: User, submission_id: int, comment: str, seen: int | None = None) -> Submission:
    """Its pass ends. Its failure stands, until newer evidence answers it or an approver sets it aside."""
    return _send_back(user, submission_id, comment, seen, SubmissionState.ACCEPTED)


def close(user: User, submission_id: int, comment: str, seen: int | None = None) -> Submission:
    """End the wait of a version that cannot be returned to anyone."""
    require(user, Capability.REVIEW)
    _require_text(comment, "comment")
    with acting(user, comment):
        position = _locked(submission_id, seen, SubmissionState.SUBMITTED)
        submission = position.submission
        if not why_unreachable(submission):
            raise ConflictError(Message("The firm can still correct this version, so return it instead."))
        news = Message(
            "The city closed version %(number)s for %(building)s without accepting it.",
            **_names(submission),
        )
        _decide(user, position, SubmissionState.SUPERSEDED, comment, news)
        return submission


def set_aside(user: User, submission_id: int, reason: str, seen: int | None = None) -> Submission:
    """Stop a withdrawn or replaced version from counting against its building. It cannot be undone."""
    require(user, Capability.APPROVE)
    _require_text(reason, "reason")
    with acting(user, reason):
        position = _locked(submission_id, seen, *SubmissionState)
        submission = _of_active_building(position)
        if not position.stands:
            text = Message("Only a withdrawn or replaced version whose result still stands can be set aside.")
            raise ConflictError(text)
        if submission.reviews.filter(user=user, accepted=False).exists():
            raise ForbiddenError(Message("You withdrew this yourself, so another approver must decide it."))
        SetAside.objects.create(submission=submission, reason=reason.strip(), user=user, user_name=str(user))
        news = Message(
            "An approver set aside the result of version %(number)s of the structural data for %(building)s.",
            **_names(submission),
        )
        record("submission.set_aside", news, submission.building_id, submission_id=submission.pk)
        notify(users_who_can(Capability.REVIEW), news, Page.SUBMISSION_DETAIL.url(submission.pk))
        inputs_changed(user, [submission.building_id])
        return submission


def why_unreachable(submission: Submission) -> Message | None:
    """Why nobody would see this version if it went back."""
    firm = submission.firm
    if submission.building.archived:
        return Message("This building is archived, so no firm can see it or correct its data.")
    if not Assignment.objects.filter(pk=submission.building_id, firm=firm).exists():
        return Message("%(firm)s no longer has this building, so it cannot correct the data.", firm=firm.name)
    if not consultants_of(firm).exists():
        return Message("%(firm)s has no active account, so nobody can correct the data.", firm=firm.name)
    return None


def _send_back(
    user: User, submission_id: int, comment: str, seen: int | None, *states: SubmissionState
) -> Submission:
    require(user, Capability.REVIEW)
    if not comment.strip():
        raise InputError(Problem(Message("Tell the consultant what to correct."), field="comment"))
    with acting(user, comment):
        position = _locked(submission_id, seen, *states)
        submission = position.submission
        if submission.state == SubmissionState.ACCEPTED:  # a wrong pass must end even if no firm hears of it
            inputs_changed(user, [submission.building_id])
            text = translatable("The city withdrew its acceptance of version %(number)s for %(building)s.")
        elif obstacle := why_unreachable(submission):
            raise ConflictError(obstacle)
        else:
            text = translatable(
                "The city returned version %(number)s of the structural data for %(building)s."
            )
        _decide(user, position, SubmissionState.RETURNED, comment, Message(text, **_names(submission)))
        return submission


def _require_text(text: str, field: str) -> None:
    if not text.strip():
        raise InputError(Problem(Message("This must not be left blank."), field=field))


def _names(submission: Submission) -> dict[str, int | str]:
    return {"number": submission.number, "building": str(submission.building)}


def _locked(submission_id: int, seen: int | None, *states: SubmissionState) -> Position:
    city_revision(lock=True)  # always before the building, as a change of map takes them
    wanted = Submission.objects.filter(pk=submission_id)
    lock_buildings(list(wanted.values_list("building_id", flat=True)))
    submission = wanted.filter(state__in=states).select_related("building", "firm").first()
    if submission is None:
        raise StaleError(_DECIDED)
    position = position_of(submission)
    if seen not in (None, position.etag):
        raise StaleError(_MOVED)
    return position


def _of_active_building(position: Position) -> Submission:
    if position.submission.building.archived:
        raise ConflictError(ARCHIVED)
    return position.submission


def _decide(user: User, position: Position, state: SubmissionState, comment: str, news: Message) -> None:
    submission, status = position.submission, position.judgement["status"]
    submission.state = state
    submission.save(update_fields=["state"])
    submission.reviews.create(
        user=user, accepted=state == SubmissionState.ACCEPTED, status=status, comment=comment
    )
    record(f"submission.{state}", news, submission.building_id, submission_id=submission.pk)
    if not why_unreachable(submission):
        notify(consultants_of(submission.firm), news, Page.SUBMISSION_DETAIL.url(submission.pk))
