from django.http import HttpRequest, HttpResponse
from django.utils.deprecation import MiddlewareMixin

from core.api.problems import MEDIA_TYPE, problem_response
from core.i18n import gettext as _

API_ROOT = "/api/"


class ProblemMiddleware(MiddlewareMixin):
    """Keeps to problem documents under /api/ even where no API view is reached."""

    def process_request(self, request: HttpRequest) -> HttpResponse | None:
        query = (text for key, values in request.GET.lists() for text in (key, *values))
        if request.path.startswith(API_ROOT) and any("\0" in text for text in (request.path, *query)):
            return problem_response(400, _("Text cannot hold a NUL character."))
        return None

    def process_response(self, request: HttpRequest, response: HttpResponse) -> HttpResponse:
        is_problem = response.get("Content-Type", "").startswith(MEDIA_TYPE)
        if response.status_code < 400 or is_problem or not request.path.startswith(API_ROOT):
            return response
        details = {
            403: _("Your account is not allowed to do this."),
            404: _("There is nothing at this address."),
            500: _("The server could not finish the request. The cause is in its log."),
        }
        detail = details.get(response.status_code)
        return problem_response(response.status_code, detail) if detail else response
