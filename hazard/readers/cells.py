"""A list of cell centres with their values, as a layer."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np
import shapely
from numpy.polynomial import polynomial
from numpy.typing import NDArray

from core.arrays import Bools, Floats, Ints
from core.geofiles.crs import within
from core.i18n import Message
from core.uploads import limits as core_limits
from hazard.layers.confirmations import Confirmation
from hazard.layers.frames import Frame, bounds_of
from hazard.layers.geometry import extent_of, out_of_frame
from hazard.layers.grid import GridLayer
from hazard.layers.hazard_map import Layer
from hazard.layers.options import MAIN_QUANTITIES
from hazard.layers.polygons import PolygonLayer
from hazard.layers.quantities import Bands
from hazard.readers import limits
from hazard.readers.gridding import grid_layer
from hazard.readers.lattice import TOLERANCE, Axis
from hazard.readers.mesh import Mesh, find_mesh, is_geographic
from hazard.readers.placing import crs_label, frame_of
from hazard.readers.source import Source

_POINTS_AT_A_TIME = 65_536
_POINTS_WORTH_A_CUBIC = 32_768
_ATTEMPTS = 5
_CUBIC_ERROR_M = 0.02
_ANY_PLANE = (-3e7, -3e7, 3e7, 3e7)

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
                grid_layer(column, row, centres.bands, mesh.frame, mesh.axes, source), mesh, source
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
    note_lost(centres.bands, lost, source)
    return centres.take(~lost)


def note_lost(bands: Bands, lost: Bools, source: Source) -> None:
    """A wet row or shape that is left out leaves a blank, and nobody knows where."""
    if any((bands[name][lost] > 0).any() for name in bands.keys() & MAIN_QUANTITIES):
        source.leave_unconfirmed(Confirmation.COMPLETE)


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
        if source.detected.records > 1:
            source.leave_unconfirmed(Confirmation.COMPLETE)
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
