"""The page of one submission: the consultant's preview, and the city's review."""

from typing import Any

from django.forms import BaseForm, BoundField
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, render
from django.urls import reverse

from assessments.engine.status import Status
from assessments.explain import evidence as words
from assessments.explain.review import review_sections, warning_texts
from assessments.explain.secondary_record import workings
from assessments.models import Submission, SubmissionState
from assessments.services import reviews, submissions
from assessments.services.positions import Position
from assessments.services.submissions import visible_submissions
from core.access import Capability, can, user_of
from core.i18n import gettext as _
from frontend.forms.submissions import AttachForm, ReviewForm, SetAsideForm, WithdrawalForm
from frontend.views.submissions.parts import judgement_context, roles, studies_context


def submission_or_404(request: HttpRequest, pk: int) -> Submission:
    return get_object_or_404(visible_submissions(user_of(request)), pk=pk)


def submission_page(
    request: HttpRequest, submission: Submission, refused: tuple[str, BaseForm] | None = None
) -> HttpResponse:
    """`refused` is a posted form with errors, under its name in the template."""
    user, position = user_of(request), submissions.position_of(submission)
    judgement, files = position.judgement, list(submission.files.select_related("file"))
    versions = list(
        visible_submissions(user).filter(building=submission.building).prefetch_related("reviews")
    )
    is_open_draft = submission.state == SubmissionState.DRAFT and can(user, Capability.SUBMIT)
    context = {
        "submission": submission,
        "building": submission.building,
        "position": position,
        "force": _force_sentence(position),
        "notices": _notices(position),
        "judged": judgement_context(judgement, position.site.record["ratios"]) | _reservation(position),
        "lapse": words.lapse_sentence(**judgement["lapsed"]) if _is_live(position, "lapsed") else "",
        "edit_url": reverse("submission-edit", args=[submission.building_id]),
        **_sheet(position),
        "workings": workings(judgement),
        "files": files,
        "has_attachments": any(not each.is_source for each in files),
        "may_open_files": submissions.may_open_files(user),
        "is_open_draft": is_open_draft,
        "objection": is_open_draft and submissions.last_objection(user, submission.building_id),
        "reviews": submission.reviews.select_related("user"),
        "versions": versions,
        "governing_id": position.governing and position.governing.submission.pk,
        "unreachable": can(user, Capability.REVIEW) and reviews.why_unreachable(submission),
        "can_approve": can(user, Capability.APPROVE),
        "review_form": ReviewForm(),
        "withdrawal_form": WithdrawalForm(),
        "set_aside_form": SetAsideForm(),
        "attach_form": AttachForm(),
    }
    if submission.state == SubmissionState.ACCEPTED:
        context |= studies_context(request, submission.building_id)
    if refused:
        context |= _refusal(request, position, *refused)
    return render(request, "submissions/detail.html", context | roles(request))


def _reservation(position: Position) -> dict[str, Any]:
    """A pass is not shown in green above warnings that nobody has looked into."""
    is_undecided = position.submission.state in (SubmissionState.DRAFT, SubmissionState.SUBMITTED)
    if not (is_undecided and position.warnings and position.judgement["status"] == Status.PASS):
        return {}
    return {"tone": "warning", "reservation": _("This holds only if the unusual values below are right.")}


def _sheet(position: Position) -> dict[str, Any]:
    """A version saved by release 0.2.0 has none, once it is past."""
    if not (review := position.judgement.get("review")):
        return {}
    [sheet] = review_sections(review, status=position.judgement["status"], with_warnings=False)
    warnings = [
        {"key": warning["key"], "unusual": unusual, "question": question, "signed": signed}
        for warning, signed in position.warnings
        for unusual, question in [warning_texts(warning)]
    ]
    return {"sheet": sheet, "warnings": warnings}


def _is_live(position: Position, key: str) -> bool:
    is_past = position.submission.state in (SubmissionState.RETURNED, SubmissionState.SUPERSEDED)
    return key in position.judgement and not is_past


def _refusal(request: HttpRequest, position: Position, name: str, form: BaseForm) -> dict[str, Any]:
    """Ticks vouch only for the warnings that were on the page."""
    is_unchanged = request.POST.get("seen") == str(position.etag)
    return {
        name: form,
        "errors": [
            *form.non_field_errors(),
            *(_labelled(field, error) for field in form for error in field.errors),
        ],
        "ticked": request.POST.getlist("acknowledged") if is_unchanged else [],
        "unsaved": "" if is_unchanged else request.POST.get("comment") or request.POST.get("reason", ""),
    }


def _labelled(field: BoundField, error: object) -> str:
    return str(error) if field.name == "acknowledged" else f"{field.label}: {error}"


def _force_sentence(position: Position) -> str:
    """Whether this version sets the building's result, and if not, what does."""
    state, governing = position.submission.state, position.governing
    if state == SubmissionState.DRAFT:
        return _("The city cannot see this draft yet. Check the result, then submit it.")
    if state == SubmissionState.SUBMITTED:
        return _("This would be the result. It applies only once the city accepts the data.")
    if position.governs:
        return _("This version sets the building's tsunami result.")
    if governing:
        what = _("Version %(number)s sets the building's tsunami result.") % {
            "number": governing.submission.number
        }
    elif position.site.record["tsunami"] == Status.NOT_INUNDATED:
        what = _("The site is dry, so no version sets the building's tsunami result.")
    else:
        what = _("The primary judgement sets the building's tsunami result.")
    if state == SubmissionState.ACCEPTED:
        return what
    return f"{_('This version is not in force. Its result is shown as it was when saved.')} {what}"


def _notices(position: Position) -> list[list[str]]:
    """Each is a few sentences."""
    submission, rival, notices = position.submission, position.outweighed_by, []
    if position.stands:
        why = words.standing_sentence(
            submission.number, position.judgement["status"], position.judgement["stands"]
        )
        notices.append([why, _(words.UNTIL)])
    if rival:
        why = words.standing_sentence(rival.submission.number, rival.status, rival.why_not_in_force)
        notices.append(
            [_("Accepting this version does not change the building's result."), why, _(words.UNTIL)]
        )
    if hasattr(submission, "set_aside"):
        notices.append([words.set_aside_sentence(submission.set_aside.to_json())])
    return notices
