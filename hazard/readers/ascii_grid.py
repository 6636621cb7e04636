"""ESRI ASCII grids. GDAL's reader takes a damaged value for 0, which would be dry; this one refuses it."""

from __future__ import annotations

import re
from collections.abc import Iterator
from typing import TextIO

import numpy as np

from core.arrays import Floats
from core.i18n import Message
from core.tables.encoding import detect_encoding
from hazard.layers.grid import BLOCK_SIDE, Grid, GridLayer
from hazard.layers.quantities import Quantity
from hazard.readers import limits
from hazard.readers.aux_xml import BandNotes, raster_notes
from hazard.readers.placing import understood
from hazard.readers.raster import Window, band_readers, raster_grid, raster_layer
from hazard.readers.source import Source

_ENTRY = re.compile(
    r"\s*(ncols|nrows|[xy]ll(?:corner|center)|cellsize|d[xy]|nodata_value)\s+(\S+)", re.IGNORECASE
)
_HEAD_CHARACTERS = 4096
_CHARACTERS_AT_A_TIME = 1 << 20


def has_header(head: bytes) -> bool:
    return bool(_ENTRY.match(head.decode(detect_encoding(head), "replace")))


def read(source: Source) -> GridLayer:
    source.detected.format = "ascii"
    notes = raster_notes(source)
    with source.path.open("rb") as raw:
        codec = detect_encoding(raw.read(_HEAD_CHARACTERS))
    with source.path.open(encoding=codec, errors="replace") as stream:
        text, header = stream.read(_HEAD_CHARACTERS), {}
        try:
            while entry := _ENTRY.match(text):
                header[entry[1].lower()], text = float(entry[2]), text[entry.end() :]
            grid = _grid(header, understood(notes.crs) or source.beside(".prj"), source)
        except (KeyError, ValueError, OverflowError):
            message = Message(
                "The grid's header needs numbers for ncols, nrows, xllcorner, yllcorner and cellsize."
            )
            raise source.refusal(message) from None
        quantity = Quantity(source.options.quantity or Quantity.DEPTH)
        no_data = header.get("nodata_value", np.nan)
        band = notes.band(0).over(BandNotes(header.get("nodata_value")))
        windows = (
            Window(0, row, {quantity: band.applied_to(np.where(values == no_data, np.nan, values))})
            for row, values in _strips(_numbers(stream, text, source), grid, source)
        )
        return raster_layer(grid, band_readers({quantity: band}, source), windows, source)


def _grid(header: dict[str, float], declared: str, source: Source) -> Grid:
    columns, rows = int(header["ncols"]), int(header["nrows"])
    dx, dy = (header[name] if name in header else header["cellsize"] for name in ("dx", "dy"))
    left = header["xllcorner"] if "xllcorner" in header else header["xllcenter"] - dx / 2
    low = header["yllcorner"] if "yllcorner" in header else header["yllcenter"] - dy / 2
    if min(dx, dy) <= 0:
        raise ValueError(dx, dy)
    return raster_grid((left, low + rows * dy), (dx, -dy), (columns, rows), declared, source)


def _numbers(stream: TextIO, pending: str, source: Source) -> Iterator[Floats]:
    """Lines may wrap anywhere, so only the order of the values counts."""
    while True:
        more = stream.read(_CHARACTERS_AT_A_TIME)
        text = pending + more
        words = text.replace("\x1a", " ").split()
        pending = words.pop() if more and words and not text[-1].isspace() else ""
        if len(pending) > limits.MAX_LINE_BYTES:
            raise source.damaged()
        try:
            yield np.array(words, dtype=np.float64)
        except ValueError as error:
            word = str(error).rpartition(": ")[2].strip("'\"")[:40]
            raise source.refusal(
                Message("The grid holds “%(text)s”, which is not a number.", text=word)
            ) from None
        if not more:
            return


def _strips(numbers: Iterator[Floats], grid: Grid, source: Source) -> Iterator[tuple[int, Floats]]:
    held, row, count = np.empty(0), 0, 0
    for values in numbers:
        held, count = np.concatenate([held, values]), count + len(values)
        ready = len(held) // grid.columns
        ready = grid.rows - row if row + ready >= grid.rows else ready - ready % BLOCK_SIDE
        if ready:
            yield row, held[: ready * grid.columns].reshape(ready, grid.columns)
        row += ready
        held = held[ready * grid.columns :] if row < grid.rows else held[:0]
    if count != grid.columns * grid.rows:
        message = Message(
            "The header promises %(expected)s values, but the file holds %(count)s. It may be cut short.",
            expected=grid.columns * grid.rows,
            count=count,
        )
        raise source.refusal(message)
