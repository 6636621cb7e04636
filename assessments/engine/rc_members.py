"""Yield moments of RC members (Sakaguchi, equations 12 to 14), and frame strength by node distribution."""

from collections import defaultdict
from collections.abc import Mapping, Sequence
from typing import TypeAlias

PLAIN_BAR_FACTOR = 0.6  # the bond of plain bars over that of deformed bars

Place: TypeAlias = tuple[int, int]  # a storey, then a column line or the bay that follows that line


def column_yield_knm(
    *,
    width_mm: float,
    depth_mm: float,
    bars_mm2: float,
    bar_distance_mm: float,
    bar_yield_n_mm2: float,
    concrete_n_mm2: float,
    axial_kn: float,
) -> float:
    squash_n = width_mm * depth_mm * concrete_n_mm2
    bars = bar_distance_mm / depth_mm * bars_mm2 * bar_yield_n_mm2 / squash_n
    axial = axial_kn * 1e3 / squash_n
    return max(bars + 0.5 * axial * (1 - axial), 0.0) * squash_n * depth_mm / 1e6


def beam_yield_knm(bars_mm2: float, bar_yield_n_mm2: float, effective_depth_mm: float) -> float:
    return 0.9 * bars_mm2 * bar_yield_n_mm2 * effective_depth_mm / 1e6


def storey_strengths_kn(
    columns: Mapping[Place, float], beams: Mapping[Place, tuple[float, float]], heights_m: Sequence[float]
) -> list[float]:
    """One plane frame's strength in each storey, in the weaker of the two senses of sway.

    A beam belongs to the storey under it, 0 being the foundation's, and has the yield moments of its top
    bars and of its bottom bars. A column with no foundation beam beside it stands on a fixed base.
    """
    one_way, other_way = (_sway(columns, beams, heights_m, sense) for sense in (0, 1))
    return [min(pair) for pair in zip(one_way, other_way, strict=True)]


def _sway(
    columns: Mapping[Place, float],
    beams: Mapping[Place, tuple[float, float]],
    heights_m: Sequence[float],
    sense: int,
) -> list[float]:
    from_beams: dict[Place, float] = defaultdict(float)
    for (level, bay), moments_knm in beams.items():
        from_beams[level, bay] += moments_knm[sense]
        from_beams[level, bay + 1] += moments_knm[1 - sense]
    strengths_kn = [0.0] * len(heights_m)
    for (storey, line), own_knm in columns.items():
        at_foot_knm = from_beams.get((storey - 1, line), own_knm if storey == 1 else 0.0)
        foot_knm = _share(at_foot_knm, own_knm, columns.get((storey - 1, line), 0.0))
        head_knm = _share(from_beams.get((storey, line), 0.0), own_knm, columns.get((storey + 1, line), 0.0))
        strengths_kn[storey - 1] += (foot_knm + head_knm) / heights_m[storey - 1]
    return strengths_kn


def _share(beams_knm: float, own_knm: float, other_knm: float) -> float:
    """Half of the beams' moment, plus what the node's other column cannot take, up to this column's yield."""
    return min(own_knm, max(beams_knm / 2, beams_knm - other_knm))
