"""Cell centres in a table. Text is read in blocks: by Arrow if all is plain numbers, else row by row."""

from __future__ import annotations

import codecs
import csv
import io
import math
import re
from collections.abc import Iterator, Sequence
from contextlib import suppress
from functools import lru_cache
from itertools import chain
from typing import BinaryIO

import numpy as np

from core.arrays import Floats, Ints
from core.i18n import Message
from core.japanese import UnreadableError, is_blank, parse_degrees, parse_depth_class, parse_number
from core.tables.encoding import codec_named, detect_encoding, undecodable
from core.uploads import limits as core_limits
from hazard.layers.confirmations import Confirmation
from hazard.layers.hazard_map import Layer
from hazard.layers.options import MAIN_QUANTITIES
from hazard.layers.quantities import Bands, Quantity
from hazard.readers import limits
from hazard.readers.cells import Centres, layer_of_centres
from hazard.readers.headings import find_columns, known_headings, stated_axis_order
from hazard.readers.source import Source
from hazard.readers.values import joined_bands, value_readers

_BLOCK_BYTES = 4 * core_limits.MEGABYTE
_HEAD_ROWS = 60
_SHOWN_ROWS = 5
_SPARE_ROOM = 1.25  # later rows may be shorter than the first
_SEPARATORS = (",", "\t", ";", "|", "，", " ")
_TOTAL = re.compile("計|最大|最小|平均|件数|total|sum|max|min|mean|average|count", re.IGNORECASE)
_LETTER = re.compile(r"[^\W\d]")
_DECIMAL_COMMA = re.compile(r"(?<=\d),(?=\d)")

Rows = Sequence[Sequence[str]]


class _Table:
    """Collects the rows under a header."""

    def __init__(self, head: Rows, source: Source, expected_rows: int = 0) -> None:
        self.source = source
        self.headings, self.first_row = _header(head, source)
        shown = head[self.first_row :][:_SHOWN_ROWS]
        source.detected.first_rows = [[cell[:40] for cell in row[: len(self.headings)]] for row in shown]
        self.columns = find_columns(self.headings, source, with_position=True)
        held = {Quantity(role): place for role, place in self.columns.items() if role not in ("x", "y")}
        readers = value_readers(source, {quantity: self.headings[place] for quantity, place in held.items()})
        self.readers = {held[quantity]: reader for quantity, reader in readers.items()}
        room = min(expected_rows, limits.MAX_CELL_ROWS)  # takes no memory until it is filled
        self.x, self.y, self.rows = np.empty(room), np.empty(room), np.empty(room, dtype=np.int32)
        self.count = 0
        self.bands: list[Bands] = []
        self.first_position: tuple[int, str] | None = None  # of those read as text: its row, and as written

    def add_numbers(self, columns: dict[int, Floats], rows: Ints) -> None:
        bands: Bands = {}
        for place, reader in self.readers.items():
            bands |= reader.numbers(columns[place], rows)
        self._add(Centres(columns[self.columns["x"]], columns[self.columns["y"]], rows, bands))

    def add_texts(self, numbered: Sequence[tuple[int, Sequence[str]]]) -> None:
        width = len(self.headings)
        for row, cells in numbered:
            # A stray separator, as in 1,234.5, would shift a value into the wrong column.
            if any(cell.strip() for cell in cells[width:]) and not math.isnan(
                _coordinate(cells[self.columns["x"]])
            ):
                raise self.source.refusal(
                    Message("This row has more values than the header has columns."), row=row
                )
        texts = {
            place: [cells[place].removeprefix("'") if place < len(cells) else "" for _, cells in numbered]
            for place in self.columns.values()
        }
        x, y = (np.array([_coordinate(text) for text in texts[self.columns[role]]]) for role in ("x", "y"))
        located = np.isfinite(x) & np.isfinite(y)
        rows = np.array([row for row, _ in numbered], dtype=np.int64)
        bands: Bands = {}
        for place, reader in self.readers.items():  # a total or a note is not a depth
            bands |= reader.texts(
                [text if known else "" for text, known in zip(texts[place], located, strict=True)], rows
            )
        if any(self._is_a_wet_cell(numbered[place][1]) for place in np.flatnonzero(~located).tolist()):
            self.source.leave_unconfirmed(Confirmation.COMPLETE)
        has_text = np.array([any(cell.strip() for cell in cells) for _, cells in numbered], dtype=bool)
        if self.first_position is None and has_text.any():
            first = int(has_text.argmax())
            written = ", ".join(texts[self.columns[role]][first][:30] for role in ("x", "y"))
            self.first_position = int(rows[first]), written.replace("\x00", "")
        self._add(Centres(x, y, rows, bands).take(has_text))

    def _is_a_wet_cell(self, cells: Sequence[str]) -> bool:
        """As against a total, a note or a repeated header, which have no position either."""
        if any(map(_TOTAL.search, cells)):
            return False
        for role in self.columns.keys() & MAIN_QUANTITIES:
            with suppress(UnreadableError, IndexError):
                if max(parse_depth_class(cells[self.columns[role]]) or (0,)) > 0:
                    return True
        return False

    def _add(self, part: Centres) -> None:
        added = slice(self.count, self.count + len(part.rows))
        self.count = added.stop
        core_limits.check_count(self.count, limits.MAX_CELL_ROWS, Message("rows"), self.source.name)
        if self.count > len(self.rows):
            self._fit_to_count()
        self.x[added], self.y[added], self.rows[added] = part.x, part.y, part.rows
        self.bands.append(part.bands)

    def _fit_to_count(self) -> None:
        for whole in (self.x, self.y, self.rows):
            whole.resize(self.count, refcheck=False)  # in place: joining parts would double the memory

    def layer(self) -> Layer:
        self._fit_to_count()
        if not self.count:
            raise self.source.refusal(Message("The file has a header, but no rows under it."))
        if self.first_position and (np.isnan(self.x) | np.isnan(self.y)).all():
            row, text = self.first_position
            message = Message(
                "No position can be read, such as “%(text)s”. Write plain numbers, or choose other columns.",
                text=text,
            )
            raise self.source.refusal(message, "columns", row)
        for reader in self.readers.values():
            reader.finish()
        centres = Centres(self.x, self.y, self.rows, joined_bands(self.bands))
        self.bands.clear()
        return layer_of_centres(
            centres, self.source, usual_order=stated_axis_order(self.headings[self.columns["x"]])
        )


@lru_cache(maxsize=20_000)
def _coordinate(text: str) -> float:
    for parse in (float, parse_number, parse_degrees):
        try:
            value = parse(text)
        except (UnreadableError, ValueError):
            continue
        return math.nan if value is None else value
    return math.nan


def _is_data(cells: Sequence[str]) -> bool:
    return sum(math.isfinite(_coordinate(cell)) for cell in cells[:50]) >= 2


def _header(head: Rows, source: Source) -> tuple[list[str], int]:
    """The headings, and the place of the first row under them. Without a header, the columns' numbers."""
    scores = [
        0 if _is_data(row) else known_headings(row[: core_limits.MAX_TABLE_COLUMNS], source) for row in head
    ]
    first_data = next((place for place, row in enumerate(head) if _is_data(row)), len(head))
    if max(scores, default=0) >= 2:
        place = scores.index(max(scores))
    elif above := [
        place for place in range(first_data) if sum(not is_blank(cell) for cell in head[place]) >= 2
    ]:
        place = above[-1] if first_data < len(head) else above[0]
    elif first_data < len(head):
        return [str(number + 1) for number in range(len(head[first_data]))], first_data
    else:
        raise _not_a_map(source)
    core_limits.check_count(len(head[place]), core_limits.MAX_TABLE_COLUMNS, Message("columns"), source.name)
    headings = [" ".join(cell.split()) for cell in head[place]]
    below = head[place + 1] if place + 1 < len(head) else []
    has_number = any(math.isfinite(_coordinate(cell)) for cell in below)
    if any(below) and not has_number and place + 2 == first_data and len(below) == len(headings):
        return [  # a second row, often of units
            f"{top} {lower.strip()}".strip() for top, lower in zip(headings, below, strict=True)
        ], first_data
    return headings, place + 1


def _not_a_map(source: Source) -> Exception:
    message = Message(
        "The file is not a hazard map in a known format: cell CSV or Excel, GeoTIFF, ESRI ASCII, "
        "GeoJSON, GeoPackage or zipped Shapefile."
    )
    return source.refusal(message, "format")


def read_workbook(source: Source) -> Layer:
    from core.tables.sheets import read_sheets

    source.detected.format = "table"
    sheets = {sheet.name: sheet.rows for sheet in read_sheets(source.path, source.name)}
    if not sheets:
        raise source.refusal(Message("The file is empty."))
    with_data = [name for name, rows in sheets.items() if any(map(_is_data, rows[:_HEAD_ROWS]))]
    rows = sheets[source.chosen_sheet(with_data or list(sheets))]
    table = _Table(rows[:_HEAD_ROWS], source)
    table.add_texts(list(enumerate(rows, 1))[table.first_row :])
    return table.layer()


def read_text(source: Source) -> Layer:
    source.detected.format = "table"
    with source.path.open("rb") as stream:
        start = stream.read(1 << 18)
        codec = codec_named(source.options.encoding) if source.options.encoding else detect_encoding(start)
        source.detected.encoding = codec
        stream.seek(0)
        blocks = _blocks(stream, codec, source)
        block, codec = next(blocks, b""), "utf-8" if _is_recoded(codec) or codec == "utf-8-sig" else codec
        block = block.removeprefix(codecs.BOM_UTF8)
        lines = block.split(b"\n", _HEAD_ROWS)[:_HEAD_ROWS]
        head = b"\n".join(lines).decode(codec, "replace")
        if "\x00" in head or head.lstrip().startswith(("<", "%PDF")):
            raise _not_a_map(source)
        separator = max(_SEPARATORS, key=lambda mark: _fitness(_parse(head, mark, 1, source), source))
        numbered = _parse(head, separator, 1, source)
        size_bytes = source.path.stat().st_size
        expected_rows = int(_SPARE_ROOM * _line_count(block) * size_bytes / max(len(block), 1))
        table = _Table([cells for _, cells in numbered], source, expected_rows)
        row = numbered[table.first_row][0] if table.first_row < len(numbered) else len(lines) + 1
        for part in chain(block.split(b"\n", row - 1)[row - 1 :], blocks):
            count = _line_count(part)
            if not _add_plain_numbers(table, part, separator, row, count):
                table.add_texts(_parse(part.decode(codec, "replace"), separator, row, source))
            row += count
            source.progress(stream.tell() / size_bytes)
    return table.layer()


def _line_count(block: bytes) -> int:
    return int(np.count_nonzero(np.frombuffer(block, np.uint8) == ord("\n")))  # quicker than bytes.count


def _is_recoded(codec: str) -> bool:
    """In the others, a separator or a line break is never part of another character."""
    return codec.startswith(("utf-16", "utf-32", "iso2022"))


def _blocks(stream: BinaryIO, codec: str, source: Source) -> Iterator[bytes]:
    """Whole rows, each ending in a line feed."""
    decoder = codecs.getincrementaldecoder(codec)() if _is_recoded(codec) else None
    pending = b""
    while data := stream.read(_BLOCK_BYTES):
        try:
            block = pending + (decoder.decode(data).encode() if decoder else data)
        except UnicodeError:
            raise source.refusal(undecodable(codec), "encoding") from None
        if b"\n" not in block[:-1] and b"\r" in block[:-2]:
            block = block.replace(b"\r", b"\n")
        end = block.rfind(b"\n") + 1
        if b'"' in block and block.count(b'"', 0, end) % 2 and end - block.rfind(b'"', 0, end) < 10_000:
            end = block.rfind(b"\n", 0, block.rfind(b'"', 0, end)) + 1  # within a quoted cell
        block, pending = block[:end], block[end:]
        if len(pending) > limits.MAX_LINE_BYTES:
            raise _not_a_map(source)
        if len(data) < _BLOCK_BYTES and pending:
            block, pending = block + pending + b"\n", b""
        if block:
            yield block
    if pending:
        yield pending + b"\n"


def _parse(text: str, separator: str, first_row: int, source: Source) -> list[tuple[int, Sequence[str]]]:
    """Each row's cells, with the line that it starts on."""
    if separator == ";":
        text = _DECIMAL_COMMA.sub(".", text)
    if separator == " ":
        return [(row, line.split()) for row, line in enumerate(text.split("\n"), first_row)]
    reader = csv.reader(
        io.StringIO(text.replace("\r", ""), newline=""), delimiter=separator, skipinitialspace=True
    )
    numbered: list[tuple[int, Sequence[str]]] = []
    row = first_row
    try:
        for cells in reader:
            if reader.line_num + first_row - row > 1 and any(map(_holds_rows, cells)):
                raise csv.Error
            numbered.append((row, cells))
            row = first_row + reader.line_num
    except csv.Error:
        raise source.refusal(Message("A quotation mark in this row is never closed."), row=row) from None
    return numbered


def _holds_rows(cell: str) -> bool:
    return bool(re.search(r"\n[-\d.]+[,;\t|][-\d.]+", cell))


def _fitness(numbered: list[tuple[int, Sequence[str]]], source: Source) -> tuple[int, int]:
    """Of a separator."""
    rows = [cells[:50] for _, cells in numbered]
    # Under a wrong separator no row looks like data, but a heading has a letter.
    worded = (row for row in rows if any(map(_LETTER.search, row)) and not _is_data(row))
    headings = max((known_headings(row, source) for row in worded), default=0)
    return min(headings, 3), sum(map(_is_data, rows))


def _add_plain_numbers(table: _Table, block: bytes, separator: str, first_row: int, count: int) -> bool:
    import pyarrow as pa
    from pyarrow import csv as arrow

    if not separator.isascii() or not count:
        return False
    if separator == " ":
        block = b"\n".join(b" ".join(line.split()) for line in block.split(b"\n"))
    wanted = [str(place) for place in set(table.columns.values())]
    try:
        read = arrow.read_csv(
            pa.py_buffer(block),
            arrow.ReadOptions(column_names=[str(place) for place in range(len(table.headings))]),
            arrow.ParseOptions(delimiter=separator),
            arrow.ConvertOptions(
                include_columns=wanted,
                column_types=dict.fromkeys(wanted, pa.float64()),
                null_values=["", "-"],
            ),
        )
    except pa.ArrowInvalid:
        return False
    columns = {int(name): read[name].to_numpy() for name in wanted}
    if read.num_rows != count or any(np.isnan(columns[table.columns[role]]).any() for role in ("x", "y")):
        return False  # blank rows, or rows to report by their number
    if any(np.isinf(columns[place]).any() for place in table.readers):
        return False  # Arrow takes “inf” for a number
    table.add_numbers(columns, np.arange(first_row, first_row + count))
    return True
