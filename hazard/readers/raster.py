"""What GeoTIFF and ESRI ASCII share: a rectangle of values, taken a window at a time."""

from __future__ import annotations

from collections.abc import Iterable, Mapping
from dataclasses import dataclass

import numpy as np

from core.arrays import Floats
from core.geofiles.axes import EAST_NORTH
from core.i18n import Message
from core.uploads import limits as core_limits
from hazard.layers.grid import BLOCK_CELLS, BLOCK_SIDE, Grid, GridLayer, block_key
from hazard.layers.quantities import BLANK, Quantity, Stored
from hazard.readers import limits
from hazard.readers.aux_xml import BandNotes, report_no_data
from hazard.readers.placing import frame_of
from hazard.readers.source import Source
from hazard.readers.values import ValueReader, joined_bands, value_readers

_PLACING_POINTS = 300  # along a side


@dataclass(frozen=True)
class Window:
    column: int  # both are multiples of BLOCK_SIDE
    row: int
    values: Mapping[Quantity, Floats]  # NaN is no data


def raster_grid(
    corner: tuple[float, float],
    step: tuple[float, float],
    size: tuple[int, int],
    declared: str | None,
    source: Source,
) -> Grid:
    columns, rows = size
    core_limits.check_count(max(size), limits.MAX_RASTER_SIDE, Message("cells along a side"), source.name)
    core_limits.check_count(columns * rows, limits.MAX_RASTER_CELLS, Message("cells"), source.name)
    if min(size) < 1 or not all(step) or not np.isfinite([*corner, *step]).all():
        raise source.damaged()
    x, y = np.meshgrid(
        *(
            start + np.linspace(0, count, _PLACING_POINTS) * d
            for start, d, count in zip(corner, step, size, strict=True)
        )
    )
    grid = Grid(frame_of(x.ravel(), y.ravel(), source, declared, EAST_NORTH), *corner, *step, columns, rows)
    if not all(0.05 < size_m < 10_000 for size_m in grid.cell_size_m):
        raise source.refusal(
            Message("The cell size is impossible. Check the coordinate system (CRS)."), "crs"
        )
    source.detected.records = columns * rows
    source.detected.grid_crs = source.detected.crs
    source.detected.cell_size_m = [round(size_m, 2) for size_m in grid.cell_size_m]
    return grid


def band_readers(
    bands: Mapping[Quantity, BandNotes], source: Source, holds_integers: bool = False
) -> dict[Quantity, ValueReader]:
    report_no_data(bands.values(), source)
    readers = value_readers(source, {quantity: band.heading for quantity, band in bands.items()})
    for quantity, reader in readers.items():
        reader.plausibility.shrinks |= bands[quantity].shrinks
        reader.plausibility.is_integer_raster = holds_integers and not reader.plausibility.shrinks
    return readers


def raster_layer(
    grid: Grid, readers: Mapping[Quantity, ValueReader], windows: Iterable[Window], source: Source
) -> GridLayer:
    keys, parts, held = [], [], 0
    for window in windows:
        blocks = {
            str(name): _blocks(band.reshape(values.shape))
            for quantity, values in window.values.items()
            for name, band in readers[quantity].numbers(values.ravel()).items()
        }
        used = np.any([(band != BLANK).any(axis=2) for band in blocks.values()], axis=0)
        block_row, block_column = np.nonzero(used)
        keys.append(
            block_key(block_column + window.column // BLOCK_SIDE, block_row + window.row // BLOCK_SIDE)
        )
        parts.append({name: band[used] for name, band in blocks.items()})
        held += len(block_row) * BLOCK_CELLS
        core_limits.check_count(held, core_limits.MAX_HAZARD_CELLS, Message("cells"), source.name)
        source.progress(window.row / grid.rows)
    for reader in readers.values():
        reader.finish()
    every_key, bands = np.concatenate(keys), joined_bands(parts)
    parts.clear()
    order = np.argsort(every_key)
    return GridLayer(grid, every_key[order], {name: band[order].ravel() for name, band in bands.items()})


def _blocks(values: Stored) -> Stored:
    """Indexed by the block's row, its column, and the place within it."""
    padded = np.pad(values, [(0, -length % BLOCK_SIDE) for length in values.shape], constant_values=BLANK)
    rows, columns = (length // BLOCK_SIDE for length in padded.shape)
    return padded.reshape(rows, BLOCK_SIDE, columns, BLOCK_SIDE).swapaxes(1, 2).reshape(rows, columns, -1)
