"""Opening a list file of any format as one table."""

import re
from collections import Counter
from dataclasses import dataclass, field, replace
from pathlib import Path

import numpy as np

from buildings.readers.headings import meanings_of
from buildings.readers.options import ListOptions
from buildings.readers.plateau_package import is_citygml
from buildings.readers.reading import Detected, Skipped
from core.errors import InputError, Problem
from core.geofiles.layer import Layer
from core.geofiles.vectors import layer_names, read_layers, vector_format
from core.i18n import Message
from core.japanese import fold
from core.tables.headers import Header, find_header, header_at
from core.tables.hidden import Hidden, hidden_in
from core.tables.sheets import Sheet, read_sheets
from core.tables.table import SourceTable, column_index
from core.uploads import limits
from core.uploads.archives import is_zip

_DECIMAL_COMMA = re.compile(r"\s*-?\d+,(\d{1,2}|\d{4,})\s*m?\s*")
_ROWS_SAMPLED = 500


@dataclass
class Source:
    table: SourceTable
    detected: Detected
    layer: Layer | None = None
    decimal_comma: bool = False
    skipped: list[Skipped] = field(default_factory=list)
    problems: list[Problem] = field(default_factory=list)
    remarks: list[Message] = field(default_factory=list)
    warnings: list[Message] = field(default_factory=list)
    titles: list[str] = field(default_factory=list)  # the rows above the header
    hidden: Hidden = field(default_factory=Hidden)  # of what is in the table


def open_source(path: Path, options: ListOptions, name: str) -> Source:
    try:
        if is_citygml(path, name):
            return _open_plateau(path, name)
        layers = layer_names(path, name) if is_zip(path) or vector_format(path) else []
        if layers or vector_format(path):
            return _open_layer(path, options, name, layers)
        return _open_sheet(path, options, name)
    except OSError as error:
        message = Message("The file cannot be opened: %(cause)s", cause=error.strerror or str(error))
        raise InputError(Problem(message, file=name)) from None


def _chosen(wanted: str, names: list[str], file: str) -> str:
    for name in names:
        if wanted == name or (wanted not in names and fold(wanted) == fold(name)):
            return name
    message = Message(
        "There is no sheet or layer “%(wanted)s”. There are: %(known)s", wanted=wanted, known=", ".join(names)
    )
    raise InputError(Problem(message, file=file, field="sheet", code="sheet"))


def _others_unread(read: str, others: list[str]) -> list[Message]:
    message = Message(
        "Only “%(read)s” was read. The file also holds: %(others)s", read=read, others=", ".join(others)
    )
    return [message] if others else []


def _open_layer(path: Path, options: ListOptions, name: str, names: list[str]) -> Source:
    only = _chosen(options.sheet, names, name) if options.sheet else next(iter(names), "")
    layer, *more = read_layers(
        path, name, only=only, encoding=options.encoding, max_features=limits.MAX_LIST_ROWS
    )
    detected = Detected("layer", layer.encoding, sheet="" if only == name else only, sheets=names)
    others = [other for other in names if other != only and not options.sheet] + [
        other.name for other in more
    ]
    return _of_layer(layer, detected, _others_unread(only, others))


def _open_plateau(path: Path, name: str) -> Source:
    from buildings.readers.plateau_layers import plateau_as_layer  # other formats need no lxml

    layer, remarks = plateau_as_layer(path, name)
    return _of_layer(layer, Detected("layer", layer.encoding, source="plateau"), remarks)


def _of_layer(layer: Layer, detected: Detected, remarks: list[Message]) -> Source:
    table = SourceTable.from_arrow(layer.attributes, len(layer.shapes))
    bare = replace(layer, attributes=layer.attributes.select([]))  # the table has a copy of them
    return Source(table, detected, bare, remarks=remarks)


def _recognises(heading: str) -> bool:
    return bool(meanings_of(heading))


def _open_sheet(path: Path, options: ListOptions, name: str) -> Source:
    sheets = read_sheets(path, name, options.encoding)
    names = [sheet.name for sheet in sheets]
    if options.sheet and any(names):
        wanted = _chosen(options.sheet, names, name)
        sheets = [sheet for sheet in sheets if sheet.name == wanted]
    found = [(sheet, _header(sheet, options)) for sheet in sheets]
    found = [(s, header) for s, header in found if any(map(any, s.rows[header.first_data_row - 1 :]))]
    if not found:
        raise InputError(
            Problem(Message("The file holds no buildings: no rows follow the headings."), file=name)
        )
    sheet, header = max(
        found,
        key=lambda pair: (
            not pair[0].hidden,
            not re.search("例|見本|説明", pair[0].name),
            pair[1].recognised,
        ),
    )
    detected = Detected(
        "text" if sheet.separator else "workbook",
        sheet.encoding,
        sheet.separator,
        sheet.name,
        names if any(names) else [],
        header.row,
    )
    source = _rows_under(header, sheet, detected, name)
    others = [other.name for other, its in found if other is not sheet and its.recognised > 1]
    source.remarks += _others_unread(sheet.name, others)
    source.titles = [" ".join(row)[:500] for row in sheet.rows[: max(header.row - 1, 0)][-_ROWS_SAMPLED:]]
    if sheet.hidden:
        message = Message(
            "The sheet “%(sheet)s” is hidden in Excel, and was read. Check that it is not an old copy.",
            sheet=sheet.name,
        )
        source.warnings.append(message)
    if detected.format == "workbook":
        _heed_hidden(source, hidden_in(path, name, sheet.name), options.skip_hidden)
    return source


def _heed_hidden(source: Source, hidden: Hidden, skip: bool) -> None:
    table = source.table
    is_hidden = np.isin(table.rows, list(hidden.rows))
    columns = [column for column in table.columns if column_index(column.letters) in hidden.columns]
    if not (is_hidden.any() or columns):
        return
    source.detected.offers.append("skip_hidden")
    if not skip:
        source.hidden = hidden
        return
    reason = Message("It is hidden or filtered out in Excel.")
    for position in np.flatnonzero(is_hidden).tolist():
        words = " ".join(filter(None, (column.text(position) for column in table.columns[:4])))
        source.skipped.append(Skipped(int(table.rows[position]), reason, words[:60].replace("\0", "")))
    if columns:
        headings = ", ".join(column.heading for column in columns)[:600]
        source.remarks.append(Message("Hidden columns that were left out: %(headings)s", headings=headings))
    shown = [column for column in table.columns if column not in columns]
    source.table = SourceTable(shown, table.rows).take(np.flatnonzero(~is_hidden))


def _header(sheet: Sheet, options: ListOptions) -> Header:
    if options.header_row is not None:
        return header_at(sheet.rows, options.header_row, _recognises)
    wanted = {
        fold(heading) for heading in options.columns.values() if len(heading) > 2 or not heading.isascii()
    }
    return find_header(sheet.rows, lambda heading: _recognises(heading) or fold(heading) in wanted)


def _rows_under(header: Header, sheet: Sheet, detected: Detected, name: str) -> Source:
    start = header.first_data_row
    numbered = [
        (number, row) for number, row in enumerate(sheet.rows[start - 1 :], start) if "".join(row).strip()
    ]
    widths = Counter(len(row) for _number, row in numbered)
    limits.check_count(len(numbered), limits.MAX_LIST_ROWS, Message("rows"), name)
    limits.check_count(max(widths, default=0), limits.MAX_TABLE_COLUMNS, Message("columns"), name)
    limits.check_count(max(widths, default=0) * len(numbered), limits.MAX_TABLE_CELLS, Message("cells"), name)
    usual = max(widths, key=lambda width: (widths[width], width == len(header.headings)), default=0)
    # A separator inside a value, as in 2,054, moves every later value into the wrong column.
    widest = len(header.headings) if header.row else usual
    if not sheet.separator:
        usual, widest = 0, max(widths, default=0)
    trailing_separator = usual > widest and not any(
        "".join(row[widest:]).strip() for _n, row in numbered if len(row) == usual
    )
    widest = usual if trailing_separator else widest
    too_many = Message(
        "It has more cells than there are headings. Put quotes around a value that holds a comma."
    )
    skipped = [Skipped(number, too_many, " ".join(row)[:60]) for number, row in numbered if len(row) > widest]
    too_few = Message(
        "The row has fewer cells than the others. Check that no value has moved or been cut off."
    )
    problems = [
        Problem(too_few, file=name, row=number, code="short_row")
        for number, row in numbered
        if 1 < len(row) < min(usual, widest)
    ]
    kept = [pair for pair in numbered if len(pair[1]) <= widest] if skipped else numbered
    table = SourceTable.from_rows(
        header.headings, [row for _number, row in kept], [number for number, _row in kept]
    )
    decimal_comma = sheet.separator in (";", "\t") and any(
        _is_decimal_comma(column.heading, column.sample(_ROWS_SAMPLED)) for column in table.columns
    )
    return Source(table, detected, None, decimal_comma, skipped, problems)


def _is_decimal_comma(heading: str, texts: list[str]) -> bool:
    """Only measures count: in a column of floors, 3,4 is a list."""
    is_measure = any(re.search("_m$|itude$|^[xy]$", meaning.role) for meaning in meanings_of(heading))
    return is_measure and any(map(_DECIMAL_COMMA.fullmatch, texts)) and not any("." in text for text in texts)
