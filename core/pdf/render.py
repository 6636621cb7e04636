"""Turns sections into PDF/A. Text reaches typst as JSON, so nothing that a user wrote is read as markup."""

import json
from collections.abc import Mapping, Sequence
from dataclasses import asdict
from datetime import date
from pathlib import Path
from typing import Any, Final

import typst

from core.charts.axes import text_width
from core.charts.svg import render_svg
from core.charts.tables import numeric_columns
from core.display.dates import show_date
from core.display.document import Block, Chart, Note, Section, Step, Table
from core.i18n import active_language, gettext, translatable
from core.pdf.fonts import pdf_fonts, printable

TEMPLATE = Path(__file__).with_name("document.typ")
PDF_STANDARD: Final = "a-2b"
OUTCOMES = {True: translatable("Met", "check"), False: translatable("Not met", "check"), None: ""}
NARROWEST_COLUMN_EM, WIDEST_COLUMN_EM = 3, 30
SHORT_TABLE_ROWS, SHORT_CELL = 8, 80  # a table within both stays on one page


def render_pdf(
    title: str,
    meta: Sequence[tuple[str, str]],
    sections: Sequence[Section],
    *,
    subtitle: str = "",
    issued_on: date | None = None,
    footer: str = "",
    signature_labels: Sequence[str] = (),
    compact: bool = False,
) -> bytes:
    """An A4 document in the active language.

    `meta` is a table of labels and values under the title, and each of `signature_labels` gets a blank box.
    `compact` sets smaller type and leaves the sections unnumbered, for a summary of one page.
    """
    document = {
        "language": active_language(),
        "title": title,
        "subtitle": subtitle,
        "date": show_date(issued_on) if issued_on else "",
        "footer": footer,
        "meta": meta,
        "signatures": signature_labels,
        "compact": compact,
        "sections": [
            {"title": s.title, "own_page": s.own_page, "blocks": [_block(block) for block in s.blocks]}
            for s in sections
        ],
    }
    return typst.compile(
        TEMPLATE.read_bytes(),
        font_paths=pdf_fonts(),
        sys_inputs={"document": json.dumps(_as_text(document), ensure_ascii=False)},
        pdf_standards=[PDF_STANDARD],
    )


def _block(block: Block) -> dict[str, Any]:
    match block:
        case Step():
            return {"kind": "step", **asdict(block), "outcome": gettext(OUTCOMES[block.passes])}
        case Note():
            return {"kind": "note", **asdict(block)}
        case Chart():
            return {"kind": "chart", "title": block.title, "svg": render_svg(block)}
        case Table():
            return _table(block)


def _table(table: Table) -> dict[str, Any]:
    numeric = numeric_columns(table)
    headings, *rows = (
        [*map(str, row), *[""] * (len(numeric) - len(row))] for row in (table.headings, *table.rows)
    )
    widths = [max(text_width(cell, 1) for cell in column) for column in zip(headings, *rows, strict=True)]
    return {
        "kind": "table",
        "title": table.title,
        "headings": headings if table.headings else [],
        "rows": rows,
        "numeric": numeric,
        "long": len(rows) > SHORT_TABLE_ROWS
        or any(len(cell) > SHORT_CELL or "\n" in cell for row in rows for cell in row),
        "widths": [float(width) for width in table.widths]
        or [min(max(width, NARROWEST_COLUMN_EM), WIDEST_COLUMN_EM) + 2.0 for width in widths],
    }


def _as_text(value: Any) -> Any:
    """Keep the structure, and make every text in it, lazy translations too, a printable string."""
    if isinstance(value, Mapping):
        return {key: _as_text(inner) for key, inner in value.items()}
    if isinstance(value, list | tuple):
        return [_as_text(inner) for inner in value]
    return value if value is None or isinstance(value, bool | float) else printable(str(value))
