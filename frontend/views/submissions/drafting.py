"""What the workbook's upload page and the web form share."""

from collections.abc import Iterable, Sequence

from django.contrib import messages
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect
from django.urls import reverse

from assessments.models import Submission, SubmissionState
from core.i18n import Message
from core.i18n import gettext as _


def is_only_a_check(request: HttpRequest) -> bool:
    """The script asks first without the attachments, so that a refusal does not cost their upload."""
    return request.headers.get("X-Requested-With") == "check"


def no_objection() -> HttpResponse:
    return HttpResponse(status=204)


def show_drafts(
    request: HttpRequest, drafts: Sequence[Submission], notices: Iterable[Message]
) -> HttpResponse:
    messages.success(request, _("Drafts saved: %(count)s.") % {"count": len(drafts)})
    for notice in notices:
        messages.warning(request, str(notice))
    if len(drafts) == 1:
        return redirect("submission-detail", drafts[0].pk)
    return redirect(f"{reverse('submission-list')}?state={SubmissionState.DRAFT}")
