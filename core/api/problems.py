"""Every API error as an RFC 9457 problem document."""

from collections.abc import Iterator
from http import HTTPStatus
from typing import Any

from django.core import exceptions as django_exceptions
from django.db import DataError
from django.http import Http404, JsonResponse
from django.http.multipartparser import MultiPartParserError
from rest_framework import exceptions

from core.errors import ConflictError, ForbiddenError, Problem, RefusalError, StaleError
from core.i18n import gettext as _

MEDIA_TYPE = "application/problem+json"
PLACES = ("field", "file", "sheet", "row", "column", "cell", "code")


def problem_response(status: int, detail: str, errors: list[dict[str, Any]] | None = None) -> JsonResponse:
    body = {"type": "about:blank", "title": HTTPStatus(status).phrase, "status": status, "detail": detail}
    if errors:
        body["errors"] = errors
    return JsonResponse(
        body, status=status, content_type=MEDIA_TYPE, json_dumps_params={"ensure_ascii": False}
    )


def describe(problem: Problem) -> dict[str, Any]:
    places = {name: getattr(problem, name) for name in PLACES if getattr(problem, name)}
    return {"detail": str(problem.message), **places}


def handle_exception(error: Exception, context: dict[str, Any]) -> JsonResponse | None:
    if isinstance(error, RefusalError):
        status = _status_of(error, conditional="If-Match" in context["request"].headers)
        return problem_response(status, str(error), [describe(problem) for problem in error.problems])
    if isinstance(error, exceptions.ValidationError):
        errors = list(_flatten(error.detail))
        lines = (": ".join(filter(None, (item.get("field"), item["detail"]))) for item in errors)
        return problem_response(400, "\n".join(lines), errors)
    if isinstance(error, exceptions.APIException):
        return _framework_problem(error)
    if isinstance(error, Http404):
        return problem_response(404, _("There is nothing at this address."))
    if isinstance(error, django_exceptions.PermissionDenied):
        return problem_response(403, _("Your account is not allowed to do this."))
    if isinstance(error, django_exceptions.RequestDataTooBig):
        return problem_response(413, _("The request is too large."))
    if isinstance(error, django_exceptions.SuspiciousOperation | MultiPartParserError):
        return problem_response(400, _("The request cannot be read."))
    if isinstance(error, DataError):
        return problem_response(400, _("A value is too large, or holds a character that cannot be stored."))
    return None


def _status_of(error: RefusalError, conditional: bool) -> int:
    if isinstance(error, StaleError) and conditional:
        return 412
    if isinstance(error, ConflictError):
        return 409
    return 403 if isinstance(error, ForbiddenError) else 400


def _framework_problem(error: exceptions.APIException) -> JsonResponse:
    response = problem_response(error.status_code, str(error.detail))
    if challenge := getattr(error, "auth_header", None):
        response["WWW-Authenticate"] = challenge
    if wait_s := getattr(error, "wait", None):
        response["Retry-After"] = str(wait_s)
    return response


def _flatten(detail: Any, path: tuple[str, ...] = ()) -> Iterator[dict[str, Any]]:
    if isinstance(detail, dict):
        for key, inner in detail.items():
            yield from _flatten(inner, path if key == "non_field_errors" else (*path, str(key)))
    elif isinstance(detail, list):
        for index, inner in enumerate(detail):
            yield from _flatten(inner, path if isinstance(inner, str) else (*path, str(index)))
    else:
        yield {"detail": str(detail)} | ({"field": ".".join(path)} if path else {})
