"""A grid's blocks, packed into tiles for storage."""

from __future__ import annotations

import zlib
from collections.abc import Iterable, Iterator, Sequence

import numpy as np

from core.arrays import Floats, Ints, Objects
from hazard.layers.grid import BLOCK_BITS, BLOCK_CELLS, Grid, GridLayer, block_key, block_position
from hazard.layers.spans import expand

_TILE_BITS = 8
_KEY, _VALUE = np.dtype("<i8"), np.dtype("<i2")
_QUICK_COMPRESSION = 3


def packed(layer: GridLayer) -> Iterator[tuple[int, bytes]]:
    """Each tile's key and content: its blocks' keys, then each band's values for those blocks."""
    column, row = block_position(layer.keys)
    tile = block_key(column >> (_TILE_BITS - BLOCK_BITS), row >> (_TILE_BITS - BLOCK_BITS))
    order = np.argsort(tile, kind="stable")
    for blocks in np.split(order, np.flatnonzero(np.diff(tile[order])) + 1):
        values = (
            band.reshape(-1, BLOCK_CELLS)[blocks].astype(_VALUE).tobytes() for band in layer.bands.values()
        )
        content = b"".join([layer.keys[blocks].astype(_KEY).tobytes(), *values])
        yield int(tile[blocks[0]]), zlib.compress(content, _QUICK_COMPRESSION)


def unpacked(grid: Grid, bands: Sequence[str], tiles: Iterable[bytes]) -> GridLayer:
    keys, values = [np.empty(0, _KEY)], [np.empty((len(bands), 0, BLOCK_CELLS), _VALUE)]
    for tile in tiles:
        content = zlib.decompress(tile)
        count = len(content) // (_KEY.itemsize + len(bands) * BLOCK_CELLS * _VALUE.itemsize)
        keys.append(np.frombuffer(content, _KEY, count))
        values.append(
            np.frombuffer(content, _VALUE, offset=count * _KEY.itemsize).reshape(len(bands), count, -1)
        )
    every_key, every_value = np.concatenate(keys), np.concatenate(values, axis=1)
    order = np.argsort(every_key)
    return GridLayer(
        grid, every_key[order], {name: every_value[place, order].ravel() for place, name in enumerate(bands)}
    )


def outlines(grid: Grid, keys: Ints) -> Objects:
    column, row = block_position(keys)
    return grid.squares(column << _TILE_BITS, row << _TILE_BITS, 1 << _TILE_BITS)


def keys_under(grid: Grid, boxes: Floats) -> list[int]:
    """Of the tiles under boxes of longitude and latitude."""
    left, low, right, high = np.unique(grid.cell_boxes(boxes) >> _TILE_BITS, axis=1)
    box, row = expand(low, high)
    span, column = expand(left[box], right[box])
    keys: list[int] = np.unique(block_key(column, row[span])).tolist()
    return keys
