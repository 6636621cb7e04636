"""A stored document as tables, labelled from its own field definitions."""

from collections.abc import Iterator, Mapping, Sequence
from typing import Any

from assessments.cases.base import Document, FieldSpec, fields_of
from assessments.methods.catalogue import METHODS
from core.display.document import Section, Table
from core.i18n import gettext as _

_NESTED = ("block", "rows", "pairs")
_MOST_COLUMNS = 9  # a wider table does not fit A4, so its rows become columns
_TURNED_COLUMNS = 5


def input_section(document: Mapping[str, Any]) -> Section:
    tables = block_tables("", METHODS[document["method"]].model, document)
    if document["method"] == "refined_primary":
        return Section(_("Inputs of the refined primary judgement"), tables)
    return Section(_("Inputs of the secondary judgement"), tables)


def block_tables(title: str, model: type[Document], values: Mapping[str, Any]) -> list[Table]:
    return list(_block(title, model, values))


def _is_given(value: Any) -> bool:
    return value is not None and value not in ("", [], {})


def _shown(field: FieldSpec, value: Any) -> str:
    if not _is_given(value):
        return "—"
    if isinstance(value, list):
        return " / ".join(_shown(field, each) for each in value)
    if isinstance(value, bool):
        return _("Yes") if value else _("No")
    if isinstance(value, int | float):
        return f"{value:,.8g}"
    return _(field.choices[value]) if value in field.choices else str(value)


def _block(title: str, model: type[Document], values: Mapping[str, Any]) -> Iterator[Table]:
    given = [field for field in fields_of(model).values() if _is_given(values.get(field.name))]
    plain = [field for field in given if field.kind not in _NESTED]
    rows = [(field.heading, _shown(field, values[field.name])) for field in plain]
    if rows and title:
        yield Table(title, (_("Item"), _("Value")), rows)
    elif rows:
        sources = [_("The city") if field.from_city else _("The engineer") for field in plain]
        sourced = [(*row, source) for row, source in zip(rows, sources, strict=True)]
        yield Table("", (_("Item"), _("Value"), _("Given by")), sourced)
    for field in given:
        inner = f"{title} › {field.label}" if title else field.label
        if field.kind == "pairs":
            pairs = [[_shown(field, number) for number in pair] for pair in values[field.name]]
            yield Table(inner, field.unit.split(", "), pairs)
        elif field.model and field.kind == "block":
            yield from _block(inner, field.model, values[field.name])
        elif field.model:
            yield from _rows(inner, field.model, values[field.name])


def _rows(title: str, model: type[Document], rows: Sequence[Mapping[str, Any]]) -> Iterator[Table]:
    fields = fields_of(model).values()
    if any(field.kind in _NESTED for field in fields):
        for number, row in enumerate(rows, 1):
            yield from _block(f"{title} {row.get('name', number)}", model, row)
        return
    used = [f for f in fields if any(_is_given(row.get(f.name)) and row[f.name] is not False for row in rows)]
    cells = [[str(number), *(_shown(f, row.get(f.name)) for f in used)] for number, row in enumerate(rows, 1)]
    headings = ("#", *(field.heading for field in used))
    if len(headings) <= _MOST_COLUMNS:
        yield Table(title, headings, cells)
        return
    for start in range(0, len(cells), _TURNED_COLUMNS):
        turned = list(zip(headings, *cells[start : start + _TURNED_COLUMNS], strict=True))
        yield Table(title, turned[0], turned[1:])
