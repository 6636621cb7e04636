"""Finding the regular grid that a list of cell centres lies on, although the list rounds and omits them."""

from __future__ import annotations

import math
from dataclasses import dataclass

import numpy as np

from core.arrays import Floats, Ints
from core.geofiles.crs import within

TOLERANCE = 0.12  # of a cell: five decimals of a degree are good to 0.11 of a 5 m cell
_SAME_POINT_M = 0.2
_ROUGHLY_ONE_STEP = 1.4


@dataclass(frozen=True)
class Axis:
    centre: float  # of any one cell
    step: float
    misfit: float  # the worst distance of a point from a centre, in cells

    def place(self, values: Floats) -> Floats:
        return (values - self.centre) / self.step


def neighbour_steps_m(x_m: Floats, y_m: Floats) -> tuple[float, float]:
    """The usual distance to the next point along each axis, in a small patch. NaN where there is none."""
    across, up = np.abs(x_m[:, None] - x_m), np.abs(y_m[:, None] - y_m)
    return _usual_step(across, up), _usual_step(up, across)


def _usual_step(along: Floats, aside: Floats) -> float:
    nearest = np.where((along > _SAME_POINT_M) & (aside < 0.3 * along), along, np.inf).min(axis=1)
    if np.isinf(nearest.min()):
        return math.nan
    return float(nearest[nearest < _ROUGHLY_ONE_STEP * nearest.min()].mean())


def axis_of_step(values: Floats, step: float) -> Axis:
    """Centres are put on a multiple of half a step, as surveyed grids have them, where that fits as well."""
    turns = values / step
    phase = float(np.angle(np.exp(2j * np.pi * turns).mean()) / (2 * np.pi))
    free, rounded = (Axis(p * step, step, _misfit(turns - p)) for p in (phase, round(phase * 2) / 2))
    return rounded if rounded.misfit <= min(2 * free.misfit + 1e-3, max(TOLERANCE, free.misfit)) else free


def axis_near_step(values: Floats, step: float) -> Axis:
    """Refine a rough step, over ever more cells around the first value, so that no count is off by one."""
    centre, reach = float(values[0]), 2.5
    offsets = values - centre
    shift = 0.0
    while True:
        places = (offsets - shift) / step
        inside = np.abs(places) <= reach
        counts = np.rint(places[inside])
        if np.ptp(counts) > 0:
            step, shift = map(float, np.polyfit(counts, offsets[inside], 1))
        if inside.all():
            return Axis(centre + shift, step, _misfit((offsets - shift) / step))
        reach *= 2


def _misfit(places: Floats) -> float:
    return float(np.abs(places - np.rint(places)).max())


def square_axes(x: Floats, y: Floats, steps: list[float]) -> tuple[Axis, Axis]:
    """With the first of the steps that fits about as well as any."""
    fits = [(axis_of_step(x, step), axis_of_step(y, step)) for step in steps]
    best = min(map(misfit_of, fits))
    return next(fit for fit in fits if misfit_of(fit) <= min(1.5 * best + 1e-3, max(TOLERANCE, best)))


def misfit_of(axes: tuple[Axis, Axis]) -> float:
    return max(axes[0].misfit, axes[1].misfit)


def nearest_points(x: Floats, y: Floats, place: int, count: int) -> Ints:
    """The points closest to one of them, the nearest first."""

    def distances(chosen: slice | Ints) -> Floats:
        return np.asarray(np.maximum(np.abs(x[chosen] - x[place]), np.abs(y[chosen] - y[place])))

    # Every so-manyth point gives a bound on the distance, without a copy of millions of them.
    bound = 1.001 * np.sort(distances(slice(None, None, len(x) // (100 * count) + 1)))[: count + 1][-1]
    close = np.flatnonzero(
        within(x, y, (x[place] - bound, y[place] - bound, x[place] + bound, y[place] + bound))
    )
    return close[np.argsort(distances(close), kind="stable")[:count]]
