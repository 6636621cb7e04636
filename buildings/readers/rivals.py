"""Two columns that state one fact. Where they differ, the less favourable value counts."""

from collections.abc import Callable
from functools import partial
from typing import Any

import numpy as np
from numpy.typing import NDArray

from buildings.readers.choices import mixed_use
from core.japanese import parse_refuge_floors

DIAGNOSIS_FIGURES = ("seismic_is", "seismic_q", "seismic_ctu_sd")
_ABOVE_ANY_FLOOR = 1000


def _each(choose: Callable[[str, str], str], own: NDArray[Any], other: NDArray[Any]) -> NDArray[Any]:
    pairs = list(zip(own.tolist(), other.tolist(), strict=True))
    chosen = {pair: choose(*pair) if all(pair) else max(pair) for pair in set(pairs)}
    return np.array([chosen[pair] for pair in pairs], dtype=object)


def _highest_floor(text: str) -> int:
    """0 where the text names none."""
    named = parse_refuge_floors(text)
    if named.roof or named.from_floor or named.top_floor:
        return _ABOVE_ANY_FLOOR + named.roof
    return max(named.floors, default=0)


def _lower_floors(own: str, other: str) -> str:
    return other if 0 < _highest_floor(other) < _highest_floor(own) else own


def _more_built(own: str, other: str) -> str:
    return other if own == "open_ground" or other == "tower" else own


_LESS_IS_WORSE = (
    *("height_m", "construction_date", "completion_year", *DIAGNOSIS_FIGURES),
    *("refuge_height_m", "refuge_route", "shore_distance_m", "shielded"),
)
LESS_FAVOURABLE: dict[str, Callable[[NDArray[Any], NDArray[Any]], NDArray[Any]]] = {
    **dict.fromkeys(_LESS_IS_WORSE, np.fmin),
    **dict.fromkeys(("base_isolated", "basement_storeys"), np.fmax),
    "kind": partial(_each, _more_built),
    "use": partial(_each, lambda *uses: mixed_use(uses)),
    "refuge_floor": partial(_each, _lower_floors),
}
