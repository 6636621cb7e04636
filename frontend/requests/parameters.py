"""What many pages read from a request: ticked ids, and the page of a list."""

from collections.abc import Iterable
from typing import Any

from django.core.paginator import Page, Paginator
from django.http import HttpRequest

ROWS_A_PAGE = 50
_MOST_DIGITS = 17  # so that an id fits a bigint


def is_id(text: str) -> bool:
    return text.isascii() and text.isdigit() and len(text) <= _MOST_DIGITS


def ids_in(texts: Iterable[str]) -> list[int]:
    """Anything that is no id is left out."""
    return [int(text) for text in texts if is_id(text)]


def page_of(request: HttpRequest, rows: Any, size: int = ROWS_A_PAGE) -> Page:
    return Paginator(rows, size).get_page(request.GET.get("page"))
