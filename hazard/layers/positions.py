"""Positions that were rounded so far that they do not say just where a building stands.

A rounded point is told by its numbers alone, so it makes no difference how it came into the register.
"""

from __future__ import annotations

import numpy as np
import shapely

from core.arrays import Bools, Floats, Objects

ROUNDING_M = 80.0  # three decimals move a point by up to 55 m north and 53 m east: 77 m
COARSE_ROUNDING_M = 1300.0  # whole minutes, by up to 925 m and 872 m

_NOISE_DEGREES = 1e-9
_MINUTE_DECIMALS = range(4, 10)  # of whole minutes that are written as degrees


def too_coarse(geometries: Objects) -> Bools:
    """The points that are rounded to two decimals or fewer, or to whole minutes."""
    return coarse_boxes(shapely.bounds(np.asarray(geometries, dtype=object)).reshape(-1, 4))


def coarse_boxes(boxes: Floats) -> Bools:
    """`too_coarse`, from the geometries' bounds."""
    return _are_multiples(boxes, 100) | _are_multiples(boxes, 60)


def rounded_boxes(boxes: Floats) -> Bools:
    """The points with three decimals, which lie within ROUNDING_M of their buildings."""
    return _are_multiples(boxes, 1000) & ~coarse_boxes(boxes)


def _are_multiples(boxes: Floats, steps_a_degree: int) -> Bools:
    """Whether both coordinates of a point are whole steps, as they are written or as float32 keeps them."""
    points = np.flatnonzero((boxes[:, 0] == boxes[:, 2]) & (boxes[:, 1] == boxes[:, 3]))
    degrees = boxes[points, :2]
    whole = np.round(degrees * steps_a_degree) / steps_a_degree
    close = (np.abs(degrees - whole) < 10.0 ** -_MINUTE_DECIMALS[0]).all(axis=1)
    points, degrees, whole = points[close], degrees[close], whole[close]
    spellings: list[Floats] = [
        whole,
        whole.astype(np.float32).astype(np.float64),
        *(whole.round(count) for count in _MINUTE_DECIMALS),
    ]
    found = np.zeros(len(boxes), dtype=bool)
    found[points] = np.any(
        [(np.abs(degrees - each) < _NOISE_DEGREES).all(axis=1) for each in spellings], axis=0
    )
    return found
