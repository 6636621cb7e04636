"""The city's side of a submission. Only an accepted one sets a building's status."""

from django.urls import reverse

from assessments.models import Submission, SubmissionState
from assessments.services.assignments import consultants_of, lock_buildings
from assessments.services.submissions import require_still_valid
from core.access import Capability, require
from core.basis import inputs_changed
from core.errors import ConflictError, InputError, Problem
from core.history import acting, record
from core.i18n import Message
from core.models import User
from core.services.notifications import notify


def accept(user: User, submission_id: int, comment: str = "") -> Submission:
    """Accept the data and the engineer's reasons, whether or not the building passes."""
    require(user, Capability.REVIEW)
    with acting(user, comment):
        submission = _locked(submission_id, SubmissionState.SUBMITTED)
        require_still_valid([submission])
        in_force = Submission.objects.filter(building=submission.building, state=SubmissionState.ACCEPTED)
        in_force.update(state=SubmissionState.SUPERSEDED)
        news = Message(
            "The city accepted version %(number)s of the structural data for %(building)s.",
            **_names(submission),
        )
        _decide(user, submission, SubmissionState.ACCEPTED, comment, news)
        inputs_changed(user, [submission.building_id])
        return submission


def send_back(user: User, submission_id: int, comment: str) -> Submission:
    """Return a waiting version, or withdraw an acceptance: then the primary judgement applies again."""
    require(user, Capability.REVIEW)
    if not comment.strip():
        raise InputError(Problem(Message("Tell the consultant what to correct."), field="comment"))
    with acting(user, comment):
        submission = _locked(submission_id, SubmissionState.SUBMITTED, SubmissionState.ACCEPTED)
        if submission.state == SubmissionState.ACCEPTED:
            inputs_changed(user, [submission.building_id])
        news = Message(
            "The city returned version %(number)s of the structural data for %(building)s.",
            **_names(submission),
        )
        _decide(user, submission, SubmissionState.RETURNED, comment, news)
        return submission


def _names(submission: Submission) -> dict[str, int | str]:
    return {"number": submission.number, "building": str(submission.building)}


def _locked(submission_id: int, *states: SubmissionState) -> Submission:
    wanted = Submission.objects.filter(pk=submission_id)
    lock_buildings(list(wanted.values_list("building_id", flat=True)))
    submission = wanted.filter(state__in=states).select_related("building", "firm").first()
    if submission is None:
        raise ConflictError(Message("This version has been decided or replaced in the meantime."))
    return submission


def _decide(user: User, submission: Submission, state: SubmissionState, comment: str, news: Message) -> None:
    submission.state = state
    submission.save(update_fields=["state"])
    submission.reviews.create(user=user, accepted=state == SubmissionState.ACCEPTED, comment=comment)
    record(f"submission.{state}", news, submission.building_id, submission_id=submission.pk)
    readers = consultants_of(submission.firm).filter(firm__assignments=submission.building_id)
    notify(readers, news, reverse("submission-detail", args=[submission.pk]))
