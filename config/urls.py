"""Every page module and API module declares its own routes; this only gathers them."""

from importlib.util import find_spec

from django.conf import settings
from django.urls import URLPattern, URLResolver, include, path

from core.discovery import collect


def _routes(package: str) -> list[URLPattern | URLResolver]:
    return collect(package, "urlpatterns") if find_spec(package) else []


urlpatterns = [
    path("api/v1/", include([route for app in settings.PROJECT_APPS for route in _routes(f"{app}.api")])),
    *_routes("frontend.views"),
]

handler400 = "frontend.errors.bad_request"
handler403 = "frontend.errors.forbidden"
handler404 = "frontend.errors.not_found"
handler500 = "frontend.errors.server_error"
