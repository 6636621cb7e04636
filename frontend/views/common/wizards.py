"""What every import of a file shares: the steps, the upload form, the waiting page and discarding.

A kind of file declares a `Wizard`. Its views keep their own `@requires`, and call `start`, `waiting` and
`page`. The template of a step extends wizard/frame.html, and may include wizard/refusal.html and
wizard/discard.html.
"""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

from django.contrib import messages
from django.forms import Form
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.urls import reverse

from core.access import user_of
from core.i18n import gettext as _
from core.i18n import translatable
from core.models import Job, User
from frontend.forms.rendering import problems_on
from frontend.forms.versioned import posted


@dataclass(frozen=True, kw_only=True)
class Wizard:
    """Every text comes from `translatable`."""

    title: str
    home_label: str  # the page above the wizard, to which cancelling and discarding lead
    home_route: str
    breadcrumb: str = ""  # by default the title
    steps: tuple[str, ...] = ()  # the first is choosing the file
    stylesheet: str = ""

    form: type[Form]
    lead: str
    button: str
    # Hands the form's cleaned data to a service, and gives the next page: a route's name and its argument.
    begin: Callable[[User, dict[str, Any]], tuple[str, int]]
    start_template: str = "wizard/start.html"
    waiting_note: str = translatable("This page moves on by itself. You may also leave it and come back.")

    def start(self, request: HttpRequest, **context: Any) -> HttpResponse:
        """The upload form. If the service refuses the file, the reasons show on the form."""
        form = self.form(posted(request), request.FILES or None)
        if form.is_valid():
            with problems_on(form):
                return redirect(*self.begin(user_of(request), form.cleaned_data))
        return self.page(request, self.start_template, 1, {"form": form, **context})

    def waiting(self, request: HttpRequest, step: int, job: Job | None, subject: str) -> HttpResponse:
        """Polls its own address, and moves on once the view answers with any other page."""
        return self.page(request, "wizard/waiting.html", step, {"job": job}, subject)

    def page(
        self, request: HttpRequest, template: str, step: int, context: dict[str, Any], subject: str = ""
    ) -> HttpResponse:
        """Steps count from 1, and 0 hides them. `subject` names what was uploaded."""
        frame = {"wizard": self, "step": step, "subject": subject, "home_url": reverse(self.home_route)}
        return render(request, template, context | frame)

    def discarded(self, request: HttpRequest) -> HttpResponse:
        messages.success(request, _("The upload was discarded. Nothing was imported."))
        return redirect(self.home_route)
