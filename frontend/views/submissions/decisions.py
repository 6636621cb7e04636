"""The city's decisions on a submission. A refusal shows the version as it is at that moment."""

from collections.abc import Callable, Collection
from typing import Any

from django.contrib import messages
from django.core.exceptions import BadRequest
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect
from django.urls import reverse
from django.views.decorators.http import require_POST

from assessments.services import reviews
from assessments.services.acknowledgements import awaiting_acknowledgement
from core.access import Capability, requires, user_of
from core.i18n import gettext as _
from core.i18n import translatable
from frontend.forms.rendering import problems_on
from frontend.forms.submissions import ReviewForm, SeenForm, SetAsideForm, WithdrawalForm
from frontend.layout.extensions import INBOX_ROWS, InboxItem, InboxSection, Waiting
from frontend.views.submissions.detail import submission_or_404, submission_page

_DONE = {
    "accept": translatable("It is accepted. The building is being judged with this data."),
    "acknowledge": translatable("The warnings are acknowledged. The building is being judged again."),
    "return": translatable("It has been returned to the consultant with your comment."),
    "withdraw": translatable("The acceptance is withdrawn."),
    "close": translatable("It is closed, and no longer waits for review."),
}
_WITH_A_COMMENT = {"return": reviews.return_waiting, "withdraw": reviews.withdraw, "close": reviews.close}


def _decided(
    request: HttpRequest, pk: int, name: str, form: SeenForm, act: Callable[..., Any], done: str
) -> HttpResponse:
    submission_or_404(request, pk)
    if form.is_valid():
        with problems_on(form):
            act(**form.cleaned_data)
            messages.success(request, _(done))
            return redirect("submission-detail", pk)
    return submission_page(request, submission_or_404(request, pk), (name, form))


@requires(Capability.REVIEW)
@require_POST
def review(request: HttpRequest, pk: int) -> HttpResponse:
    user, decision = user_of(request), request.POST.get("decision", "")
    if decision not in _DONE:
        raise BadRequest("There is no such decision.")

    def act(comment: str, seen: int | None, acknowledged: Collection[str] = ()) -> None:
        if decision == "accept":
            reviews.accept(user, pk, comment, seen, acknowledged)
        elif decision == "acknowledge":
            reviews.acknowledge(user, pk, acknowledged, seen)
        else:
            _WITH_A_COMMENT[decision](user, pk, comment, seen)

    name, form = (
        ("withdrawal_form", WithdrawalForm) if decision == "withdraw" else ("review_form", ReviewForm)
    )
    return _decided(request, pk, name, form(request.POST), act, _DONE[decision])


@requires(Capability.APPROVE)
@require_POST
def set_aside(request: HttpRequest, pk: int) -> HttpResponse:
    def act(reason: str, seen: int | None) -> None:
        reviews.set_aside(user_of(request), pk, reason, seen)

    done = translatable("It is set aside. The building is being judged without this version.")
    return _decided(request, pk, "set_aside_form", SetAsideForm(request.POST), act, done)


def _to_acknowledge(request: HttpRequest) -> Waiting:
    waiting = awaiting_acknowledgement().select_related("building", "firm")
    items = [
        InboxItem(str(each.building), reverse("submission-detail", args=[each.pk]), each.firm.name)
        for each in waiting[:INBOX_ROWS]
    ]
    count = len(items) if len(items) < INBOX_ROWS else waiting.count()
    return Waiting(count, items, f"{reverse('submission-list')}?state=accepted&warnings=unacknowledged")


inbox_sections = [
    InboxSection(
        translatable("Accepted data with warnings to acknowledge"), _to_acknowledge, Capability.REVIEW, 21
    )
]
