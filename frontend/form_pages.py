"""The many pages that are a title, a sentence and one form."""

from typing import Any

from django.forms import BaseForm
from django.http import HttpRequest, HttpResponse, QueryDict
from django.shortcuts import render


def posted(request: HttpRequest) -> QueryDict | None:
    """The data that binds a form. Unlike `request.POST or None`, an empty POST counts."""
    return request.POST if request.method == "POST" else None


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
