"""The one exception to the content security policy: the base map that the city has chosen."""

import re
from urllib.parse import urlsplit

from csp.decorators import csp_update
from django.http import HttpResponse


def allow_tiles_from(response: HttpResponse, tile_url: str) -> HttpResponse:
    """Let this one page fetch images from the host of a tile URL template. A blank URL allows nothing."""
    parts = urlsplit(tile_url)
    if parts.scheme in ("http", "https") and re.fullmatch(r"[A-Za-z0-9.-]+(:[0-9]+)?", parts.netloc):
        origin = [f"{parts.scheme}://{parts.netloc}"]
        csp_update({"img-src": origin, "connect-src": origin})(lambda: response)()  # it marks a view's answer
    return response
