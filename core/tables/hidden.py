"""The rows and columns of a sheet that Excel does not show: hidden, folded away or filtered out."""

import io
import re
from dataclasses import dataclass, field
from pathlib import Path

from core.errors import InputError, Problem
from core.i18n import Message
from core.tables.xlsx import sheet_parts
from core.uploads import limits
from core.uploads.archives import is_zip, open_zip

_CHUNK_BYTES = 4 * limits.MEGABYTE
_OVERLAP_BYTES = 2000
_UNSEEN = re.compile(rb"""hidden=["'](?:1|true)["']|(?:ht|width)=["']0(?:\.0*)?["']""")
_ROW_OR_COLUMN = re.compile(rb"<(?:\w+:)?(row|col)\s([^<>]{1,1000})>")
_NUMBER = re.compile(rb"""\b(r|min|max)=["'](\d{1,7})["']""")


@dataclass
class Hidden:
    rows: set[int] = field(default_factory=set)  # from 1, as Excel shows them
    columns: set[int] = field(default_factory=set)  # from 0


def hidden_in(path: Path, name: str, sheet: str) -> Hidden:
    """For a workbook that has already been read, and so is known to be sound and within the limits."""
    if is_zip(path):
        return _in_xlsx(path, name, sheet)
    try:
        return _in_xls(path, sheet)
    except Exception:  # the library has no one error for damaged formats
        message = Message("The file is damaged or cut short. Save or download it again.")
        raise InputError(Problem(message, file=name)) from None


def _in_xlsx(path: Path, name: str, sheet: str) -> Hidden:
    hidden, tail = Hidden(), b""
    with open_zip(path, name, limits.MAX_WORKBOOK_UNPACKED_BYTES) as archive:
        part = sheet_parts(archive).get(sheet, "")
        if part not in archive.namelist():
            return hidden
        with archive.open(part) as stream:
            while chunk := stream.read(_CHUNK_BYTES):
                text, tail = tail + chunk, chunk[-_OVERLAP_BYTES:]
                for tag, attributes in _ROW_OR_COLUMN.findall(text):
                    if _UNSEEN.search(attributes):
                        _add(hidden, tag, {key: int(number) for key, number in _NUMBER.findall(attributes)})
    return hidden


def _add(hidden: Hidden, tag: bytes, numbers: dict[bytes, int]) -> None:
    if tag == b"col":
        last = min(numbers.get(b"max", 0), limits.MAX_TABLE_COLUMNS)
        hidden.columns.update(range(numbers.get(b"min", 1) - 1, last))
    elif b"r" in numbers:
        hidden.rows.add(numbers[b"r"])


def _in_xls(path: Path, sheet: str) -> Hidden:
    import xlrd

    contents = path.read_bytes()
    with xlrd.open_workbook(
        file_contents=contents, formatting_info=True, on_demand=True, ragged_rows=True, logfile=io.StringIO()
    ) as book:
        found = book.sheet_by_name(sheet)
        return Hidden(
            {index + 1 for index, row in found.rowinfo_map.items() if row.hidden},
            {index for index, column in found.colinfo_map.items() if column.hidden or not column.width},
        )
