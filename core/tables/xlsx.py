"""A look into an XLSX file for what the workbook library would not tell us."""

import re
import zipfile
from collections.abc import Iterator
from pathlib import Path
from typing import Any

from lxml import etree

from core.errors import InputError, Problem
from core.i18n import Message
from core.tables.table import column_index
from core.tables.worksheet import NEVER_COMPUTED, FailedCell, WorkbookLimits, table_limits
from core.uploads import limits
from core.uploads.archives import open_zip

FailedCells = dict[str, list[FailedCell]]  # by the sheet's name

_CHUNK_BYTES = 4 * limits.MEGABYTE
_OVERLAP_BYTES = 10_000
# A cell with content beyond column Z or row 99,999: only these can make a sheet too large.
_FAR_CELL = re.compile(rb"""r=["']([A-Za-z]{2,9}|[A-Za-z](?=\d{6}))(\d{1,12})["'][^<>/]{0,200}>""")
_LAST_NEAR_COLUMN = 26
# A sheet with none of these has no failed cell, and each of its cells states its place. Most sheets have
# none, and so are spared the parsing. Searched for one by one, since a fixed start makes a search quick.
_REASONS_TO_PARSE = [
    re.compile(pattern)
    for pattern in (
        *(rb'"e"', rb"'e'"),  # an error
        *(rb"</f\b(?!><v>[^<])", rb"<f\b[^<>]*/>(?!<v>[^<])"),  # a formula that no value follows
        *(rb'<c(?! r=")[\s>/]', rb":c[\s>/]"),  # a cell that is not written as Excel writes it
    )
]
_FAILED_CELLS = etree.XPath(
    "*[@t='e' or *[local-name()='f'] and (not(@t) or @t='n') and not(*[local-name()='v']/text())]"
)


def survey(path: Path, name: str, most: WorkbookLimits | None = None) -> FailedCells:
    """Refuse a workbook that is too large, and find the errors and uncomputed formulas, which read as blank.

    The library allocates a sheet's whole rectangle, so one far cell in a tiny file could exhaust the memory.
    """
    most = most or table_limits()
    with open_zip(path, name, most.unpacked_bytes) as archive:
        if not {"xl/workbook.xml", "xl/_rels/workbook.xml.rels"} <= set(archive.namelist()):
            message = Message("The file is not a table that can be read. In Excel, save it as .xlsx or CSV.")
            raise InputError(Problem(message, file=name, code="format"))
        to_parse = {part for part in archive.namelist() if _skim(archive, part, name, most)}
        return {
            sheet: list(_failed_cells(archive, part, name, most)) if part in to_parse else []
            for sheet, part in sheet_parts(archive).items()
        }


def _skim(archive: zipfile.ZipFile, part: str, name: str, most: WorkbookLimits) -> bool:
    """Check the size, and say whether there is a reason to parse."""
    last_row, last_column, tail, must_parse = 0, _LAST_NEAR_COLUMN, b"", False
    with archive.open(part) as stream:
        while chunk := stream.read(_CHUNK_BYTES):
            text, tail = tail + chunk, chunk[-_OVERLAP_BYTES:]
            far = _FAR_CELL.findall(text)
            last_row = max([last_row, *(int(row) for _letters, row in far)])
            last_column = max([last_column, *(column_index(c.decode()) + 1 for c in {c for c, _row in far})])
            most.check_sheet(last_row, last_column, name)
            must_parse = must_parse or any(reason.search(text) for reason in _REASONS_TO_PARSE)
    return must_parse


def _failed_cells(
    archive: zipfile.ZipFile, part: str, name: str, most: WorkbookLimits
) -> Iterator[FailedCell]:
    row_number, last_column = 0, 0
    for row in _elements(archive, part, "row"):
        row_number = int(row.get("r", row_number + 1))
        last_filled = next((cell for cell in reversed(row) if len(cell)), None)
        if last_filled is None:
            continue
        row_index, column = _place(last_filled, row_number)
        last_column = max(last_column, column + 1)
        most.check_sheet(row_index + 1, last_column, name)
        for cell in _FAILED_CELLS(row):  # type: ignore[union-attr]
            yield *_place(cell, row_number), _error_in(cell)


def _error_in(cell: Any) -> str:
    return (cell.findtext("{*}v") or "")[:20] or NEVER_COMPUTED


def _place(cell: Any, row_number: int) -> tuple[int, int]:
    """Row and column from 0. A cell that states no place comes after the one before it."""
    steps = 0
    while cell is not None and not cell.get("r"):
        cell, steps = cell.getprevious(), steps + 1
    if cell is None:
        return row_number - 1, steps - 1
    letters = cell.get("r").rstrip("0123456789")
    return int(cell.get("r")[len(letters) :]) - 1, column_index(letters) + steps


def _elements(archive: zipfile.ZipFile, part: str, tag: str) -> Iterator[Any]:
    """Those of this name in any namespace. Each is forgotten once it has been seen."""
    with archive.open(part) as stream:
        for _event, element in etree.iterparse(
            stream, tag=f"{{*}}{tag}", resolve_entities=False, remove_comments=True, remove_pis=True
        ):
            yield element
            element.clear()
            while element.getprevious() is not None:
                del element.getparent()[0]


def sheet_parts(archive: zipfile.ZipFile) -> dict[str, str]:
    """The member of the archive that holds each sheet."""
    members = {member.lower(): member for member in archive.namelist()}
    parts = {}
    for link in _elements(archive, "xl/_rels/workbook.xml.rels", "Relationship"):
        target = link.get("Target", "").lower().removeprefix("/").removeprefix("xl/")
        if member := members.get(f"xl/{target}"):
            parts[link.get("Id")] = member
    return {
        sheet.get("name", ""): parts[link]
        for sheet in _elements(archive, "xl/workbook.xml", "sheet")
        for attribute, link in sheet.items()
        if attribute.endswith("}id") and link in parts
    }
