"""CSV and its relatives."""

import csv
import io
import re
from collections import Counter
from itertools import islice

from core.errors import InputError, Problem
from core.i18n import Message
from core.uploads import limits

_SEPARATORS = ("\t", ",", ";", "|", "，")
_DECLARATION = re.compile(r'"?sep=([\t,;|])"?\r?\n', re.IGNORECASE)  # Excel obeys this line, and hides it
_SAMPLE_CHARACTERS = 60_000
_SAMPLE_ROWS = 100
_SPARE_ROWS = 100  # titles and headings


def split_rows(text: str, file: str) -> tuple[list[list[str]], str]:
    """The rows, blank ones included, and the separator."""
    if declared := _DECLARATION.match(text):
        separator, text = declared[1], text[declared.end() :]
    else:
        separator = detect_separator(text[:_SAMPLE_CHARACTERS])
    limits.check_count(text.count(separator), limits.MAX_TABLE_CELLS, Message("cells"), file)
    reader = csv.reader(
        io.StringIO(text, newline=""), delimiter=separator, skipinitialspace=True, strict=True
    )
    rows: list[list[str]] = []
    try:
        for row in islice(reader, limits.MAX_LIST_ROWS + _SPARE_ROWS + 1):
            rows.append(row)
    except csv.Error:
        message = Message("A quotation mark is not closed or is out of place, or a cell is far too long.")
        raise InputError(Problem(message, file=file, row=len(rows) + 1)) from None
    limits.check_count(len(rows) - _SPARE_ROWS, limits.MAX_LIST_ROWS, Message("rows"), file)
    return rows, separator


def detect_separator(sample: str) -> str:
    """The one that splits most rows into the same, greatest number of cells."""

    def regularity(separator: str) -> float:
        rows = islice(csv.reader(io.StringIO(sample, newline=""), delimiter=separator), _SAMPLE_ROWS)
        widths = Counter(len(row) for row in rows if len(row) > 1)
        return max((count * width**0.5 for width, count in widths.items()), default=0.0)

    best = max(_SEPARATORS, key=regularity)
    return best if regularity(best) else ","
