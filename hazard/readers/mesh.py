"""The frame in which cell centres are regular, and the size of their cells.

Simulations run on a plane zone, so centres that are listed in degrees seldom form a grid in degrees.
"""

from __future__ import annotations

import math
from dataclasses import dataclass

import numpy as np

from core.arrays import Floats
from core.geofiles.crs import LONLAT, PLANE_ZONES, TOKYO_DATUM
from hazard.layers.frames import Frame, metres_per_degree
from hazard.readers import lattice
from hazard.readers.lattice import TOLERANCE, Axis
from hazard.readers.placing import TOKYO_ZONES, UTM_ZONES

USUAL_CELL_M = 10.0

# Longitude and latitude of the origins of zones I to XIX.
_ZONE_ORIGINS = (
    *((129.5, 33), (131, 33), (132.17, 36), (133.5, 33), (134.33, 36), (136, 36), (137.17, 36)),
    *((138.5, 36), (139.83, 36), (140.83, 40), (140.25, 44), (142.25, 44), (144.25, 44)),
    *((142, 26), (127.5, 26), (124, 26), (131, 26), (136, 20), (154, 26)),
)
_PATCH_POINTS = 400
_SPREAD_POINTS = 4000
_PLAINLY_NEIGHBOURS_M = 60.0  # points further apart may be scattered cells of a finer mesh
_LARGEST_CELL_M = 1300.0


@dataclass(frozen=True)
class Mesh:
    frame: Frame
    axes: tuple[Axis, Axis] | None  # None if the points lie on no grid
    cell_m: float
    is_assumed: bool  # no two cells touch, so nothing shows their size


def is_geographic(frame: Frame) -> bool:
    return frame.crs in (LONLAT, TOKYO_DATUM)


def find_mesh(x: Floats, y: Floats, frame: Frame, cell_m: float | None, around: int) -> Mesh:
    """From a patch around one point, and a thin sample of the rest."""
    patch = lattice.nearest_points(x, y, around, _PATCH_POINTS)
    chosen = np.concatenate([patch, np.arange(0, len(x), len(x) // _SPREAD_POINTS + 1)])
    x, y = x[chosen], y[chosen]
    if not is_geographic(frame):
        return _plane_mesh(x, y, len(patch), frame, cell_m)
    longitude, latitude = frame.to_lonlat(x, y)
    zones = _zones_near(float(longitude[0]), float(latitude[0]), frame.crs)
    meshes = [_plane_mesh(*zone.from_lonlat(longitude, latitude), len(patch), zone, cell_m) for zone in zones]
    fitting = [
        (lattice.misfit_of(mesh.axes) * mesh.cell_m, place) for place, mesh in enumerate(meshes) if mesh.axes
    ]
    misfit_m, place = min(fitting, default=(math.inf, 0))
    # A grid of degrees has a free step along each axis, so it must fit clearly better to be believed.
    graticule = _graticule_mesh(x, y, len(patch), frame, cell_m)
    if (
        graticule
        and graticule.axes
        and 2 * lattice.misfit_of(graticule.axes) * graticule.cell_m + 1e-3 < misfit_m
    ):
        return graticule
    return meshes[place]


def _zones_near(longitude: float, latitude: float, datum: str) -> list[Frame]:
    """The nearest first."""
    ranked = sorted(
        (abs(longitude - east) + abs(latitude - north) / 4, zone)
        for zone, (east, north) in enumerate(_ZONE_ORIGINS, 1)
    )
    zones = [zone for distance, zone in ranked if distance < 4.5] or [ranked[0][1]]
    if datum == TOKYO_DATUM:
        return [Frame(TOKYO_ZONES[zone]) for zone in zones]
    utm = UTM_ZONES.get(int(longitude // 6) + 31)
    return [Frame(crs) for crs in (*(PLANE_ZONES[zone] for zone in zones), utm) if crs]


def _shows_cell_size(across_m: float, up_m: float) -> bool:
    step_m = np.fmin(across_m, up_m)
    return bool(
        step_m <= _PLAINLY_NEIGHBOURS_M or (step_m <= _LARGEST_CELL_M and 0.6 < across_m / up_m < 1.6)
    )


def _plane_mesh(x: Floats, y: Floats, patch: int, frame: Frame, cell_m: float | None) -> Mesh:
    across_m, up_m = lattice.neighbour_steps_m(x[:patch], y[:patch])
    is_assumed = not cell_m and not _shows_cell_size(across_m, up_m)
    if cell_m or is_assumed:
        steps = [cell_m or USUAL_CELL_M]
    else:
        rough = float(np.fmin(across_m, up_m))
        refined = lattice.axis_near_step(x if rough == across_m else y, rough).step
        steps = [
            step for step in (round(rough), round(rough * 4) / 4, refined) if abs(step / rough - 1) < 0.07
        ] or [rough]
    axes = lattice.square_axes(x, y, steps)
    if lattice.misfit_of(axes) > TOLERANCE and not cell_m and steps[0] > _PLAINLY_NEIGHBOURS_M:
        is_assumed, axes = True, lattice.square_axes(x, y, [USUAL_CELL_M])
    return Mesh(frame, axes if lattice.misfit_of(axes) <= TOLERANCE else None, axes[0].step, is_assumed)


def _graticule_mesh(x: Floats, y: Floats, patch: int, frame: Frame, cell_m: float | None) -> Mesh | None:
    """Regular in longitude and latitude, as the national standard mesh and its subdivisions are."""
    east_m, north_m = map(float, metres_per_degree(float((x if frame.swapped else y)[0])))
    unit_x_m, unit_y_m = (north_m, east_m) if frame.swapped else (east_m, north_m)
    across_m, up_m = lattice.neighbour_steps_m(x[:patch] * unit_x_m, y[:patch] * unit_y_m)
    least_m = float(np.fmin(across_m, up_m))
    if not _shows_cell_size(across_m, up_m) or (cell_m and not 0.7 < least_m / cell_m < 1.3):
        return None
    # Cells are nearly square: a much longer step has skipped some, and a single row shows none.
    across_m, up_m = (
        least_m if math.isnan(m) else m / max(1, math.floor(m / least_m + 0.4)) for m in (across_m, up_m)
    )
    axes = lattice.axis_near_step(x, across_m / unit_x_m), lattice.axis_near_step(y, up_m / unit_y_m)
    return Mesh(frame, axes, least_m, False) if lattice.misfit_of(axes) <= TOLERANCE else None
