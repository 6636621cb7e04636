"""The primary judgement of Umemoto, Maemoto and Ibuka, 津波避難ビルの構造安全性の確認方法の提案.

It checks a 1 m strip of the long face, with light weights, full buoyancy and no credit for openings.
Every argument is an array with one value a building. NaN is unknown, and never passes.
"""

from collections.abc import Mapping
from dataclasses import dataclass, replace
from functools import reduce
from itertools import repeat

import numpy as np

from assessments.engine.constants import GRAVITY_M_S2, WATER_KN_M3
from assessments.records.constants import StripConstants
from core.arrays import Bools, Floats, Ints, Objects
from core.i18n import translatable

UNCOVERED_STEEL_USES = ("factory", "warehouse", "car_park")  # far lighter than the table's steel housing
FIRST_STOREY_M = 3.5
BASEMENT_STOREY_M = 3.5
ASSUMED_STOREY_M = 3.0  # where the building's height is unknown
BASE_SHEAR_COEFFICIENT = 0.2  # C₀
FRICTION = 0.4  # μ
UNDERGROUND_COEFFICIENT = 0.1  # k
# A ratio must exceed 1. A tie is put this far under, so that "under 1" means a miss in every method.
_TIE = 1e-12

CHECK_LABELS = {
    "collapse": translatable("Collapse", "primary check"),
    "overturning": translatable("Overturning", "primary check"),
    "sliding_spread": translatable("Sliding (spread footing)", "primary check"),
    "sliding_pile": translatable("Sliding (piles)", "primary check"),
}
CHECKS = tuple(CHECK_LABELS)

# Table 2, in kN/m²: top floor, typical floor, first floor. The foundation weighs as the first floor does.
WEIGHT_TABLE = {
    ("housing", "rc"): (7.7, 10.7, 10.2),
    ("housing", "src"): (10.7, 11.1, 12.5),
    ("housing", "steel"): (5.5, 5.7, 3.6),
    ("office", "rc"): (11.7, 11.2, 11.1),
    ("office", "src"): (10.5, 10.8, 11.2),
}
_TABLE_USES = ("housing", "office")
_MATERIALS = {
    "rc": ("rc",),
    "src": ("src",),
    "mixed_concrete": ("rc", "src"),
    "steel": ("steel",),
    "mixed_steel": ("steel",),
}
COVERED_STRUCTURES = tuple(_MATERIALS)


@dataclass(frozen=True)
class UnitWeights:
    top_kn_m2: Floats
    typical_kn_m2: Floats
    first_kn_m2: Floats
    steel: Bools


@dataclass(frozen=True)
class Strip:
    """Vertical forces per m² of plan. Times the short side, they are the paper's W, W' and F."""

    weight_kn_m2: Floats
    foundation_kn_m2: Floats
    buoyancy_kn_m2: Floats
    steel: Bools  # its column bases may tear out, so the foundation does not hold it upright


@dataclass(frozen=True)
class Loads:
    """Per metre of the long face."""

    force_kn_m: Floats
    collapse_force_kn_m: Floats  # the part above the first storey's mid-height
    moment_knm_m: Floats  # about the ground


@dataclass(frozen=True)
class Checks:
    resistances: Mapping[str, Floats]  # kN/m, or kN·m/m for overturning
    ratios: Mapping[str, Floats]  # +inf without a load, 0 without resistance
    required_sides_m: Mapping[str, Floats]  # where each ratio is 1; +inf if no size is enough
    required_short_side_m: Floats  # the greatest of those; NaN if the building floats
    floats: Bools
    passes: Bools


@dataclass(frozen=True)
class Basements:
    """Overturning and floating again, with the basements as air. NaN for a building that has none."""

    applies: Bools
    weight_kn_m2: Floats  # what the basements add
    buoyancy_kn_m2: Floats
    resistance: Floats  # kN·m/m
    overturning: Floats
    required_short_side_m: Floats  # NaN if the building floats
    floats: Bools
    holds: Bools  # also true without a basement


@dataclass(frozen=True)
class Primary:
    judged_storeys: Floats
    weights: UnitWeights
    strip: Strip
    loads: Loads
    checks: Checks  # the paper's four
    basements: Basements | None = None

    @property
    def passes(self) -> Bools:
        return self.checks.passes if self.basements is None else self.checks.passes & self.basements.holds

    @property
    def floats(self) -> Bools:
        return self.checks.floats if self.basements is None else self.checks.floats | self.basements.floats

    @property
    def required_short_side_m(self) -> Floats:
        """For every check together. NaN if the building floats."""
        published_m, below = self.checks.required_short_side_m, self.basements
        if below is None:
            return published_m
        return np.where(below.applies, np.maximum(published_m, below.required_short_side_m), published_m)


def strip_constants() -> StripConstants:
    return {
        "water_kn_m3": WATER_KN_M3,
        "gravity_m_s2": GRAVITY_M_S2,
        "first_storey_m": FIRST_STOREY_M,
        "base_shear": BASE_SHEAR_COEFFICIENT,
        "friction": FRICTION,
        "underground": UNDERGROUND_COEFFICIENT,
    }


def _lightest(use: str, structure: str) -> Floats:
    """Each row's least value among the table's columns that could describe the building."""
    columns: list[tuple[float, float, float]] = []
    for material in _MATERIALS[structure]:
        uses = [use] if (use, material) in WEIGHT_TABLE else _TABLE_USES
        columns += [WEIGHT_TABLE[each, material] for each in uses if (each, material) in WEIGHT_TABLE]
    return np.min(columns, axis=0)


# By use, structure and row. The last use is any other; the last structure is one that the table lacks.
_WEIGHTS = np.array(
    [[*(_lightest(use, each) for each in _MATERIALS), [np.nan] * 3] for use in (*_TABLE_USES, "other")]
)
_IS_STEEL = np.array([*("steel" in materials for materials in _MATERIALS.values()), False])


def _places(codes: Objects, known: tuple[str, ...]) -> Ints:
    place_of = {code: place for place, code in enumerate(known)}
    return np.fromiter(map(place_of.get, codes.tolist(), repeat(len(known))), np.int64, len(codes))


def unit_weights(use: Objects, structure: Objects) -> UnitWeights:
    """Table 2. Another use, or a mixed structure, takes the lightest; an uncovered structure is NaN."""
    structures = _places(structure, COVERED_STRUCTURES)
    columns = _places(use, _TABLE_USES) * _WEIGHTS.shape[1] + structures
    top, typical, first = (row.take(columns) for row in _WEIGHTS.reshape(-1, 3).T)
    return UnitWeights(top, typical, first, _IS_STEEL[structures])


def judged_storeys(storeys: Floats, height_m: Floats) -> Floats:
    """Low storeys weigh less than the table says, so no more are counted than fit at 3.5 m each."""
    height_m = np.where(np.isnan(height_m), ASSUMED_STOREY_M * storeys, height_m)
    return np.minimum(storeys, np.maximum(1, np.floor(height_m / FIRST_STOREY_M)))


def table_strip(weights: UnitWeights, storeys: Floats, depth_m: Floats) -> Strip:
    """Weights from the table (section 4.2), and the buoyancy of a sealed box (section 4.3)."""
    stacked = weights.top_kn_m2 + (storeys - 2) * weights.typical_kn_m2 + weights.first_kn_m2
    weight = np.where(storeys == 1, np.minimum(weights.top_kn_m2, weights.first_kn_m2), stacked)
    return Strip(weight, weights.first_kn_m2, WATER_KN_M3 * depth_m, weights.steel)


def hydrostatic_loads(depth_m: Floats, depth_coefficient: Floats) -> Loads:
    """The pressure triangle of height a h (eqs. 1, 2 and 5)."""
    head_m = depth_coefficient * depth_m
    force = WATER_KN_M3 * head_m**2 / 2
    collapse_force = WATER_KN_M3 * np.maximum(head_m - FIRST_STOREY_M / 2, 0) ** 2 / 2
    return Loads(force, collapse_force, force * head_m / 3)


def check_strip(strip: Strip, loads: Loads, short_side_m: Floats, zone_factor: float = 1.0) -> Checks:
    """Eqs. 4 to 7. Each resistance is a constant times b, or b² for overturning, so b has a closed form."""
    shear = BASE_SHEAR_COEFFICIENT * zone_factor * strip.weight_kn_m2
    net = strip.weight_kn_m2 + strip.foundation_kn_m2 - strip.buoyancy_kn_m2
    upright = np.where(strip.steel, strip.weight_kn_m2 - strip.buoyancy_kn_m2, net)
    terms = {  # the constant, the power of b, and the load
        "collapse": (shear, 1, loads.collapse_force_kn_m),
        "overturning": (upright / 2, 2, loads.moment_knm_m),
        "sliding_spread": (FRICTION * net, 1, loads.force_kn_m),
        "sliding_pile": (shear + UNDERGROUND_COEFFICIENT * strip.foundation_kn_m2, 1, loads.force_kn_m),
    }
    resistances, ratios, sides = {}, {}, {}
    with np.errstate(divide="ignore", invalid="ignore", over="ignore"):
        for name, (constant, power, load) in terms.items():
            resistance = resistances[name] = constant * (short_side_m if power == 1 else short_side_m**2)
            ratio = ratios[name] = resistance / load
            ratio[resistance <= 0] = 0
            ratio[(ratio >= 1) & (ratio <= 1 + _TIE)] = 1 - _TIE
            sides[name] = load / constant if power == 1 else np.sqrt(load / constant)
            sides[name][constant <= 0] = np.inf
    floats = upright <= 0
    required = np.where(floats, np.nan, reduce(np.maximum, sides.values()))
    passes = reduce(np.minimum, ratios.values()) > 1
    return Checks(resistances, ratios, sides, required, floats, passes)


def check_basements(
    strip: Strip, weights: UnitWeights, loads: Loads, short_side_m: Floats, basement_storeys: Floats
) -> Basements:
    """Each basement displaces a storey of water and weighs as the first floor. The soil takes the sliding."""
    applies = basement_storeys > 0
    count = np.where(applies, basement_storeys, np.nan)
    weight, buoyancy = count * weights.first_kn_m2, count * BASEMENT_STOREY_M * WATER_KN_M3
    deep = replace(
        strip, weight_kn_m2=strip.weight_kn_m2 + weight, buoyancy_kn_m2=strip.buoyancy_kn_m2 + buoyancy
    )
    checks = check_strip(deep, loads, short_side_m)
    ratio = checks.ratios["overturning"]
    return Basements(
        applies=applies,
        weight_kn_m2=weight,
        buoyancy_kn_m2=buoyancy,
        resistance=checks.resistances["overturning"],
        overturning=ratio,
        required_short_side_m=np.where(checks.floats, np.nan, checks.required_sides_m["overturning"]),
        floats=checks.floats,
        holds=~applies | (ratio > 1),
    )


def judge_primary(
    use: Objects,
    structure: Objects,
    storeys: Floats,
    height_m: Floats,
    short_side_m: Floats,
    depth_m: Floats,
    depth_coefficient: Floats,
    zone_factor: float = 1.0,
    basement_storeys: Floats | None = None,
) -> Primary:
    weights = unit_weights(use, structure)
    counted = judged_storeys(storeys, height_m)
    strip = table_strip(weights, counted, depth_m)
    loads = hydrostatic_loads(depth_m, depth_coefficient)
    checks = check_strip(strip, loads, short_side_m, zone_factor)
    if basement_storeys is None:
        return Primary(counted, weights, strip, loads, checks)
    basements = check_basements(strip, weights, loads, short_side_m, basement_storeys)
    return Primary(counted, weights, strip, loads, checks, basements)
