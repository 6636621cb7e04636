"""An isolation layer against the weight that it carries, and each bearing against its own size."""

import math
from collections.abc import Iterator, Sequence

from assessments.cases.isolation import MM_PER_M, Bearing, DamperRow, IsolationCase
from assessments.engine.constants import GRAVITY_M_S2
from assessments.review.findings import Comparison, Doubt, Finding, figure, span
from assessments.review.levels import HIGHEST_GROUND_FLOOR_M, bottom_m, raised_bands_doubt
from assessments.review.subject import Subject
from core.i18n import Message, translatable

USUAL_PERIOD_S = (2.0, 7.0)
MOST_YIELD_SHARE = 0.15  # of the weight; 0.03 to 0.06 is usual
MOST_MODULUS_KN_M2 = 1300.0  # the hardest rubber's shear modulus
LEAST_SHAPE_FACTOR = 2.4  # diameter ÷ total rubber thickness; 3 to 5 is usual
MOST_RUBBER_MM = 400.0
MOST_BEARING_KN_M = 10_000.0
MOST_AXIAL_SHARE = 1.25  # long-term forces carry more live load than seismic weights do


def _catalogue_question() -> Message:
    return Message("Are the figures those of one bearing or damper, as the maker's catalogue gives them?")


def _is_unlikely(bearing: Bearing) -> bool:
    stiffness_kn_m, rubber_mm = bearing.stiffness_kn_m or 0, bearing.rubber_thickness_mm or 0
    if not bearing.diameter_mm:
        return rubber_mm > MOST_RUBBER_MM or (bearing.count > 1 and stiffness_kn_m > MOST_BEARING_KN_M)
    area_m2 = math.pi * (bearing.diameter_mm / MM_PER_M) ** 2 / 4
    modulus_kn_m2 = stiffness_kn_m * rubber_mm / MM_PER_M / area_m2
    return modulus_kn_m2 > MOST_MODULUS_KN_M2 or bearing.diameter_mm < LEAST_SHAPE_FACTOR * rubber_mm


def _bearings(prefix: str, bearings: Sequence[Bearing]) -> Iterator[Doubt]:
    if unlikely := [index for index, bearing in enumerate(bearings) if _is_unlikely(bearing)]:
        text = Message(
            "A bearing is stiffer, or its rubber thicker, than its size allows. Either makes the layer look "
            "safer than it is."
        )
        values = [bearings[index].to_json() for index in unlikely]
        yield Doubt(
            "bearing", "isolation", f"{prefix}bearings.{unlikely[0]}", text, _catalogue_question(), values
        )


def _totals(bearings: Sequence[Bearing], dampers: Sequence[DamperRow]) -> tuple[float, float]:
    """The rubber's stiffness in kN/m, and the dampers' yield force in kN."""
    return (
        sum(row.count * (row.stiffness_kn_m or 0) for row in bearings),
        sum(row.count * row.yield_kn for row in dampers),
    )


def _layer(path: str, weight_kn: float, stiffness_kn_m: float, yield_kn: float) -> Iterator[Finding]:
    if not stiffness_kn_m:
        return
    period_s = 2 * math.pi * math.sqrt(weight_kn / GRAVITY_M_S2 / stiffness_kn_m)
    given = Message(
        "A period of %(period)s s; dampers of %(percent)s%% of the weight",
        period=figure(period_s),
        percent=figure(100 * yield_kn / weight_kn),
    )
    usual = Message(
        "Usually %(range)s s, and under %(percent)s%%",
        range=span(USUAL_PERIOD_S, 0),
        percent=figure(100 * MOST_YIELD_SHARE, 0),
    )
    yield Comparison("isolation", translatable("Stiffness of the isolation layer", "review"), given, usual)
    if period_s < USUAL_PERIOD_S[0] or yield_kn > MOST_YIELD_SHARE * weight_kn:
        text = Message(
            "The isolation layer is unusually stiff for the building's weight. %(given)s. %(usual)s.",
            given=given,
            usual=usual,
        )
        yield Doubt("stiff_layer", "isolation", path, text, _catalogue_question(), [stiffness_kn_m, yield_kn])


def check_isolation_case(case: IsolationCase) -> Iterator[Finding]:
    yield from _bearings("", case.bearings)
    layer = case.layer
    totals = (layer.rubber_stiffness_kn_m, layer.damper_yield_kn) if layer else None
    if case.mass_t:
        weight_kn, path = case.mass_t * GRAVITY_M_S2, "layer" if layer else "bearings"
        yield from _layer(path, weight_kn, *(totals or _totals(case.bearings, case.dampers)))
    if layer and layer.rubber_thickness_mm > MOST_RUBBER_MM:
        text = Message(
            "The rubber is %(mm)s mm thick, where 160 to 320 is usual.", mm=layer.rubber_thickness_mm
        )
        question = Message("Is this the rubber alone in one bearing, without its steel plates?")
        yield Doubt("rubber", "isolation", "layer.rubber_thickness_mm", text, question, layer.to_json())
    if case.bands and bottom_m(case.bands) > HIGHEST_GROUND_FLOOR_M:
        yield raised_bands_doubt("bands", [bottom_m(case.bands)])


def check_isolation(subject: Subject) -> Iterator[Finding]:
    if not (block := subject.case.isolation):
        return
    storeys_kn = float(subject.hull.weights_kn.sum())
    carried_kn = storeys_kn + block.deck_weight_kn
    yield from _bearings("isolation.", block.bearings)
    yield from _layer("isolation.bearings", carried_kn, *_totals(block.bearings, block.dampers))
    axial_kn = sum(row.count * (row.axial_kn or 0) for row in block.bearings)
    # With no weight given for the floor on the bearings, it may be as much as a storey's.
    most_kn = carried_kn if block.deck_weight_kn else storeys_kn + subject.case.storeys[0].weight_kn
    if axial_kn > MOST_AXIAL_SHARE * most_kn:
        text = Message(
            "The bearings carry %(axial)s kN in all, but the building above them weighs %(weight)s kN. Too "
            "much load hides a bearing that lifts.",
            axial=figure(axial_kn, 0),
            weight=figure(carried_kn, 0),
        )
        question = Message("Is each axial force the long-term force on one bearing?")
        yield Doubt("axial", "isolation", "isolation.bearings", text, question, [axial_kn, carried_kn])
