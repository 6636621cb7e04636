"""The one exception to the content security policy: the base map that the city has chosen."""

import re
from urllib.parse import urlsplit

from csp.decorators import csp_update
from django.http import HttpRequest, HttpResponse


def allow_tiles_from(response: HttpResponse, tile_url: str) -> HttpResponse:
    """Let this one page fetch images from the host of a tile URL template. A blank URL allows nothing."""
    parts = urlsplit(tile_url)
    if parts.scheme in ("http", "https") and re.fullmatch(r"[A-Za-z0-9.-]+(:[0-9]+)?", parts.netloc):
        origin = [f"{parts.scheme}://{parts.netloc}"]
        # django-csp offers this only as a decorator, which marks the response that a view returns.
        allowing = csp_update({"img-src": origin, "connect-src": origin})
        allowing(lambda _request: response)(HttpRequest())
    return response
