"""Error pages in the user's language, each with a way on."""

from typing import Any

from django.http import HttpRequest, HttpResponse
from django.template.loader import render_to_string
from django.utils.deprecation import MiddlewareMixin

from core.errors import ConflictError, InputError, RefusalError
from core.i18n import gettext as _

SECRET_WORDS = ("password", "token", "secret", "code")


def _page(request: HttpRequest | None, status: int, title: str, advice: str, **context: Any) -> HttpResponse:
    context |= {"status": status, "title": title, "advice": advice}
    return HttpResponse(render_to_string("errors/error.html", context, request), status=status)


def _typed(request: HttpRequest) -> list[str]:
    """What a failed form held, so that it can be copied. Anything that may be a secret is left out."""
    try:
        posted = request.POST.lists()
    except Exception:  # the body itself may be the cause of the error
        return []
    return [
        text
        for name, texts in posted
        for text in texts
        if text.strip() and not any(word in name for word in SECRET_WORDS) and name not in ("version", "next")
    ]


def bad_request(request: HttpRequest, exception: Exception | None = None) -> HttpResponse:
    advice = _("It may be too large, or hold something that cannot be read. Go back and check it.")
    return _page(None, 400, _("The request could not be accepted"), advice)


def forbidden(request: HttpRequest, exception: Exception | None = None) -> HttpResponse:
    problems = exception.problems if isinstance(exception, RefusalError) else []
    advice = _("If you need this for your work, ask your administrator.")
    return _page(request, 403, _("You do not have permission"), advice, problems=problems)


def not_found(request: HttpRequest, exception: Exception | None = None) -> HttpResponse:
    advice = _("The address may be mistyped, or the page may not be open to your account.")
    return _page(request, 404, _("The page was not found"), advice)


def server_error(request: HttpRequest) -> HttpResponse:
    """Drawn without the request, since the database may be what failed."""
    advice = _("Go back and try again in a moment. If it happens again, tell your administrator the time.")
    return _page(None, 500, _("Something went wrong on the server"), advice, typed=_typed(request))


def csrf_failure(request: HttpRequest, reason: str = "") -> HttpResponse:
    """It shows nothing of the form, which another site may have written."""
    advice = _(
        "Nothing was saved. The page was open from before your last login, or cookies are blocked. "
        "Go back, copy what you typed, and reload the page."
    )
    return _page(request, 403, _("The form has expired"), advice)


class RefusalMiddleware(MiddlewareMixin):
    """Shows the reasons for a refusal that no form has caught."""

    def process_exception(self, request: HttpRequest, exception: Exception) -> HttpResponse | None:
        if isinstance(exception, InputError | ConflictError):
            status = 400 if isinstance(exception, InputError) else 409
            advice = _("Nothing was changed.")
            return _page(request, status, _("That could not be done"), advice, problems=exception.problems)
        return forbidden(request, exception) if isinstance(exception, RefusalError) else None
