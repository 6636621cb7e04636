from collections.abc import Mapping
from typing import IO, Any

from rest_framework import exceptions, parsers

from core.i18n import gettext as _

MAX_JSON_BYTES = 10 * 1024 * 1024


class StorableJSONParser(parsers.JSONParser):
    """Refuses JSON that is too large or too deep, or whose text PostgreSQL could not store."""

    def parse(
        self, stream: IO[Any], media_type: str | None = None, parser_context: Mapping[str, Any] | None = None
    ) -> Any:
        request = (parser_context or {})["request"]
        if int(request.headers.get("Content-Length") or 0) > MAX_JSON_BYTES:
            raise exceptions.ParseError(_("The request is too large."))
        try:
            data = super().parse(stream, media_type, parser_context)
            _check_text(data)
        except (RecursionError, UnicodeError) as error:
            raise exceptions.ParseError(_("The request cannot be read.")) from error
        return data


def _check_text(data: Any) -> None:
    if isinstance(data, str):
        if b"\0" in data.encode():  # encoding also refuses a lone surrogate
            raise exceptions.ParseError(_("Text cannot hold a NUL character."))
    elif isinstance(data, dict):
        _check_text([*data, *data.values()])
    elif isinstance(data, list):
        for item in data:
            _check_text(item)
