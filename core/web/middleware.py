"""Guards that apply to every request."""

from collections.abc import Callable
from typing import Any

from django.core.exceptions import BadRequest, PermissionDenied
from django.http import HttpRequest, HttpResponse
from django.utils.cache import add_never_cache_headers
from django.utils.deprecation import MiddlewareMixin


class DenyByDefaultMiddleware(MiddlewareMixin):
    """Refuses any view that does not say who may use it."""

    def process_view(self, request: HttpRequest, view: Callable[..., Any], *_: Any) -> None:
        api_view = getattr(view, "cls", None)
        if not (hasattr(api_view or view, "required") or getattr(view, "is_public", False)):
            raise PermissionDenied
        if api_view is None and _holds_nul(request):
            raise BadRequest("PostgreSQL text cannot hold a NUL character.")

    def process_response(self, request: HttpRequest, response: HttpResponse) -> HttpResponse:
        # City offices share computers: nothing stays in the browser unless its view asks for that.
        if "Cache-Control" not in response:
            add_never_cache_headers(response)
        return response


def _holds_nul(request: HttpRequest) -> bool:
    values = (value for data in (request.GET, request.POST) for _, texts in data.lists() for value in texts)
    return "\0" in request.path or any("\0" in value for value in values)
