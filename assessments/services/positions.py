"""Where one version stands today: what its page shows, and so what a decision on it rests on."""

from dataclasses import dataclass

from django.db.models import prefetch_related_objects

from assessments.models import Acknowledgement, Submission, SubmissionState
from assessments.records.judgement import Judgement
from assessments.records.review import SheetWarning
from assessments.services.acknowledgements import (
    acknowledgement_of,
    outstanding,
    warnings_of,
    with_acknowledgements,
)
from assessments.services.evidence import Evidence, governing, governing_judgement, once_accepted
from assessments.services.records import fingerprint
from assessments.submitted.at_site import RegisteredSite, judge_at_site

_UNDECIDED = (SubmissionState.DRAFT, SubmissionState.SUBMITTED)
_ETAG_HEX_DIGITS = 7  # If-Match takes nine decimal digits


@dataclass(frozen=True)
class Position:
    submission: Submission
    site: RegisteredSite
    judgement: Judgement  # at today's values, unless the version is past and sets nothing
    governing: Evidence | None  # what sets the building's status; None is the primary judgement
    outweighed_by: Evidence | None  # an earlier version that stands against this one, accepted or not

    @property
    def governs(self) -> bool:
        return self.governing is not None and self.governing.submission == self.submission

    @property
    def stands(self) -> bool:
        """It sets the status although it was withdrawn or replaced."""
        return "stands" in self.judgement

    @property
    def warnings(self) -> list[tuple[SheetWarning, Acknowledgement | None]]:
        return [(each, acknowledgement_of(each, self.submission)) for each in warnings_of(self.judgement)]

    @property
    def outstanding(self) -> list[SheetWarning]:
        """The warnings that an official can still acknowledge."""
        is_open = self.submission.state in (SubmissionState.SUBMITTED, SubmissionState.ACCEPTED)
        return outstanding(self.judgement, self.submission) if is_open else []

    @property
    def etag(self) -> int:
        """Differs whenever the version's state, site values, result or warnings do."""
        seen = [
            [self.submission.pk, self.submission.state, self.site.tsunami],
            [self.judgement.get(key) for key in ("document", "status", "problems", "acknowledged")],
            warnings_of(self.judgement),
            [each and each.submission.pk for each in (self.governing, self.outweighed_by)],
        ]
        return int(fingerprint(seen)[:_ETAG_HEX_DIGITS], 16)


def position_at(site: RegisteredSite, submission: Submission) -> Position:
    prefetch_related_objects([submission], "acknowledgements")
    accepted = once_accepted([submission.building_id])[submission.building_id]
    present, rival = governing(site, accepted), None
    if present and present.submission == submission:
        judgement = governing_judgement(present)
    elif submission.state in _UNDECIDED:
        judgement = judge_at_site(site, submission.document, submission.typed_preview)
        then = governing(site, accepted, Evidence(submission, judgement, is_in_force=True))
        rival = then if then and not then.is_in_force else None
    elif submission.state == SubmissionState.ACCEPTED:
        judgement = judge_at_site(site, submission.document, submission.typed_preview)
        judgement, rival = with_acknowledgements(judgement, submission), present
    else:
        judgement = submission.typed_preview
    return Position(submission, site, judgement, present, rival)
