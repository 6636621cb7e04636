"""Storey weights against the usual weight of a floor, and a table of net weights against buoyancy."""

from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from assessments.cases.plausibility import CONCRETE
from assessments.review.findings import Comparison, Doubt, Finding, figure, named, span
from assessments.review.subject import Subject
from core.i18n import Message, translatable

USUAL_KN_M2 = (5.0, 20.0)
STEEL_KN_M2 = (3.0, 12.0)
PENTHOUSE_SHARE = 0.25  # of the largest floor; tanks and machines make one this small heavy for its area
SLAB_KN_M2 = 4.5  # a roof lighter than this is sheet, and says nothing of the floors' weight
CURVE_TOLERANCE = 0.03  # of the dry weight
LEVEL_TOLERANCE_M = 0.1  # an engineer may let a storey flood at its sill, and not only above it


def usual_kn_m2(structure: str | None) -> tuple[float, float]:
    return STEEL_KN_M2 if structure in ("steel", "light_steel") else USUAL_KN_M2


def weight_comparison(given: Message | str, structure: str | None) -> Comparison:
    estimate = Message("Usually %(range)s kN/m²", range=span(usual_kn_m2(structure), 0))
    if structure in CONCRETE:
        estimate = Message("%(usual)s; in concrete, mostly 10 to 16", usual=estimate)
    return Comparison(
        "weights",
        translatable("Weight of a floor", "review"),
        Message("%(value)s kN/m²", value=given),
        estimate,
    )


def heavy_question() -> Message:
    return Message(
        "Which page of the structural calculation gives these weights, and for what floor area? Are they "
        "the weights for seismic design?"
    )


def check_weights(subject: Subject) -> Iterator[Finding]:
    structure = subject.structure
    yield weight_comparison(span(subject.unit_weights_kn_m2), structure)
    if _are_sums(subject):
        yield Doubt(
            "summed_weights",
            "weights",
            "storeys.0.weight_kn",
            Message(
                "The weights fall steadily upwards, from %(first)s to %(top)s kN/m². They may be sums from "
                "the top, which make the building too heavy to slide or turn.",
                first=figure(subject.unit_weights_kn_m2[0]),
                top=figure(subject.unit_weights_kn_m2[-1]),
            ),
            Message("Is each weight that storey's own (Wi), and not the sum of those above it (ΣWi)?"),
            subject.hull.weights_kn.tolist(),
        )
    else:
        yield from _out_of_range(subject, structure)
    if subject.case.buoyancy == "curve" and subject.case.depth_m > 0:
        yield from _curve(subject)


def _are_sums(subject: Subject) -> bool:
    """Then each weight less the next is itself a storey's weight."""
    units, hull = subject.unit_weights_kn_m2, subject.hull
    if len(units) < 2 or (np.diff(units) >= 0).any() or units[0] < 1.5 * units[-1]:
        return False
    steps_kn_m2 = -np.diff(hull.weights_kn) / hull.areas_m2[:-1]
    if len(units) == 2:
        return bool(units[-1] >= SLAB_KN_M2 and steps_kn_m2[0] >= 0.9 * units[-1])
    return bool((steps_kn_m2 >= max(0.6 * units[-1], STEEL_KN_M2[0])).all())


def _out_of_range(subject: Subject, structure: str | None) -> Iterator[Doubt]:
    hull, units = subject.hull, subject.unit_weights_kn_m2
    low, high = usual_kn_m2(structure)
    mean_kn_m2 = hull.weights_kn.sum() / (hull.weights_kn / units).sum()
    is_floor = hull.areas_m2 > PENTHOUSE_SHARE * hull.areas_m2.max()
    # A steel building may stand on a concrete storey, so it is the mean that must be as light as steel.
    heavy = np.flatnonzero(is_floor & (units > (high if mean_kn_m2 > high else USUAL_KN_M2[1])))
    values = [hull.weights_kn.tolist(), hull.areas_m2.tolist()]
    if len(heavy):
        text = Message(
            "Storey %(storeys)s weighs %(value)s kN/m², where %(range)s is usual. Too much weight makes a "
            "building look safer than it is.",
            storeys=named(heavy + 1),
            value=span(units[heavy]),
            range=span((low, high), 0),
        )
        yield Doubt("heavy", "weights", f"storeys.{heavy[0]}.weight_kn", text, heavy_question(), values)
    least_kn_m2 = low if structure in CONCRETE else STEEL_KN_M2[0]
    if mean_kn_m2 < least_kn_m2 and structure in (*CONCRETE, None) and not subject.is_tower:
        text = Message(
            "The floors weigh only %(value)s kN/m², where %(range)s is usual.",
            value=figure(mean_kn_m2),
            range=span((low, high), 0),
        )
        question = Message("Are the weights in kN, and is each area that of one storey?")
        yield Doubt("light", "weights", "storeys.0.weight_kn", text, question, values)


def _curve(subject: Subject) -> Iterator[Finding]:
    """A table needs no openings, so a storey that gives none is taken to be open from floor to ceiling."""
    case, hull = subject.case, subject.hull
    blind = np.isinf(hull.sills_m)
    kindest = replace(
        hull,
        sills_m=np.where(blind, 0.0, hull.sills_m),
        heads_m=np.where(blind, hull.heights_m, hull.heads_m),
    )
    points_m, table_kn = np.array(case.net_weight_curve).T
    depths_m = np.append(points_m[(points_m > 0) & (points_m < case.depth_m)], case.depth_m)
    given_kn = np.interp(depths_m, points_m, table_kn)
    # The weight is least just before a storey floods. A table may skip that, if it is as low further on.
    lows_m = hull.flood_levels_m[1:] - LEVEL_TOLERANCE_M
    lows_m = lows_m[lows_m + LEVEL_TOLERANCE_M <= case.depth_m]
    lows_kn = [min(np.interp(m, points_m, table_kn), given_kn[depths_m >= m].min()) for m in lows_m]
    depths_m, given_kn = np.append(lows_m, depths_m), np.append(lows_kn, given_kn)
    vented_kn = kindest.net_weight_kn(depths_m, "vented")
    most_kn = np.maximum(vented_kn, kindest.net_weight_kn(depths_m + LEVEL_TOLERANCE_M, "vented"))
    most_kn[: len(lows_m)] = vented_kn[: len(lows_m)]
    excess_kn = given_kn - most_kn - CURVE_TOLERANCE * hull.weight_kn
    at = -1 if excess_kn[-1] > 0 or excess_kn.max() <= 0 else int(excess_kn.argmax())
    words = {
        "depth": figure(depths_m[at], 2),
        "given": figure(given_kn[at], 0),
        "most": figure(vented_kn[at], 0),
    }
    yield Comparison(
        "curve",
        translatable("Weight less buoyancy", "review"),
        Message("%(given)s kN in %(depth)s m of water", given=words["given"], depth=words["depth"]),
        Message("At most %(most)s kN, with the air let out", most=words["most"]),
    )
    if excess_kn[at] > 0:
        yield Doubt(
            "kind_curve",
            "curve",
            "net_weight_curve",
            Message(
                "In %(depth)s m of water the engineer's table leaves %(given)s kN of weight. Even with water "
                "let in and the air let out, buoyancy leaves only %(most)s kN.",
                **words,
            ),
            Message("Does the table take off all the buoyancy, with that of the space under the floor?"),
            case.net_weight_curve,
        )
