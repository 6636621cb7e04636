"""Strength of steel members and column bases, as Tamai and Ogawa apply the AIJ recommendations.

Lengths are in mm, stresses in N/mm², forces in kN and moments in kN·m.
"""

import math
from dataclasses import dataclass

YOUNG_N_MM2 = 205_000.0
SHEAR_MODULUS_N_MM2 = 79_000.0
ELASTIC_SLENDERNESS = 1 / math.sqrt(0.6)
BEARING_SHARE = 0.85  # of the concrete's strength, under a base plate
BASE_YIELD_N_MM2 = 235.0  # of SS400, for which limits are quoted
COLUMN_FLANGE_LIMIT, COLUMN_WEB_LIMIT = 9.5, 43.0  # rank FA
ELASTIC_BUCKLING_INDEX = 500.0  # where the plastic rule's elastic moment equals Mp
_SPANDREL_AREA = 1 - math.pi / 4  # between a square corner and its arc, over r²
_SPANDREL_CENTROID = (10 - 3 * math.pi) / (12 - 3 * math.pi)  # from the corner's sides, over r


def _four_spandrels(radius_mm: float, depth_mm: float) -> tuple[float, float]:
    """Area and plastic modulus of the four corner pieces that an arc cuts from a rectangle."""
    area_mm2 = 4 * _SPANDREL_AREA * radius_mm**2
    return area_mm2, area_mm2 * (depth_mm / 2 - _SPANDREL_CENTROID * radius_mm)


@dataclass(frozen=True)
class HSection:
    depth_mm: float
    width_mm: float
    web_mm: float
    flange_mm: float
    radius_mm: float = 0.0

    @property
    def clear_mm(self) -> float:
        return self.depth_mm - 2 * self.flange_mm

    @property
    def area_mm2(self) -> float:
        fillets_mm2, _modulus = _four_spandrels(self.radius_mm, self.clear_mm)
        return 2 * self.width_mm * self.flange_mm + self.web_mm * self.clear_mm + fillets_mm2

    @property
    def plastic_modulus_mm3(self) -> float:
        _area, fillets_mm3 = _four_spandrels(self.radius_mm, self.clear_mm)
        flanges_mm3 = self.width_mm * self.flange_mm * (self.depth_mm - self.flange_mm)
        return flanges_mm3 + self.web_mm * self.clear_mm**2 / 4 + fillets_mm3

    def width_thickness(self, yield_n_mm2: float) -> float:
        """At most 1 for a section that holds its plastic moment while it rotates (class P-I-1)."""
        flange, web = self.width_mm / 2 / self.flange_mm / 220, self.clear_mm / self.web_mm / 1430
        return (flange**2 + web**2) * yield_n_mm2

    def column_plates(self, yield_n_mm2: float) -> dict[str, float]:
        """As a column, whose web is in compression. `width_thickness` is at most 1 for rank FA."""
        scale = math.sqrt(BASE_YIELD_N_MM2 / yield_n_mm2)
        flange, web = self.width_mm / 2 / self.flange_mm, self.clear_mm / self.web_mm
        flange_limit, web_limit = COLUMN_FLANGE_LIMIT * scale, COLUMN_WEB_LIMIT * scale
        together = ((flange / 220) ** 2 + (web / 700) ** 2) * yield_n_mm2  # a stocky web helps its flanges
        return {
            "flange": flange,
            "flange_limit": flange_limit,
            "web": web,
            "web_limit": web_limit,
            "together": together,
            "width_thickness": max(web / web_limit, min(flange / flange_limit, together)),
        }

    def buckling_index(self, unbraced_mm: float, yield_n_mm2: float) -> float:
        """lb h / Af, scaled to SS400."""
        return unbraced_mm * self.depth_mm / (self.width_mm * self.flange_mm) * yield_n_mm2 / BASE_YIELD_N_MM2

    def elastic_buckling_knm(self, unbraced_mm: float, end_moment_ratio: float) -> float:
        """Both ends free to warp and to turn in plan, which is the weaker assumption."""
        weak_mm4 = self.flange_mm * self.width_mm**3 / 6
        torsion_mm4 = (2 * self.width_mm * self.flange_mm**3 + self.clear_mm * self.web_mm**3) / 3
        euler_n = math.pi**2 * YOUNG_N_MM2 * weak_mm4 / unbraced_mm**2
        warping = (euler_n * (self.depth_mm - self.flange_mm) / 2) ** 2
        gradient = min(1.75 + 1.05 * end_moment_ratio + 0.3 * end_moment_ratio**2, 2.3)
        return gradient * math.sqrt(warping + euler_n * SHEAR_MODULUS_N_MM2 * torsion_mm4) / 1e6


@dataclass(frozen=True)
class BoxSection:
    depth_mm: float
    width_mm: float
    wall_mm: float
    radius_mm: float  # outside

    def _outside_less_inside(self) -> tuple[float, float]:
        area_mm2 = modulus_mm3 = 0.0
        for sign, inset_mm in ((1, 0.0), (-1, self.wall_mm)):
            depth_mm, width_mm = self.depth_mm - 2 * inset_mm, self.width_mm - 2 * inset_mm
            corners_mm2, corners_mm3 = _four_spandrels(max(self.radius_mm - inset_mm, 0), depth_mm)
            area_mm2 += sign * (width_mm * depth_mm - corners_mm2)
            modulus_mm3 += sign * (width_mm * depth_mm**2 / 4 - corners_mm3)
        return area_mm2, modulus_mm3

    @property
    def area_mm2(self) -> float:
        return self._outside_less_inside()[0]

    @property
    def plastic_modulus_mm3(self) -> float:
        return self._outside_less_inside()[1]

    def width_thickness(self, yield_n_mm2: float) -> float:
        """At most 1 within 33 √(235 / Fy), the limit of rank FA."""
        return max(self.depth_mm, self.width_mm) / self.wall_mm / (33 * math.sqrt(235 / yield_n_mm2))


def axial_factor(axial_kn: float, area_mm2: float, yield_n_mm2: float) -> float:
    """What an axial force leaves of the plastic moment."""
    return min(max(1.14 * (1 - abs(axial_kn) * 1e3 / (area_mm2 * yield_n_mm2)), 0.0), 1.0)


def plastic_slenderness(end_moment_ratio: float) -> float:
    return 0.6 + 0.3 * end_moment_ratio


def lateral_buckling_factor(slenderness: float, end_moment_ratio: float) -> float:
    """Mc ÷ Mp."""
    plastic = plastic_slenderness(end_moment_ratio)
    if slenderness > ELASTIC_SLENDERNESS:
        return 1 / slenderness**2
    return 1 - 0.4 * max(slenderness - plastic, 0) / (ELASTIC_SLENDERNESS - plastic)


def plastic_buckling_factor(index: float) -> float:
    """Mcr ÷ Mp by the rule of plastic design, which gives no credit for the moment's gradient."""
    return 1 - 0.00075 * max(index - 300, 0) if index <= 835 else ELASTIC_BUCKLING_INDEX / index


def exposed_base_knm(
    *, bearing_kn: float, bolts_kn: float, axial_kn: float, bolt_arm_mm: float, plate_mm: float
) -> float:
    """`bolts_kn` is the yield force of the bolts on one side. Compression is positive."""
    if axial_kn > bearing_kn - bolts_kn:
        moment_knmm = (bearing_kn - axial_kn) * bolt_arm_mm
    elif axial_kn > -bolts_kn:
        pressed_kn = axial_kn + bolts_kn
        moment_knmm = bolts_kn * bolt_arm_mm + pressed_kn * plate_mm / 2 * (1 - pressed_kn / bearing_kn)
    else:
        moment_knmm = (axial_kn + 2 * bolts_kn) * bolt_arm_mm
    return max(moment_knmm, 0.0) / 1e3


def column_above_encasement_knm(column_knm: float, encasement_mm: float, inflection_mm: float) -> float:
    """The moment at the base when the column yields at the top of its encasement."""
    return column_knm / (1 - encasement_mm / inflection_mm)
