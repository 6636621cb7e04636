"""Cells that are known by column and row, as a grid layer: repeated cells merged, coarse ones widened."""

from __future__ import annotations

from dataclasses import replace
from typing import Any

import numpy as np
from numpy.typing import NDArray

from core.arrays import Ints
from core.i18n import Message
from core.uploads import limits as core_limits
from hazard.layers.confirmations import Confirmation
from hazard.layers.frames import Frame
from hazard.layers.grid import BLOCK_BITS, BLOCK_CELLS, Grid, GridLayer, block_key, place_in_block
from hazard.layers.options import MAIN_QUANTITIES
from hazard.layers.quantities import BLANK, POSSIBLE_SIDE, Bands, Quantity, Stored
from hazard.readers import coarse, limits
from hazard.readers.lattice import Axis
from hazard.readers.source import Source

_CELLS_AT_A_TIME = 65_536
_LONELY_SHARE = 0.02


def grid_layer(
    column: Ints, row: Ints, values: Bands, frame: Frame, axes: tuple[Axis, Axis], source: Source
) -> GridLayer:
    (across, up), left, low = axes, int(column.min()), int(row.min())
    column -= left
    row -= low
    x0, y0 = across.centre + (left - 0.5) * across.step, up.centre + (low - 0.5) * up.step
    grid = Grid(frame, x0, y0, float(across.step), float(up.step), int(column.max()) + 1, int(row.max()) + 1)
    layer, listed = _in_blocks(grid, column, row, values, source)
    name = next(iter(values))
    if repeated := int(
        np.count_nonzero(values[name] != BLANK) - np.count_nonzero(layer.bands[name] != BLANK)
    ):
        source.warn(
            Message(
                "Rows that repeat another row's cell: %(count)s. Each cell keeps its greatest value.",
                count=repeated,
            )
        )
    return _with_coarse_cells(layer, listed, source)


def _in_blocks(
    grid: Grid, column: Ints, row: Ints, values: Bands, source: Source
) -> tuple[GridLayer, GridLayer]:
    """The values, and which cells were listed at all."""
    parts = [slice(start, start + _CELLS_AT_A_TIME) for start in range(0, len(row), _CELLS_AT_A_TIME)]
    keys = _distinct(np.concatenate([_distinct(_runs_by_block(column[p], row[p])[0]) for p in parts]))
    core_limits.check_count(
        len(keys) * BLOCK_CELLS, core_limits.MAX_HAZARD_CELLS, Message("cells"), source.name
    )
    bands = {name: np.full(len(keys) * BLOCK_CELLS, BLANK, dtype=np.int16) for name in values}
    listed: NDArray[Any] = np.zeros(len(keys) * BLOCK_CELLS, dtype=bool)
    for part in parts:
        run_keys, lengths = _runs_by_block(column[part], row[part])
        cells = np.repeat(np.searchsorted(keys, run_keys) * BLOCK_CELLS, lengths)
        cells += place_in_block(column[part], row[part])
        listed[cells] = True
        for name, band in bands.items():
            _keep_worst(band, cells, values[name][part], name)
    return GridLayer(grid, keys, bands), GridLayer(grid, keys, {coarse.LISTED: listed})


def _runs_by_block(column: Ints, row: Ints) -> tuple[Ints, Ints]:
    """The block and the length of each run of cells. A file mostly lists neighbours, so the runs are few."""
    across, up = column >> BLOCK_BITS, row >> BLOCK_BITS
    starts = np.flatnonzero(np.concatenate([[True], (across[1:] != across[:-1]) | (up[1:] != up[:-1])]))
    return block_key(across[starts], up[starts].astype(np.int64)), np.diff(starts, append=len(row))


def _distinct(keys: Ints) -> Ints:
    ordered = np.sort(keys)
    return ordered[np.diff(ordered, prepend=-1) > 0]


def _keep_worst(band: Stored, cells: Ints, values: Stored, name: str) -> None:
    if name == Quantity.ARRIVAL:  # read as unsigned, a blank is later than any time
        np.minimum.at(band.view(np.uint16), cells, values.view(np.uint16))
    else:
        np.maximum.at(band, cells, values)


def _with_coarse_cells(layer: GridLayer, listed: GridLayer, source: Source) -> GridLayer:
    """A file that mixes cell sizes is read at its finest, and each coarse cell as the fine ones under it."""
    column, row = coarse.lonely_cells(listed)
    count = np.count_nonzero(listed.bands[coarse.LISTED])
    sides, settled = np.ones(len(row), dtype=np.int64), np.zeros(len(row), dtype=bool)
    if len(row) < count:
        sides, settled = coarse.sides_of(listed, column, row)
    wide = sides > 1
    if (specks := int((~wide).sum())) >= 20 and specks / count > _LONELY_SHARE:
        message = Message(
            "About %(percent)s%% of the cells touch no other. If the file mixes cell sizes, import "
            "each size as a map of its own.",
            percent=round(100 * specks / count),
        )
        source.warn(message, "cell_size_m")
        source.leave_unconfirmed(Confirmation.COMPLETE)
    possible = np.ones_like(sides)
    if len(row) < count:
        possible[~settled] = coarse.sides_in_chains(listed, column[~settled], row[~settled])
    doubtful = ~settled & (sides < sides.max(initial=1))
    fitting = coarse.widest_fitting(listed, column[doubtful], row[doubtful], np.unique(sides[wide]))
    possible[doubtful] = np.maximum(possible[doubtful], fitting)
    wider = possible > sides
    _mark_possible_sides(layer, column[wider], row[wider], possible[wider], source)
    return _widened(layer, column[wide], row[wide], sides[wide], source) if wide.any() else layer


def _mark_possible_sides(layer: GridLayer, column: Ints, row: Ints, sides: Ints, source: Source) -> None:
    """A lone cell may have any of the file's sizes, so the blanks around a wet one may be wet."""
    _, cells = layer.cells_at(column, row)
    wet = np.zeros(len(cells), dtype=bool)
    for name in layer.bands.keys() & MAIN_QUANTITIES:
        wet |= layer.bands[name][cells] > 0
    if not wet.any():
        return
    layer.bands[POSSIBLE_SIDE] = np.full(len(layer.keys) * BLOCK_CELLS, BLANK, dtype=np.int16)
    layer.bands[POSSIBLE_SIDE][cells[wet]] = sides[wet]
    message = Message(
        "Wet cells that stand alone, and may be up to %(metres)s m wide: %(count)s. "
        "The blanks around them are never taken as dry.",
        metres=round(sides[wet].max() * min(layer.grid.cell_size_m)),
        count=int(wet.sum()),
    )
    source.warn(message)


def _widened(layer: GridLayer, column: Ints, row: Ints, sides: Ints, source: Source) -> GridLayer:
    grid, fine_m = layer.grid, min(layer.grid.cell_size_m)
    core_limits.check_count(int((sides**2).sum()), limits.MAX_CELL_ROWS, Message("cells"), source.name)
    message = Message(
        "The file mixes cell sizes. Beside its cells of %(fine)s m, "
        "%(count)s were read as %(coarse)s m wide.",
        fine=round(fine_m),
        count=len(sides),
        coarse=", ".join(str(round(side * fine_m)) for side in np.unique(sides)),
    )
    source.warn(message)
    owner, *covered = coarse.fine_cells(column, row, sides)
    own = np.flatnonzero(np.logical_or.reduce([band != BLANK for band in layer.bands.values()]))
    cells = np.concatenate([own, layer.cells_at(column, row)[1][owner]])
    column, row = (np.concatenate(pair) for pair in zip(layer.position_of(own), covered, strict=True))
    left, low = min(int(column.min()), 0), min(int(row.min()), 0)
    grown = replace(
        grid,
        x0=grid.x0 + left * grid.dx,
        y0=grid.y0 + low * grid.dy,
        columns=max(int(column.max()) + 1, grid.columns) - left,
        rows=max(int(row.max()) + 1, grid.rows) - low,
    )
    values = {name: band[cells] for name, band in layer.bands.items()}
    return _in_blocks(grown, column - left, row - low, values, source)[0]
