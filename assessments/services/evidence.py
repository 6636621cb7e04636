"""Which of a building's accepted versions sets its tsunami status.

The one in force does, unless an earlier one counts against the building and nothing has answered it.
"""

from collections import defaultdict
from collections.abc import Collection, Iterator, Sequence
from dataclasses import dataclass, replace

from django.db.models import OuterRef, Subquery

from assessments.engine.status import Status
from assessments.models import Review, Submission, SubmissionState
from assessments.records.judgement import Judgement
from assessments.services.acknowledgements import with_acknowledgements
from assessments.submitted.at_site import RegisteredSite, judge_at_site, misses_further_check
from core.db.sql import among

_NOT_SAFE = (Status.FAIL, Status.NEEDS_SECONDARY)


@dataclass(frozen=True)
class Evidence:
    """A version that the city accepted, judged at today's values."""

    submission: Submission
    judgement: Judgement
    is_in_force: bool
    accepted_as: str = ""  # its status then

    @property
    def status(self) -> str:
        return self.judgement["status"]

    @property
    def is_detailed(self) -> bool:
        return bool(self.submission.document["method"] == "secondary")

    @property
    def is_withdrawn(self) -> bool:
        return self.submission.state == SubmissionState.RETURNED

    @property
    def why_not_in_force(self) -> str:
        return "withdrawn" if self.is_withdrawn else "superseded"

    @property
    def is_adverse(self) -> bool:
        """A figure that cannot be computed today may hide a failure. A mere blank hides none."""
        result = self.judgement["result"]
        return self.status in _NOT_SAFE or result is None or misses_further_check(result)

    @property
    def is_conclusive(self) -> bool:
        """A pass in force that has since lapsed still answered what came before it."""
        has_passed = self.is_in_force and self.accepted_as == Status.PASS
        return not self.is_withdrawn and (has_passed or self.status in (Status.PASS, *_NOT_SAFE))


def once_accepted(building_ids: Collection[int]) -> dict[int, list[Submission]]:
    """Newest first, each with the status that it was `accepted_as`."""
    accepted = Review.objects.filter(submission=OuterRef("pk"), accepted=True)
    found = Submission.objects.annotate(accepted_as=Subquery(accepted.values("status")[:1])).filter(
        building_id__in=among(building_ids), accepted_as__isnull=False
    )
    versions: dict[int, list[Submission]] = defaultdict(list)
    for submission in (
        found.select_related("building", "set_aside").prefetch_related("acknowledgements").order_by("-number")
    ):
        versions[submission.building_id].append(submission)
    return versions


def governing(
    site: RegisteredSite, newest_first: Sequence[Submission], next_up: Evidence | None = None
) -> Evidence | None:
    """None if the primary judgement applies. `next_up` is taken as accepted, in place of the one in force."""
    if site.record["tsunami"] == Status.NOT_INUNDATED:
        return None
    unanswered = list(_unanswered(_weighed(site, newest_first, next_up)))
    in_force = next((each for each in unanswered if each.is_in_force), None)
    if failure := next((each for each in unanswered if each.status == Status.FAIL), None):
        return failure
    if (in_force.status if in_force else site.record["tsunami"]) != Status.PASS:
        return in_force
    return next((each for each in unanswered if each.is_adverse), in_force)


def governing_judgement(evidence: Evidence) -> Judgement:
    """It says why it stands, if its version governs although it is not in force."""
    judgement = evidence.judgement
    return judgement if evidence.is_in_force else {**judgement, "stands": evidence.why_not_in_force}


def _weighed(
    site: RegisteredSite, newest_first: Sequence[Submission], next_up: Evidence | None
) -> Iterator[Evidence]:
    if next_up:
        yield next_up
    site = replace(site, has_secondary=False)  # that bars a new refined version, and not an old one
    for submission in newest_first:
        if not hasattr(submission, "set_aside"):
            judgement = judge_at_site(site, submission.document, submission.typed_preview)
            is_in_force = not next_up and submission.state == SubmissionState.ACCEPTED
            then = getattr(submission, "accepted_as", "") or submission.typed_preview["status"]
            yield Evidence(submission, with_acknowledgements(judgement, submission), is_in_force, then)


def _unanswered(newest_first: Iterator[Evidence]) -> Iterator[Evidence]:
    """A conclusive version answers all before it, but a refined one answers no secondary one."""
    is_refined_answered = False
    for each in newest_first:
        if each.is_detailed or not is_refined_answered:
            yield each
        if each.is_conclusive and each.is_detailed:
            return
        is_refined_answered |= each.is_conclusive
