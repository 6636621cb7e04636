"""The blocks of a calculation as HTML. A page has hundreds, which templates are too slow for."""

from functools import cache
from html import escape

from django.utils.safestring import SafeString, mark_safe

from core.charts.svg import render_svg
from core.charts.tables import chart_table, numeric_columns
from core.display.document import Block, Chart, Note, Step, Table
from core.i18n import gettext as _
from core.i18n import translatable

_OUTCOMES = {
    True: ("success", translatable("Met", "check")),
    False: ("error", translatable("Not met", "check")),
}


def render_block(block: Block) -> SafeString:
    """Every text is escaped. A chart has its figures in a table behind it."""
    match block:
        case Chart():
            return mark_safe(_chart(block))
        case Table():
            return mark_safe(_table(block))
        case Step():
            return mark_safe(_step(block))
        case Note():
            return mark_safe(_note(block))


def _element(tag: str, text: object, attributes: str = "") -> str:
    """Nothing, without a text."""
    return f"<{tag}{attributes}>{escape(str(text))}</{tag}>" if text else ""


def _note(note: Note) -> str:
    tone = "" if note.tone == "plain" else f' class="notice {escape(note.tone)}"'
    return f"<p{tone}>{'<br>'.join(escape(str(note.text)).splitlines())}</p>"


def _step(step: Step) -> str:
    outcome = ""
    if step.passes is not None:
        tone, label = _OUTCOMES[step.passes]
        outcome = _element("span", _(label), f' class="tag {tone}"')
    return (
        f'<div class="step"><div>{escape(str(step.label))}{_element("small", step.source)}</div>\n'
        f'<div class="formula">{_element("span", step.symbols)} {_element("span", step.numbers)} '
        f"<span>{_element('strong', step.result)} {outcome}</span></div></div>\n"
    )


def _table(table: Table) -> str:
    classes = [' class="number"' if is_numeric else "" for is_numeric in numeric_columns(table)]
    headings = "".join(
        _element("th", text, f' scope="col"{css}') or "<td></td>"
        for text, css in zip(table.headings, classes, strict=False)
    )
    head = f"<thead><tr>{headings}</tr></thead>" if headings else ""
    escaped = cache(escape)  # the figures of a chart repeat their labels
    rows = [
        "".join([f"<td{css}>{escaped(str(text))}</td>" for css, text in zip(classes, row, strict=False)])
        for row in table.rows
    ]
    body = "".join([f"<tr>{cells}</tr>" for cells in rows])
    caption = _element("caption", table.title)
    return f'<div class="table-wrap"><table>{caption}\n{head}\n<tbody>{body}</tbody></table></div>\n'


def _chart(chart: Chart) -> str:
    summary = _element("summary", _("Show the figures as a table"))
    return (
        f'<figure class="chart">{_element("figcaption", chart.title)}\n'
        f'<div class="table-wrap">{render_svg(chart)}</div>\n'
        f"<details>{summary}{_table(chart_table(chart))}</details></figure>\n"
    )
