"""How numbers are shown. Rounding never flatters a building."""

import math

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
