"""Why a designation is on the review list, in words that an official can act on."""

from dataclasses import dataclass, field

from assessments.explain.primary_words import joined_labels
from assessments.explain.turn import changes_between, findings_against, further_causes
from assessments.services.standing import unconfirmed_estimates
from core.i18n import gettext as _
from designations.models import Designation, Review
from designations.services import conditions


@dataclass(frozen=True)
class Reason:
    review: Review
    changes: list[str] = field(default_factory=list)  # since the last result that raised no doubt
    findings: list[str] = field(default_factory=list)  # of the latest result, or the manager's words

    def __str__(self) -> str:
        return "\n".join([str(self.review), *self.changes, *self.findings])


def reasons_of(designation: Designation) -> list[Reason]:
    """For a row of `services.lists.designations`."""
    return [reason_for(review) for review in designation.open_reviews]  # type: ignore[attr-defined]


def reason_for(review: Review) -> Reason:
    if review.assessment is None:
        return Reason(review, findings=[review.report.description] if review.report else [])
    latest = review.designation.building.standing.assessment
    before = review.before.typed_record if review.before else None
    changes = (
        changes_between(before, review.assessment.typed_record)
        if before
        else [_("This is its first result as a designated building.")]
    )
    changes += changes_between(review.assessment.typed_record, latest.typed_record)
    before = before or review.assessment.typed_record
    findings = findings_against(latest.typed_record, before)
    if not findings and (estimates := unconfirmed_estimates(latest)):
        text = _("The result rests on estimates. Confirm them on the building's page: %(fields)s.")
        findings.append(text % {"fields": joined_labels(estimates)})
    to_keep = conditions.unmet(conditions.to_keep(review.designation, latest))
    findings += [str(problem.message) for problem in to_keep if problem.code == "water_level"]
    if findings:
        said = "".join(findings)
        findings += [cause for cause in further_causes(latest.typed_record, before) if cause not in said]
    elif not getattr(review.designation, "stale", True):
        findings.append(_("The present result meets the conditions again. An approver can end the review."))
    return Reason(review, changes, findings)
