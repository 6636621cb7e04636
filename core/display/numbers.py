"""How numbers are shown. Rounding never flatters a building."""

import math

import numpy as np
from numpy.typing import ArrayLike

from core.arrays import Floats
from core.i18n import gettext as _

_FLOAT_NOISE = 1e-9


def show_number(value: float | None, decimals: int = 2) -> str:
    if value is None or not math.isfinite(value):
        return "—"
    return f"{round(value, decimals) + 0.0:,.{decimals}f}"


def round_ratio(ratio: float) -> float:
    """To two decimals. One that is under 1 never becomes 1.00."""
    return round(min(ratio, 0.99) if ratio < 1 else ratio, 2)


def show_ratio(ratio: float | None) -> str:
    """A safety ratio, where None or infinity means no load."""
    if ratio is None or ratio == math.inf:
        return _("no load")
    return show_number(round_ratio(ratio))


def show_at_least(value: float, decimals: int = 1) -> str:
    """A requirement, rounded up."""
    scale = 10**decimals
    return show_number(math.ceil(value * scale - _FLOAT_NOISE) / scale, decimals)


def show_above(value: float, decimals: int = 1) -> str:
    """The least round figure that exceeds a requirement, where just reaching it is not enough."""
    return show_number(float(round_above(value, decimals)), decimals)


def round_above(values: ArrayLike, decimals: int) -> Floats:
    """A requirement of 0 is none, and stays 0."""
    scale = 10**decimals
    return np.where(
        np.equal(values, 0), 0.0, (np.floor(np.multiply(values, scale) + _FLOAT_NOISE) + 1) / scale
    )


def show_at_most(value: float, decimals: int = 1) -> str:
    """A limit, rounded down."""
    scale = 10**decimals
    return show_number(math.floor(value * scale + _FLOAT_NOISE) / scale, decimals)
