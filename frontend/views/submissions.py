"""Submissions: the consultant's preview, the city's review, and the building's panel."""

import json
from typing import Any

from django.contrib import messages
from django.db.models import Count
from django.http import FileResponse, HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.urls import path, reverse
from django.views.decorators.http import require_POST

from assessments.explain.secondary_record import workings
from assessments.models import Submission, SubmissionState
from assessments.services import reviews, submissions
from assessments.services.submissions import visible_submissions
from buildings.models import Building
from core.access import READ_OR_SUBMIT, Capability, can, requires, user_of
from core.files import attachment, download
from core.i18n import gettext as _
from core.i18n import noted
from designations.dossier import may_have
from frontend.extensions import INBOX_ROWS, BuildingPanel, InboxItem, InboxSection, NavGroup, NavItem, Waiting
from frontend.forms.rendering import problems_on
from frontend.forms.submissions import AttachForm, ReviewForm
from frontend.queries import ROWS_A_PAGE, ids_in, page_of
from frontend.submission_pages import judgement_context, roles, studies_context


def _submission(request: HttpRequest, pk: int) -> Submission:
    return get_object_or_404(visible_submissions(user_of(request)), pk=pk)


@requires(*READ_OR_SUBMIT)
def submission_list(request: HttpRequest) -> HttpResponse:
    visible, state = visible_submissions(user_of(request)), request.GET.get("state", "")
    counts = dict(visible.order_by().values_list("state").annotate(Count("pk")))
    context = roles(request)
    states = [each for each in SubmissionState if each != SubmissionState.DRAFT or context["can_submit"]]
    state = state if state in states else ""
    shown = visible.filter(state=state) if state else visible
    # A whole upload's drafts fit on one page, so that they can be submitted together.
    size = submissions.MOST_BUILDINGS if state == SubmissionState.DRAFT else ROWS_A_PAGE
    context |= {
        "state": state,
        "tabs": [(each.value, each.label, counts.get(each.value, 0)) for each in states],
        "page": page_of(request, shown, size),
    }
    return render(request, "submissions/list.html", context)


def _page(request: HttpRequest, submission: Submission, **forms: Any) -> HttpResponse:
    user, standing = user_of(request), getattr(submission.building, "standing", None)
    judgement = submissions.present_judgement(submission)
    files = list(submission.files.select_related("file"))
    context = {
        "submission": submission,
        "building": submission.building,
        "judged": judgement_context(judgement, standing and standing.assessment.record["ratios"]),
        "workings": workings(judgement),
        "files": files,
        "has_attachments": any(not each.is_source for each in files),
        "may_open_files": submissions.may_open_files(user),
        "reviews": submission.reviews.select_related("user"),
        "versions": visible_submissions(user)
        .filter(building=submission.building)
        .prefetch_related("reviews"),
        "review_form": ReviewForm(),
        "attach_form": AttachForm(),
        **(
            studies_context(request, submission.building_id)
            if submission.state == SubmissionState.ACCEPTED
            else {}
        ),
    }
    return render(request, "submissions/detail.html", context | roles(request) | forms)


@requires(*READ_OR_SUBMIT)
def submission_detail(request: HttpRequest, pk: int) -> HttpResponse:
    return _page(request, _submission(request, pk))


@requires(Capability.SUBMIT)
@require_POST
def submit(request: HttpRequest) -> HttpResponse:
    sent = submissions.submit(user_of(request), ids_in(request.POST.getlist("submission")))
    messages.success(request, _("It has been sent to the city. You will be notified of the decision."))
    return redirect("submission-detail", sent[0].pk) if len(sent) == 1 else redirect("assignment-list")


@requires(Capability.SUBMIT)
@require_POST
def attach(request: HttpRequest, pk: int) -> HttpResponse:
    submission, form = _submission(request, pk), AttachForm(request.POST, request.FILES)
    if form.is_valid():
        with problems_on(form):
            submissions.attach(user_of(request), pk, form.cleaned_data["attachments"])
            messages.success(request, _("The files are attached."))
            return redirect("submission-detail", pk)
    return _page(request, submission, attach_form=form)


@requires(Capability.REVIEW)
@require_POST
def review(request: HttpRequest, pk: int) -> HttpResponse:
    submission, form = _submission(request, pk), ReviewForm(request.POST)
    if form.is_valid():
        with problems_on(form):
            if request.POST.get("decision") == "accept":
                reviews.accept(user_of(request), pk, form.cleaned_data["comment"])
                messages.success(request, _("It is accepted. The building is being judged with this data."))
            else:
                reviews.send_back(user_of(request), pk, form.cleaned_data["comment"])
                messages.success(request, _("It has been returned to the consultant with your comment."))
            return redirect("submission-detail", pk)
    return _page(request, submission, review_form=form)


@requires(Capability.READ_PRIVATE, Capability.SUBMIT)
def download_file(request: HttpRequest, pk: int, file_pk: int) -> FileResponse:
    return download(get_object_or_404(_submission(request, pk).files, pk=file_pk).file)


@requires(*READ_OR_SUBMIT)
def download_document(request: HttpRequest, pk: int) -> FileResponse:
    """With the city's values in it, so that `takadai judge` gives the same result."""
    submission = _submission(request, pk)
    text = json.dumps(submissions.present_judgement(submission)["document"], ensure_ascii=False, indent=2)
    return attachment(text.encode(), f"{submission}.json", "application/json")


def _panel(request: HttpRequest, building: Building) -> dict[str, Any] | None:
    user, standing = user_of(request), getattr(building, "standing", None)
    record = standing.assessment.record if standing else {}
    secondary, assignment = record.get("secondary"), getattr(building, "assignment", None)
    versions = []
    if may_have(building, "submissions"):
        versions = list(visible_submissions(user).filter(building=building).prefetch_related("reviews"))
    is_wanted = record.get("tsunami") in ("needs_secondary", "out_of_scope", "incomplete")
    if not (versions or assignment or (is_wanted and can(user, Capability.REVIEW))):
        return None
    judged = secondary and judgement_context(secondary, record["ratios"])
    return {"secondary": secondary, "judged": judged, "assignment": assignment, "versions": versions} | roles(
        request
    )


def _to_review(request: HttpRequest) -> Waiting:
    waiting = visible_submissions(user_of(request)).filter(state=SubmissionState.SUBMITTED)
    items = [
        InboxItem(str(each.building), reverse("submission-detail", args=[each.pk]), each.firm.name)
        for each in waiting.order_by("submitted_at")[:INBOX_ROWS]
    ]
    return Waiting(waiting.count(), items, f"{reverse('submission-list')}?state={SubmissionState.SUBMITTED}")


urlpatterns = [
    path("submissions/", submission_list, name="submission-list"),
    path("submissions/submit/", submit, name="submission-submit"),
    path("submissions/<int:pk>/", submission_detail, name="submission-detail"),
    path("submissions/<int:pk>/review/", review, name="submission-review"),
    path("submissions/<int:pk>/files/", attach, name="submission-attach"),
    path("submissions/<int:pk>/files/<int:file_pk>/", download_file, name="submission-file"),
    path("submissions/<int:pk>/document.json", download_document, name="submission-document"),
]
nav_items = [NavItem(noted("Submitted data"), "submission-list", READ_OR_SUBMIT, NavGroup.WORKFLOW, order=11)]
building_panels = [
    BuildingPanel(
        "secondary",
        noted("Secondary judgement", "method"),
        "submissions/panel.html",
        _panel,
        Capability.READ,
        10,
    )
]
inbox_sections = [InboxSection(noted("Submissions to review"), _to_review, Capability.REVIEW, order=20)]
