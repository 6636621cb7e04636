"""The warnings of the reviewer's sheet: no pass stands while one is unacknowledged."""

from collections.abc import Collection
from typing import cast

from django.db.models import QuerySet

from assessments.engine.status import Status
from assessments.models import Acknowledgement, Submission, SubmissionState
from assessments.records.judgement import Judgement
from assessments.records.review import SheetWarning, StoredProblem
from core.errors import InputError, Problem
from core.history import record
from core.i18n import Message
from core.models import User

UNACKNOWLEDGED = Problem(
    Message("The data has a warning that no official has acknowledged on the submission's page."),
    code="unacknowledged",
)


def warnings_of(judgement: Judgement) -> list[SheetWarning]:
    return list(judgement["review"]["warnings"]) if "review" in judgement else []


def acknowledgement_of(warning: SheetWarning, submission: Submission) -> Acknowledgement | None:
    """A key holds the values in doubt, so a warning about other values is a new one."""
    return next(
        (each for each in submission.acknowledgements.all() if each.warning["key"] == warning["key"]), None
    )


def with_acknowledgements(judgement: Judgement, submission: Submission) -> Judgement:
    """The judgement of a version that the city has accepted."""
    found = {each["key"]: acknowledgement_of(each, submission) for each in warnings_of(judgement)}
    signed = judgement | {
        "acknowledged": [{"key": key, **each.signature} for key, each in found.items() if each]
    }
    if all(found.values()) or judgement["status"] != Status.PASS:
        return signed
    return signed | {
        "status": Status.INCOMPLETE.value,
        "problems": [cast(StoredProblem, UNACKNOWLEDGED.to_json())],
        "awaits_acknowledgement": True,
    }


def outstanding(judgement: Judgement, submission: Submission) -> list[SheetWarning]:
    return [each for each in warnings_of(judgement) if not acknowledgement_of(each, submission)]


def awaiting_acknowledgement() -> QuerySet[Submission]:
    """The accepted versions that would pass, by their buildings' latest records, but for a warning."""
    return Submission.objects.filter(
        state=SubmissionState.ACCEPTED,
        building__archived=False,
        building__standing__tsunami=Status.INCOMPLETE.value,
        building__standing__assessment__record__secondary__awaits_acknowledgement=True,
    )


def acknowledge_all(user: User, submission: Submission, judgement: Judgement, keys: Collection[str]) -> None:
    """Call with the building locked. Refuses unless `keys` names every outstanding warning."""
    warnings = outstanding(judgement, submission)
    if left := [each for each in warnings if each["key"] not in keys]:
        raise InputError(*map(_refusal, left))
    if not warnings:
        return
    Acknowledgement.objects.bulk_create(
        Acknowledgement(submission=submission, warning=each, user=user, user_name=str(user))
        for each in warnings
    )
    text = Message(
        "Warnings acknowledged on version %(number)s of the structural data: %(count)s.",
        number=submission.number,
        count=len(warnings),
    )
    details = {"submission_id": submission.pk, "keys": [each["key"] for each in warnings]}
    record("submission.acknowledged", text, submission.building_id, **details)


def _refusal(warning: SheetWarning) -> Problem:
    text = Message(
        "This warning is not yet acknowledged: %(warning)s", warning=Message.from_json(warning["message"])
    )
    return Problem(text, field="acknowledged", code=warning["key"])
