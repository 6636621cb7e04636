"""How each hinge's moment follows from a steel section or a column base."""

from collections.abc import Iterator

from assessments.records import frozen
from assessments.records.constants import CalculationConstants
from assessments.records.document import ColumnBase, Member
from assessments.records.structures import Strength
from core.display.document import Step
from core.display.numbers import show_number as n
from core.i18n import gettext as _


def member_steps(
    member: Member, own: Strength, used: CalculationConstants = frozen.CALCULATION
) -> Iterator[Step]:
    mark, yield_n_mm2 = {"mark": member["name"]}, f"{member['yield_n_mm2']:g}"
    plastic = n(own["plastic_moment_knm"], 1)
    numbers = f"{n(own['plastic_modulus_mm3'], 0)} × {yield_n_mm2} / 10⁶"
    yield Step(_("Plastic moment of %(mark)s") % mark, "Mp = Zp Fy", numbers, f"{plastic} kN·m")
    yield from _buckling(member, own, used["elastic_slenderness"])
    if member["axial_kn"]:
        share = f"{abs(member['axial_kn']):g} × 10³ / ({n(own['area_mm2'], 0)} × {yield_n_mm2})"
        yield Step(
            _("Factor for the axial force of %(mark)s") % mark,
            "k₂ = 1.14 (1 − |N| / (A Fy)), 0 ≤ k₂ ≤ 1",
            f"max(0, min(1, 1.14 × (1 − {share})))",
            n(own["axial_factor"], 3),
        )
    if own["moment_knm"] < own["plastic_moment_knm"]:
        numbers = f"{n(own['buckling_factor'], 3)} × {n(own['axial_factor'], 3)} × {plastic}"
        yield Step(
            _("Hinge moment of %(mark)s") % mark, "k₁ k₂ Mp", numbers, f"{n(own['moment_knm'], 1)} kN·m"
        )


def _buckling(member: Member, own: Strength, elastic: float) -> Iterator[Step]:
    if not own["slenderness"]:
        return
    mark, slenderness = {"mark": member["name"]}, n(own["slenderness"], 3)
    if own["slenderness"] > member.get("slenderness", 0):
        numbers = f"√({n(own['plastic_moment_knm'], 1)} / {n(own['elastic_buckling_knm'], 1)})"
        label = _("Slenderness of %(mark)s, from its elastic buckling moment Me") % mark
        yield Step(label, "λb = √(Mp / Me)", numbers, slenderness)
    symbols, numbers = "k₁ = 1 / λb²", f"1 / {slenderness}²"
    if own["slenderness"] <= elastic:
        low, high = n(0.6 + 0.3 * member["end_moment_ratio"], 3), n(elastic, 3)
        symbols = "k₁ = 1 − 0.4 max(λb − pλb, 0) / (eλb − pλb), pλb = 0.6 + 0.3 M₂/M₁"
        numbers = f"1 − 0.4 × max({slenderness} − {low}, 0) / ({high} − {low})"
    label = _("Factor for the lateral buckling of %(mark)s") % mark
    yield Step(label, symbols, numbers, n(own["buckling_factor"], 3))


def _exposed(base: ColumnBase, own: Strength) -> tuple[str, str]:
    """The formula for this axial force, in symbols and in numbers."""
    bolts, bearing, arm = n(own["bolts_kn"], 1), n(own["bearing_kn"], 1), f"{base['bolt_arm_mm']:g}"
    axial = f"({base['axial_kn']:g})" if base["axial_kn"] < 0 else f"{base['axial_kn']:g}"
    if base["axial_kn"] > own["bearing_kn"] - own["bolts_kn"]:
        return "max(Nu − N, 0) dt", f"max({bearing} − {axial}, 0) × {arm}"
    if base["axial_kn"] <= -own["bolts_kn"]:
        return "max(N + 2 Ty, 0) dt", f"max({axial} + 2 × {bolts}, 0) × {arm}"
    pressed = f"({axial} + {bolts})"
    return (
        "Ty dt + (N + Ty) D / 2 × (1 − (N + Ty) / Nu)",
        f"({bolts} × {arm} + {pressed} × {base['plate_depth_mm']:g} / 2 × (1 − {pressed} / {bearing}))",
    )


def base_steps(
    base: ColumnBase, own: Strength, used: CalculationConstants = frozen.CALCULATION
) -> Iterator[Step]:
    mark, exposed, share = {"mark": base["name"]}, n(own["exposed_knm"], 1), used["bearing_share"]
    numbers = f"{base['bolts_mm2']:g} × {base['bolt_yield_n_mm2']:g} / 10³"
    label = _("Yield force of the bolts of %(mark)s") % mark
    yield Step(label, "Ty = ab Fy", numbers, f"{n(own['bolts_kn'], 1)} kN")
    plate = f"{base['plate_width_mm']:g} × {base['plate_depth_mm']:g}"
    numbers = f"{share} × {base['concrete_n_mm2']:g} × {plate} / 10³"
    label = _("Bearing strength under %(mark)s") % mark
    yield Step(label, f"Nu = {share} Fc B D", numbers, f"{n(own['bearing_kn'], 1)} kN")
    symbols, numbers = _exposed(base, own)
    label = _("Base plate and bolts of %(mark)s") % mark
    yield Step(label, f"Mp₃ = {symbols}", f"{numbers} / 10³", f"{exposed} kN·m", _("Tamai and Ogawa"))
    symbols, column = "min(Mpc, Mp₃)", n(own["column_own_knm"], 1)
    if base["kind"] == "encased":
        symbols = "min(Mpc / (1 − rℓ / ℓ), Mp₂)"
        column += f" / (1 − {base['encasement_mm']:g} / {base['inflection_mm']:g})"
        bars = f"0.9 × {base['bars_mm2']:g} × {base['bar_yield_n_mm2']:g} × {base['bar_depth_mm']:g} / 10⁶"
        yield Step(
            _("Encasement of %(mark)s") % mark,
            "Mp₂ = 0.9 at Fy d + Mp₃",
            f"{bars} + {exposed}",
            f"{n(own['base_knm'], 1)} kN·m",
        )
    numbers = f"min({column}, {n(own['base_knm'], 1)})"
    yield Step(_("Hinge moment of %(mark)s") % mark, symbols, numbers, f"{n(own['moment_knm'], 1)} kN·m")
