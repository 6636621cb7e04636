"""Any table file as rows of text. The content decides the format, since a suffix often lies."""

from dataclasses import dataclass
from pathlib import Path

from core.errors import InputError, Problem
from core.i18n import Message
from core.tables.delimited import split_rows
from core.tables.encoding import decode
from core.tables.workbooks import is_old_workbook, read_workbook
from core.uploads import limits
from core.uploads.archives import is_zip

_STRAY_NULS = 5  # more, and the file is no text at all


@dataclass(frozen=True)
class Sheet:
    name: str  # empty for a text file
    rows: list[list[str]]  # rows[0] is row 1 as Excel shows it
    encoding: str = ""  # these two are empty for a workbook
    separator: str = ""
    hidden: bool = False


def read_sheets(path: Path, name: str, encoding: str = "") -> list[Sheet]:
    """The sheets of a CSV, TSV, XLSX or XLS file. `name` is the file's name for messages."""
    limits.check_size(path.stat().st_size, limits.MAX_TABLE_BYTES, name)
    if is_zip(path) or is_old_workbook(path):
        return [Sheet(title, rows, hidden=hidden) for title, rows, hidden in read_workbook(path, name)]
    data = path.read_bytes()
    if data.startswith((b"%PDF", b"\x89PNG", b"\xff\xd8\xff", b"\x1f\x8b", b"II*\0", b"MM\0*")):
        raise _not_a_table(name)
    text, codec = decode(data, name, encoding)
    text = text.rstrip("\0\x1a")  # the padding and end mark of old programs
    if 0 < text.count("\0") <= _STRAY_NULS:
        message = Message("The text holds a NUL character, so the file may be damaged. Save it again.")
        raise InputError(Problem(message, file=name, row=text.count("\n", 0, text.index("\0")) + 1))
    if "\0" in text or text.lstrip()[:14].lower().startswith(
        ("<?xml", "<html", "<!doctype", "<table", "<ogr")
    ):
        raise _not_a_table(name)
    rows, separator = split_rows(text, name)
    return [Sheet("", rows, codec, separator)]


def _not_a_table(name: str) -> InputError:
    message = Message("The file is not a table that can be read. In Excel, save it as .xlsx or CSV.")
    return InputError(Problem(message, file=name, code="format"))
