"""What a hazard map can hold, and how it is kept: small integers, rounded to the safe side."""

from __future__ import annotations

from enum import StrEnum
from typing import TypeAlias

import numpy as np
from numpy.typing import NDArray

from core.arrays import Floats
from core.i18n import translatable


class Quantity(StrEnum):
    DEPTH = "depth"
    WATER_LEVEL = "water_level"
    VELOCITY = "velocity"
    ARRIVAL = "arrival"


QUANTITY_LABELS = {
    Quantity.DEPTH: translatable("Inundation depth", "hazard"),
    Quantity.WATER_LEVEL: translatable("Reference water level", "hazard"),
    Quantity.VELOCITY: translatable("Flow velocity", "hazard"),
    Quantity.ARRIVAL: translatable("Arrival time", "hazard"),
}

Stored: TypeAlias = NDArray[np.int16]
# A band is one value for each cell or polygon. Its name is a Quantity, or one of the two below.
Bands: TypeAlias = dict[str, Stored]

DEPTH_LOWER = "depth_lower"  # the lower bounds, where depths are classes
POSSIBLE_SIDE = "possible_side"  # in cells, of a wet cell that may be wider than it was read
BLANK = -1
OPEN = 32767  # a class with no upper bound, or a value that could not be read
CENTIMETRES = 100
TENTHS = 10  # of a minute

# One unit in the last place of a float32, so that 0.1 stays 10 cm although float32 holds 0.100000001.
_FLOAT32_NOISE = 2.0**-23


def _steps(band: str) -> int:
    return TENTHS if band == Quantity.ARRIVAL else CENTIMETRES


def to_stored(values: Floats, band: str) -> Stored:
    """From metres, m/s or minutes. Arrival times and lower bounds round down, and all else rounds up."""
    if band in (Quantity.ARRIVAL, DEPTH_LOWER):
        steps = np.floor(values * (_steps(band) * (1 + _FLOAT32_NOISE)))
    else:
        steps = np.ceil(values * (_steps(band) * (1 - _FLOAT32_NOISE)))
    np.minimum(steps, OPEN, out=steps)
    steps[np.isnan(steps)] = BLANK
    return steps.astype(np.int16)


def from_stored(stored: NDArray[np.integer], band: str) -> Floats:
    values = stored / _steps(band)
    values[stored == OPEN] = np.nan if band in (Quantity.ARRIVAL, Quantity.VELOCITY) else np.inf
    values[stored == BLANK] = np.nan
    return values
