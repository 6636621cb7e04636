"""The blocks of a calculation, made ready for components/blocks.html.

A page has hundreds of cells and a template is slow at logic, so everything is decided and worded here.
"""

from collections.abc import Iterable
from typing import Any

from django.template.loader import render_to_string
from django.utils.safestring import SafeString, mark_safe

from core.charts.svg import render_svg
from core.charts.tables import chart_table, numeric_columns
from core.display.document import Block, Chart, Note, Step, Table


def render_blocks(blocks: Iterable[Block]) -> SafeString:
    return render_to_string("components/blocks.html", {"blocks": [_prepared(block) for block in blocks]})


def render_block(block: Block) -> SafeString:
    return render_blocks([block])


def _prepared(block: Block) -> dict[str, Any]:
    """Dictionaries, since a template tries a key before an attribute."""
    match block:
        case Step():
            return {"kind": "step", **vars(block)}
        case Note():
            return {"kind": "note", "tone": block.tone, "lines": str(block.text).splitlines()}
        case Table():
            is_number = numeric_columns(block)
            return {
                "kind": "table",
                "title": block.title,
                "headings": list(zip(block.headings, is_number, strict=False)),
                "rows": [list(zip(map(str, row), is_number, strict=False)) for row in block.rows],
            }
        case Chart():
            figures = chart_table(block)
            return {
                "kind": "chart",
                "title": block.title,
                "picture": mark_safe(render_svg(block)),  # which escapes its own texts
                "headings": figures.headings,
                "rows": figures.rows,
            }
