"""What a person typed into a cell, as the value of its column."""

import re
from functools import cache
from typing import Any

from assessments.workbook.layout import Column
from core.errors import InputError
from core.i18n import Message, gettext, in_language
from core.japanese.numbers import parse_flag, parse_number
from core.japanese.text import UnreadableError, fold, normalise

LANGUAGES = ("ja", "en")
_COUNTERS = {
    "storey": ("階", "f"),
    "storeys": ("階",),
    "basement_storeys": ("階",),
    "count": ("本", "個", "基", "台"),
}
_DASHES = re.compile("[-ー]*")
_QUOTED_LENGTH = 40


@cache
def spellings(text: str) -> frozenset[str]:
    """A noted text in each language, folded. A file may be filled in one language and sent in the other."""
    found = set()
    for language in LANGUAGES:
        with in_language(language):
            found.add(fold(gettext(text)))
    return frozenset(found)


def is_empty(text: str) -> bool:
    """Only nothing, or a dash. A word such as 不明 must not turn into a default."""
    return bool(_DASHES.fullmatch(fold(text)))


def quoted(text: str) -> str:
    return text if len(text) <= _QUOTED_LENGTH else f"{text[:_QUOTED_LENGTH]}…"


def value_of(column: Column, text: str) -> Any:
    """Raises InputError if the text does not clearly state a value. Ranges are the document's business."""
    if column.spec.kind == "text":
        return text.replace("\r\n", "\n").strip()
    try:
        value = _number(column, text) if column.is_number else _option(column, text)
    except UnreadableError:
        value = None
    if value is None:
        raise InputError(_unreadable(column, quoted(text.strip())))
    return value


def _number(column: Column, text: str) -> float | None:
    units = (normalise(column.spec.unit), *_COUNTERS.get(column.key, ()))
    value = parse_number(text, dict.fromkeys(units, 1.0))
    return int(value) if value is not None and value.is_integer() and abs(value) < 1e15 else value


def _option(column: Column, text: str) -> str | bool | None:
    if column.spec.kind == "flag":
        return parse_flag(text)
    choices = column.spec.choices.items()
    return next((code for code, label in choices if fold(text) in {code, *spellings(label)}), None)


def _unreadable(column: Column, text: str) -> Message:
    if not column.is_number:
        options = " / ".join(column.options.values())
        return Message("“%(text)s” is not one of the choices: %(options)s.", text=text, options=options)
    if column.spec.unit:
        return Message("“%(text)s” is not a number in %(unit)s.", text=text, unit=column.spec.unit)
    return Message("“%(text)s” is not a number.", text=text)
