"""Switching language: `?lang=en` on any page, the login page too, is remembered in a cookie."""

from django.conf import settings
from django.http import HttpRequest, HttpResponse, HttpResponseRedirect
from django.utils.deprecation import MiddlewareMixin
from django.utils.encoding import escape_uri_path
from django.utils.http import escape_leading_slashes

from core.api.middleware import API_ROOT

ONE_YEAR_S = 365 * 24 * 60 * 60


class LanguageSwitchMiddleware(MiddlewareMixin):
    def process_request(self, request: HttpRequest) -> HttpResponse | None:
        language = request.GET.get("lang", "")
        if (
            request.method != "GET"
            or language not in dict(settings.LANGUAGES)
            or request.path.startswith(API_ROOT)
        ):
            return None
        query = request.GET.copy()
        del query["lang"]
        path = escape_leading_slashes(escape_uri_path(request.path))
        response = HttpResponseRedirect(f"{path}?{query.urlencode()}" if query else path)
        response.set_cookie(
            settings.LANGUAGE_COOKIE_NAME,
            language,
            max_age=ONE_YEAR_S,
            secure=request.is_secure(),
            httponly=True,
            samesite="Lax",
        )
        return response
