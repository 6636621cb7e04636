"""The many pages that are a title, a sentence and one form."""

from typing import Any

from django.forms import BaseForm
from django.http import HttpRequest, HttpResponse
from django.shortcuts import render

from core.i18n import gettext as _
from frontend.forms.versioned import posted as posted


def titled(action: str, subject: object) -> str:
    return _("%(action)s: %(subject)s") % {"action": action, "subject": subject}


def form_page(
    request: HttpRequest,
    form: BaseForm,
    title: str,
    button: str,
    template: str = "form_page.html",
    **context: Any,
) -> HttpResponse:
    """The context may hold `lead`, `back` (a URL), `danger`, and `plain` for a page with no menu."""
    return render(request, template, {"form": form, "title": title, "button": button, **context})
