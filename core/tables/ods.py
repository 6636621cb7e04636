"""LibreOffice's own format. The workbook library tells neither its errors nor its merged cells."""

from collections.abc import Iterator
from itertools import product
from pathlib import Path
from xml.etree import ElementTree

from core.tables.worksheet import NEVER_COMPUTED, WorkbookLimits, Worksheet
from core.uploads.archives import is_zip, open_zip

_OFFICE, _TABLE, _TEXT = (
    f"{{urn:oasis:names:tc:opendocument:xmlns:{name}:1.0}}" for name in ("office", "table", "text")
)
_CALC_TYPE = "{urn:org:documentfoundation:names:experimental:calc:xmlns:calcext:1.0}value-type"


def is_ods(path: Path, name: str, most: WorkbookLimits) -> bool:
    if not is_zip(path):
        return False
    with open_zip(path, name, most.unpacked_bytes) as archive:
        return "content.xml" in archive.namelist()


def worksheets(path: Path, name: str, most: WorkbookLimits) -> Iterator[Worksheet]:
    with open_zip(path, name, most.unpacked_bytes) as archive:
        content = ElementTree.fromstring(archive.read("content.xml"))
    for table in content.iter(f"{_TABLE}table"):
        sheet, top, last_column = Worksheet(table.get(f"{_TABLE}name", "")), 0, 0
        for row in table.iter(f"{_TABLE}table-row"):
            height, left = _count(row, "rows-repeated"), 0
            for cell in row:
                width, value, failure = _count(cell, "columns-repeated"), _value(cell), _failure(cell)
                if (value or failure) and cell.tag == f"{_TABLE}table-cell":
                    last_column = max(last_column, left + width)
                    most.check_sheet(top + height, last_column, name)
                    places = list(product(range(top, top + height), range(left, left + width)))
                    if failure:
                        sheet.failed += [(*place, failure) for place in places]
                    else:
                        _put(sheet, places, value)
                    if cell.get(f"{_OFFICE}value-type") in ("date", "time"):
                        sheet.dates += places
                down, across = _count(cell, "rows-spanned"), _count(cell, "columns-spanned")
                if down * across > 1:
                    sheet.merges.append((range(top, top + down), range(left, left + across)))
                left += width
            top += height
        yield sheet


def _put(sheet: Worksheet, places: list[tuple[int, int]], value: str) -> None:
    """Places come in reading order within each row, so a row only ever grows at its end."""
    for row, column in places:
        sheet.rows += [[] for _ in range(row + 1 - len(sheet.rows))]
        sheet.rows[row] += [*[""] * (column - len(sheet.rows[row])), value]


def _count(element: ElementTree.Element, what: str) -> int:
    return int(element.get(f"{_TABLE}number-{what}", 1))


def _shown(cell: ElementTree.Element) -> str:
    return "\n".join(map(_text, cell.findall(f"{_TEXT}p")))


def _value(cell: ElementTree.Element) -> str:
    stated = (cell.get(f"{_OFFICE}{kind}value") for kind in ("", "boolean-", "date-", "time-"))
    return next(filter(None, stated), "") or _shown(cell)


def _failure(cell: ElementTree.Element) -> str:
    if cell.get(_CALC_TYPE) == "error":
        return _shown(cell) or "#ERROR"
    has_result = cell.get(f"{_OFFICE}value-type") is not None or cell.find(f"{_TEXT}p") is not None
    return NEVER_COMPUTED if cell.get(f"{_TABLE}formula") and not has_result else ""


def _text(element: ElementTree.Element) -> str:
    spaces = " " * min(int(element.get(f"{_TEXT}c", 1)), 100)
    own = {f"{_TEXT}s": spaces, f"{_TEXT}tab": "\t", f"{_TEXT}line-break": "\n"}.get(element.tag)
    return (own or element.text or "") + "".join(_text(child) + (child.tail or "") for child in element)
