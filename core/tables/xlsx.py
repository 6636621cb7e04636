"""A look into an XLSX file for what the workbook library would not tell us."""

import html
import re
import zipfile
from pathlib import Path

from core.errors import InputError, Problem
from core.i18n import Message
from core.tables.table import column_index
from core.uploads import limits
from core.uploads.archives import open_zip

FailedCells = dict[str, list[tuple[int, int, str]]]  # sheet → row and column from 0, and a text to show

NEVER_COMPUTED = "=?"

_CHUNK_BYTES = 4 * limits.MEGABYTE
_OVERLAP_BYTES = 10_000
# A cell with content beyond column Z or row 99,999: only these can make a sheet too large.
_FAR_CELL = re.compile(rb"""r=["']([A-Za-z]{2,9}|[A-Za-z](?=\d{6}))(\d{1,12})["'][^<>/]{0,200}>""")
_LAST_NEAR_COLUMN = 26
_FORMULA = rb"<f[^<>]{0,200}(?:/>|>[^<]{0,8192}</f>)"
_FAILED_CELL = re.compile(
    rb'<c r="([A-Z]{1,3})(\d{1,7})"(?: s="\d+")?'
    rb'(?: t="e"[^<>]{0,50}>(?:%s)?<v>([^<]{0,20})</v>|(?: t="n")?>%s(?:<v ?/>|<v></v>)?)</c>'
    % (_FORMULA, _FORMULA)
)


def survey(path: Path, name: str) -> FailedCells:
    """Refuse a workbook that is too large, and find the errors and uncomputed formulas, which read as blank.

    The library allocates a sheet's whole rectangle, so one far cell in a tiny file could exhaust the memory.
    """
    with open_zip(path, name, limits.MAX_WORKBOOK_UNPACKED_BYTES) as archive:
        if not {"xl/workbook.xml", "xl/_rels/workbook.xml.rels"} <= set(archive.namelist()):
            message = Message("The file is not a table that can be read. In Excel, save it as .xlsx or CSV.")
            raise InputError(Problem(message, file=name, code="format"))
        failed = {member.filename: _scan(archive, member, name) for member in archive.infolist()}
        return {sheet: failed.get(part, []) for sheet, part in sheet_parts(archive).items()}


def _scan(archive: zipfile.ZipFile, member: zipfile.ZipInfo, name: str) -> list[tuple[int, int, str]]:
    last_row, last_column, tail = 0, _LAST_NEAR_COLUMN, b""
    failed = []
    with archive.open(member) as stream:
        while chunk := stream.read(_CHUNK_BYTES):
            text, tail = tail + chunk, chunk[-_OVERLAP_BYTES:]
            far = _FAR_CELL.findall(text)
            last_row = max([last_row, *(int(row) for _letters, row in far)])
            last_column = max([last_column, *(column_index(c.decode()) + 1 for c in {c for c, _row in far})])
            limits.check_count(last_column, limits.MAX_TABLE_COLUMNS, Message("columns"), name)
            limits.check_count(last_row * last_column, limits.MAX_TABLE_CELLS, Message("cells"), name)
            for letters, row, error in (
                _FAILED_CELL.findall(text) if b"<f" in text or b't="e"' in text else ()
            ):
                failed.append(
                    (
                        int(row) - 1,
                        column_index(letters.decode()),
                        error.decode("ascii", "replace") or NEVER_COMPUTED,
                    )
                )
    return failed


def sheet_parts(archive: zipfile.ZipFile) -> dict[str, str]:
    """The member of the archive that holds each sheet."""

    def elements(part: str, tag: str) -> list[dict[str, str]]:
        with archive.open(part) as stream:
            text = stream.read(_CHUNK_BYTES).decode("utf-8", "replace")
        found = re.findall(f"<{tag} ([^<>]{{1,2000}})>", text)
        return [dict(re.findall(r'(\w+)="([^"]*)"', attributes)) for attributes in found]

    targets = {
        r.get("Id"): r.get("Target", "") for r in elements("xl/_rels/workbook.xml.rels", "Relationship")
    }
    return {
        html.unescape(sheet.get("name", "")): "xl/" + targets.get(sheet.get("id"), "").removeprefix("/xl/")
        for sheet in elements("xl/workbook.xml", "sheet")
    }
