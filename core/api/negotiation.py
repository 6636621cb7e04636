from typing import Any

from rest_framework.exceptions import NotAcceptable
from rest_framework.negotiation import DefaultContentNegotiation
from rest_framework.request import Request


class LenientNegotiation(DefaultContentNegotiation):
    """Downloads pass no renderer, so a client that asks for a file's own type must not be refused."""

    def select_renderer(self, request: Request, renderers: Any, format_suffix: str | None = None) -> Any:
        try:
            return super().select_renderer(request, renderers, format_suffix)
        except NotAcceptable:
            wanted = request.query_params.get("format")
            first = (self.filter_renderers(renderers, wanted) if wanted else renderers)[0]
            return first, first.media_type
