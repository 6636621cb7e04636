"""A list of cell centres with their values, as a layer."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass, replace
from typing import Any

import numpy as np
import shapely
from numpy.polynomial import polynomial
from numpy.typing import NDArray

from core import limits as core_limits
from core.arrays import Bools, Floats, Ints
from core.geofiles.crs import within
from core.i18n import Message
from hazard import limits
from hazard.frames import Frame, bounds_of
from hazard.geometry import extent_of, out_of_frame
from hazard.grid import BLOCK_BITS, BLOCK_CELLS, Grid, GridLayer, block_key, place_in_block
from hazard.maps import Layer
from hazard.polygons import PolygonLayer
from hazard.quantities import BLANK, Bands, Quantity, Stored
from hazard.readers import coarse
from hazard.readers.lattice import TOLERANCE, Axis
from hazard.readers.mesh import Mesh, find_mesh, is_geographic
from hazard.readers.placing import crs_label, frame_of
from hazard.readers.source import Source

_POINTS_AT_A_TIME = 65_536
_POINTS_WORTH_A_CUBIC = 32_768
_ATTEMPTS = 5
_CUBIC_ERROR_M = 0.02
_ANY_PLANE = (-3e7, -3e7, 3e7, 3e7)
_LONELY_SHARE = 0.02

Projection = Callable[[Floats, Floats], tuple[Floats, Floats]]


@dataclass
class Centres:
    x: Floats
    y: Floats
    rows: NDArray[np.integer]  # in the file
    bands: Bands

    def take(self, chosen: Bools) -> Centres:
        bands = {name: band[chosen] for name, band in self.bands.items()}
        return Centres(self.x[chosen], self.y[chosen], self.rows[chosen], bands)


def layer_of_centres(
    centres: Centres, source: Source, declared: str | None = None, usual_order: str = ""
) -> Layer:
    centres = _located(centres, source)
    source.detected.records = len(centres.x)
    frame = frame_of(centres.x, centres.y, source, declared, usual_order)
    if is_geographic(frame):
        in_japan = within(centres.y, centres.x) if frame.swapped else within(centres.x, centres.y)
        centres = _without(centres, ~in_japan, source)
    around, ends = len(centres.x) // 2, [0, len(centres.x) - 1]
    for _attempt in range(_ATTEMPTS):
        mesh = find_mesh(centres.x, centres.y, frame, source.options.cell_size_m, around)
        if mesh.axes is None:
            if not ends:
                break
            around = ends.pop()  # the middle of the file may hold only its coarser cells
            continue
        column, row, stray = _cells_of(centres, _projection(centres, frame, mesh.frame), mesh.axes)
        if stray is None:
            return _described(
                _grid_layer(column, row, centres.bands, mesh.frame, mesh.axes, source), mesh, source
            )
        around = stray  # perhaps in a part with finer cells
    return _described(_loose_cells(centres, frame, mesh, int(centres.rows[around]), source), mesh, source)


def _located(centres: Centres, source: Source) -> Centres:
    has_position = within(centres.x, centres.y, _ANY_PLANE)
    if not has_position.any():
        raise source.refusal(Message("The file has no row with a position that can be read."), "columns")
    return _without(centres, ~has_position, source)


def _without(centres: Centres, lost: Bools, source: Source) -> Centres:
    if not lost.any():
        return centres
    message = Message(
        "Rows left out because they have no usable position: %(count)s, the first of them here.",
        count=int(lost.sum()),
    )
    source.warn(message, row=int(centres.rows[lost][0]))
    return centres.take(~lost)


def _projection(centres: Centres, frame: Frame, target: Frame) -> Projection:
    """Into the mesh's frame. For many points a fitted cubic is quicker, and finds the same cells."""

    def exact(x: Floats, y: Floats) -> tuple[Floats, Floats]:
        return (x, y) if frame == target else target.from_lonlat(*frame.to_lonlat(x, y))

    if frame == target or len(centres.x) < _POINTS_WORTH_A_CUBIC:
        return exact
    left, low, right, high = bounds_of(centres.x, centres.y)
    u, v = (
        axis.ravel() for axis in np.meshgrid(np.linspace(0, right - left, 12), np.linspace(0, high - low, 12))
    )
    known = np.column_stack(exact(u + left, v + low))
    terms = polynomial.polyvander2d(u, v, (3, 3))
    used = (np.add.outer(np.arange(4), np.arange(4)) <= 3).ravel()
    weights = np.zeros((16, 2))
    weights[used] = np.linalg.lstsq(terms[:, used], known)[0]
    if not np.abs(terms @ weights - known).max() < _CUBIC_ERROR_M:
        return exact
    east, north = weights.T.reshape(2, 4, 4)
    return lambda x, y: (_cubic(x - left, y - low, east), _cubic(x - left, y - low, north))


def _cubic(u: Floats, v: Floats, c: Floats) -> Floats:
    in_u = ((c[3, 0] * u + c[2, 1] * v + c[2, 0]) * u + (c[1, 2] * v + c[1, 1]) * v + c[1, 0]) * u
    return np.asarray(in_u + ((c[0, 3] * v + c[0, 2]) * v + c[0, 1]) * v + c[0, 0])


def _cells_of(
    centres: Centres, project: Projection, axes: tuple[Axis, Axis]
) -> tuple[Ints, Ints, int | None]:
    """Each point's column and row; or the first point that is at no cell's centre."""
    cells = np.empty((2, len(centres.x)), dtype=np.int32)
    for start in range(0, len(centres.x), _POINTS_AT_A_TIME):
        part = slice(start, start + _POINTS_AT_A_TIME)
        for axis, values, out in zip(axes, project(centres.x[part], centres.y[part]), cells, strict=True):
            place = axis.place(values)
            nearest = np.rint(place)
            if (off := ~(np.abs(place - nearest) <= 1.25 * TOLERANCE)).any():
                return cells[0], cells[1], start + int(off.argmax())
            out[part] = nearest
    return cells[0], cells[1], None


def _grid_layer(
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
    parts = [slice(start, start + _POINTS_AT_A_TIME) for start in range(0, len(row), _POINTS_AT_A_TIME)]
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
    sides = coarse.sides_of(listed, column, row) if len(row) < count else np.ones(count, dtype=np.int64)
    wide = sides > 1
    if (specks := int((~wide).sum())) >= 20 and specks / count > _LONELY_SHARE:
        message = Message(
            "About %(percent)s%% of the cells touch no other. If the file mixes cell sizes, import "
            "each size as a map of its own.",
            percent=round(100 * specks / count),
        )
        source.warn(message, "cell_size_m")
    return _widened(layer, column[wide], row[wide], sides[wide], source) if wide.any() else layer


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


def _loose_cells(centres: Centres, frame: Frame, mesh: Mesh, row: int, source: Source) -> PolygonLayer:
    """Squares of a stated size, for centres on no common grid."""
    if not (source.options.cell_size_m or mesh.is_assumed):
        message = Message(
            "The positions are not the centres of a regular mesh, or have too few decimals. Give the "
            "cell size in metres: the largest, if the file mixes sizes."
        )
        raise source.refusal(message, "cell_size_m", row if mesh.axes else None)
    core_limits.check_count(len(centres.x), limits.MAX_LOOSE_CELLS, Message("cells"), source.name)
    x, y = mesh.frame.from_lonlat(*frame.to_lonlat(centres.x, centres.y))
    half = mesh.cell_m / 2
    squares = out_of_frame(shapely.box(x - half, y - half, x + half, y + half), mesh.frame)
    extent = extent_of(squares)
    if extent is None or not shapely.is_valid(squares).all():
        raise source.refusal(Message("The file has no row with a position that can be read."), "crs")
    return PolygonLayer(squares, centres.bands, extent)


def _described(layer: Layer, mesh: Mesh, source: Source) -> Layer:
    source.detected.grid_crs = crs_label(mesh.frame.crs)
    sizes_m = layer.grid.cell_size_m if isinstance(layer, GridLayer) else (mesh.cell_m, mesh.cell_m)
    source.detected.cell_size_m = [round(size_m, 2) for size_m in sizes_m]
    if mesh.is_assumed:
        source.warn(
            Message("No two cells touch, so their size cannot be seen. It was taken as 10 m."), "cell_size_m"
        )
    elif (
        mesh.cell_m > 60 or (mesh.cell_m > 15 and source.detected.records < 10)
    ) and not source.options.cell_size_m:
        source.warn(
            Message(
                "The cells were taken to be %(metres)s m wide, which is unusually coarse.",
                metres=round(mesh.cell_m),
            ),
            "cell_size_m",
        )
    return layer
