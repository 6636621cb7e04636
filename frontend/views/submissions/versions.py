"""Submissions: their list, the consultant's steps, and the building's panel."""

import json
from functools import partial
from typing import Any

from django.contrib import messages
from django.db.models import Count
from django.http import FileResponse, HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.urls import reverse
from django.views.decorators.http import require_POST

from assessments.explain import evidence
from assessments.models import SubmissionState
from assessments.services import submissions
from assessments.services.acknowledgements import awaiting_acknowledgement
from assessments.services.standing import latest_record
from assessments.services.submissions import visible_submissions
from buildings.models import Building
from core.access import READ_OR_SUBMIT, Capability, can, requires, user_of
from core.files import attachment, download
from core.i18n import gettext as _
from core.i18n import translatable
from frontend.forms.rendering import problems_on
from frontend.forms.submissions import AttachForm
from frontend.layout.extensions import (
    INBOX_ROWS,
    BuildingPanel,
    InboxItem,
    InboxSection,
    NavGroup,
    NavItem,
    Waiting,
)
from frontend.requests.parameters import ROWS_A_PAGE, ids_in, page_of
from frontend.views.submissions.detail import submission_or_404, submission_page
from frontend.views.submissions.parts import judgement_context, roles
from register.queries.dossier import may_have, related_or_none


@requires(*READ_OR_SUBMIT)
def submission_list(request: HttpRequest) -> HttpResponse:
    visible, state = visible_submissions(user_of(request)), request.GET.get("state", "")
    counts = dict(visible.order_by().values_list("state").annotate(Count("pk")))
    context = roles(request)
    states = [each for each in SubmissionState if each != SubmissionState.DRAFT or context["can_submit"]]
    state = state if state in states else ""
    shown = visible.filter(state=state) if state else visible
    if request.GET.get("warnings") == "unacknowledged":
        shown, context["is_narrowed"] = shown.filter(pk__in=awaiting_acknowledgement()), True
    # A whole upload's drafts fit on one page, so that they can be submitted together.
    size = submissions.MOST_BUILDINGS if state == SubmissionState.DRAFT else ROWS_A_PAGE
    context |= {
        "state": state,
        "tabs": [(each.value, each.label, counts.get(each.value, 0)) for each in states],
        "page": page_of(request, shown.prefetch_related("reviews"), size),
    }
    return render(request, "submissions/list.html", context)


@requires(*READ_OR_SUBMIT)
def submission_detail(request: HttpRequest, pk: int) -> HttpResponse:
    return submission_page(request, submission_or_404(request, pk))


@requires(Capability.SUBMIT)
@require_POST
def submit(request: HttpRequest) -> HttpResponse:
    sent = submissions.submit(user_of(request), ids_in(request.POST.getlist("submission")))
    messages.success(request, _("It has been sent to the city. You will be notified of the decision."))
    return redirect("submission-detail", sent[0].pk) if len(sent) == 1 else redirect("assignment-list")


@requires(Capability.SUBMIT)
@require_POST
def attach(request: HttpRequest, pk: int) -> HttpResponse:
    """A refusal goes to the top of the page, which is where the browser lands after an upload."""
    submission, form = submission_or_404(request, pk), AttachForm(request.POST, request.FILES)
    if form.is_valid():
        with problems_on(form):
            replaced = submissions.attach(user_of(request), submission.pk, form.cleaned_data["attachments"])
            messages.success(request, _("The files are attached."))
            if replaced:
                messages.info(
                    request, _("Replaced by the new file: %(names)s") % {"names": ", ".join(replaced)}
                )
    if errors := [str(error) for errors in form.errors.values() for error in errors]:
        messages.error(request, "\n".join([_("No file was attached."), *errors]))
    return redirect("submission-detail", pk)


@requires(Capability.SUBMIT)
@require_POST
def detach(request: HttpRequest, pk: int, file_pk: int) -> HttpResponse:
    submissions.detach(user_of(request), submission_or_404(request, pk).pk, file_pk)
    messages.success(request, _("The attachment is removed."))
    return redirect("submission-detail", pk)


@requires(Capability.READ_PRIVATE, Capability.SUBMIT)
def download_file(request: HttpRequest, pk: int, file_pk: int) -> FileResponse:
    return download(get_object_or_404(submission_or_404(request, pk).files, pk=file_pk).file)


@requires(*READ_OR_SUBMIT)
def download_document(request: HttpRequest, pk: int) -> FileResponse:
    """With the city's values in it, so that `takadai judge` gives the same result."""
    submission = submission_or_404(request, pk)
    text = json.dumps(submissions.present_judgement(submission)["document"], ensure_ascii=False, indent=2)
    return attachment(text.encode(), f"{submission}.json", "application/json")


def _panel(method: str, request: HttpRequest, building: Building) -> dict[str, Any] | None:
    """There is one panel for each method, so that its title names the one in force."""
    user, record = user_of(request), latest_record(building)
    assignment = related_or_none(building, "assignment")
    secondary, status = (record.get("secondary"), record["tsunami"]) if record else (None, None)
    if method != (secondary["document"]["method"] if secondary else "secondary"):
        return None
    versions = []
    if may_have(building, "submissions"):
        versions = list(visible_submissions(user).filter(building=building).prefetch_related("reviews"))
    is_wanted = status in ("needs_secondary", "out_of_scope", "incomplete")
    if not (versions or assignment or (is_wanted and can(user, Capability.REVIEW))):
        return None
    waiting = next((each for each in versions if each.state == SubmissionState.SUBMITTED), None)
    return {
        "secondary": secondary,
        "judged": record and secondary and judgement_context(secondary, record["ratios"]),
        "reasons": evidence.reasons(record) if record else [],
        "next_step": evidence.next_step(record) if record else "",
        "governing_id": secondary and secondary["submission_id"],
        "assignment": assignment,
        "versions": versions,
        "waiting": waiting,
        "waits_to_fail": waiting and waiting.typed_preview["status"] == "fail" and status != "fail",
    } | roles(request)


def _to_review(request: HttpRequest) -> Waiting:
    waiting = visible_submissions(user_of(request)).filter(state=SubmissionState.SUBMITTED)
    items = [
        InboxItem(str(each.building), reverse("submission-detail", args=[each.pk]), each.firm.name)
        for each in waiting.order_by("submitted_at")[:INBOX_ROWS]
    ]
    return Waiting(waiting.count(), items, f"{reverse('submission-list')}?state={SubmissionState.SUBMITTED}")


nav_items = [
    NavItem(translatable("Submitted data"), "submission-list", READ_OR_SUBMIT, NavGroup.WORKFLOW, order=11)
]
building_panels = [
    BuildingPanel("secondary", title, "submissions/panel.html", partial(_panel, method), Capability.READ, 10)
    for method, title in (
        ("secondary", translatable("Secondary judgement", "method")),
        ("refined_primary", translatable("Refined primary judgement", "method")),
    )
]
inbox_sections = [
    InboxSection(translatable("Submissions to review"), _to_review, Capability.REVIEW, order=20)
]
