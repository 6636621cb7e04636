"""What API views are built from."""

import re
from typing import Any

from drf_spectacular.utils import OpenApiParameter
from rest_framework import exceptions, serializers
from rest_framework.request import Request
from rest_framework.response import Response

from core.api.authentication import PUBLIC as PUBLIC
from core.api.pagination import Pagination as Pagination
from core.db.versions import CHANGED_MEANWHILE
from core.errors import StaleError
from core.i18n import gettext as _

MAX_ID = 2**62  # well within a bigint
IF_MATCH = OpenApiParameter(
    "If-Match",
    str,
    OpenApiParameter.HEADER,
    description="The ETag that you last read. If it has changed since, nothing is written: 412.",
)


class PreconditionRequiredError(exceptions.APIException):
    status_code = 428


def with_etag(response: Response, version: int) -> Response:
    response["ETag"] = f'"{version}"'
    return response


def version_from_if_match(request: Request, required: bool = True) -> int | None:
    """The version that the caller saw; None for `If-Match: *`, or for no header where none is required."""
    header = request.headers.get("If-Match", "").strip()
    if not header and required:
        raise PreconditionRequiredError(_("Send If-Match with the ETag that you last read."))
    if header in ("", "*"):
        return None
    # A proxy that compresses the response weakens its ETag.
    match = re.fullmatch(r'(?:W/)?"?([0-9]{1,9})"?', header)
    if match is None:
        raise StaleError(CHANGED_MEANWHILE)
    return int(match[1])


def validated(serializer_class: type[serializers.Serializer[Any]], data: Any, **options: Any) -> Any:
    """The checked values of a request's body or query."""
    serializer = serializer_class(data=data, **options)
    serializer.is_valid(raise_exception=True)
    return serializer.validated_data
