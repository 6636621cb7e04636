"""Storey capacities against the seismic shear Qud, which follows from the weights alone."""

from collections.abc import Iterator
from itertools import product

import numpy as np

from assessments.cases.secondary import LEAST_FACES
from assessments.engine.seismic_loads import seismic_loads
from assessments.methods.further_secondary import at_least_velocity, with_dams
from assessments.methods.stability import face_loads
from assessments.review.findings import Comparison, Doubt, Finding, named, span
from assessments.review.subject import Subject
from core.arrays import Floats
from core.i18n import Message, translatable

USUAL_DS = (0.25, 0.55)
USUAL_QU = (0.3, 1.5)
MOST_LOW_RISE_QU = 2.5  # the walls that one or two storeys need anyway are far stronger than the law asks
UNSTATED_FES = (1.35, 1.65)  # allowed to the middle storey and to any one storey, where no Fes is given
TOLERANCE = 1.2
SOFTEST_SOIL = 3  # gives the greatest Qud
QUD_TOLERANCE = 0.1  # the calculation's own weights and period differ a little from these


def severe_shears_kn(subject: Subject) -> Floats:
    case, seismic = subject.case, subject.case.seismic
    assumed = (SOFTEST_SOIL, float(subject.structure == "steel"))
    soil, steel = (seismic.soil_class, seismic.steel_share) if seismic else assumed
    loads = seismic_loads(subject.hull.weights_kn, subject.height_m, soil, steel, case.zone_factor)
    return loads.severe_shear_kn


def check_capacities(subject: Subject) -> Iterator[Finding]:
    case, severe_kn = subject.case, severe_shears_kn(subject)
    capacities_kn = np.full((len(case.faces), len(severe_kn)), np.nan)
    for row, face in zip(capacities_kn, case.faces, strict=True):
        row[: len(face.storey_capacity_kn)] = np.array(face.storey_capacity_kn, dtype=float)
    if np.isnan(capacities_kn).all():
        return
    shares = capacities_kn / severe_kn
    lowest = int(np.flatnonzero(np.isfinite(shares).any(axis=0))[0])
    is_required = case.capacity_basis == "qun"
    most_qu = USUAL_QU[1] if len(severe_kn) > 2 else MOST_LOW_RISE_QU
    usual = span(USUAL_DS if is_required else (USUAL_QU[0], most_qu), 2)
    yield Comparison(
        "capacity",
        translatable("Strength of a storey", "review"),
        Message(
            "Storey %(storey)s: %(share)s times the force of a severe earthquake",
            storey=lowest + 1,
            share=span(shares[np.isfinite(shares[:, lowest]), lowest], 2),
        ),
        Message("Usually %(range)s times", range=usual),
    )
    if not is_required and _are_qud(subject, capacities_kn) and _matter(subject, capacities_kn):
        yield _qud_doubt(capacities_kn)
        return
    # An upper storey is often as strong as the first, though it carries far less.
    strong = _above_qun(subject, shares) if is_required else capacities_kn > most_qu * severe_kn[0]
    if not strong.any():
        return
    faces, storeys = np.nonzero(strong)
    words = {"share": span(shares[strong], 2), "range": usual, "storeys": named(np.unique(storeys) + 1)}
    if is_required:
        text = Message(
            "The required capacity Qun of storey %(storeys)s is %(share)s times the force of a severe "
            "earthquake (Qud), where %(range)s is usual. It may be Qud itself, which is far greater.",
            **words,
        )
        question = Message("Are these Qun = Ds × Fes × Qud? What are each storey's Ds and Fes?")
    else:
        text = Message(
            "Storey %(storeys)s is said to bear %(share)s times the force of a severe earthquake, where "
            "%(range)s is usual.",
            **words,
        )
        question = Message("Which page of the calculation gives Qu? Is it in kN, and for one direction?")
    path = f"faces.{faces[0]}.storey_capacity_kn.{storeys[0]}"
    yield Doubt("strong_storeys", "capacity", path, text, question, capacities_kn[strong].tolist())


def _are_qud(subject: Subject, capacities_kn: Floats) -> bool:
    """Qud is the same in both directions. A real strength hardly is, nor follows Qud on each storey."""
    if len(capacities_kn) < LEAST_FACES or (capacities_kn != capacities_kn[0]).any():
        return False
    weights_kn, zones = subject.hull.weights_kn, {1.0, subject.case.zone_factor}
    candidates = (
        seismic_loads(weights_kn, subject.height_m, soil, steel, zone).severe_shear_kn
        for soil, steel, zone in product(range(1, SOFTEST_SOIL + 1), (0.0, 1.0), zones)
    )
    return any(np.allclose(capacities_kn[0], qud_kn, rtol=QUD_TOLERANCE) for qud_kn in candidates)


def _matter(subject: Subject, capacities_kn: Floats) -> bool:
    """A walled building may be as strong as Qud, so ask only if the least Qun would not bear the tsunami."""
    case, levels_m = with_dams(at_least_velocity(subject.case)), subject.hull.mid_heights_m
    shears_kn = [face_loads(case, face, np.array([case.depth_m]), levels_m).shear_kn for face in case.faces]
    return bool((np.array(shears_kn)[:, :, 0] > USUAL_DS[0] * capacities_kn).any())


def _qud_doubt(capacities_kn: Floats) -> Doubt:
    text = Message(
        "On every storey and face, the strength equals the force of a severe earthquake (Qud). It may be "
        "that force, which is often two or three times the strength (Qu)."
    )
    question = Message("Are these from the calculation's column for Qu, and not from that for Qud?")
    return Doubt(
        "qud_as_qu", "capacity", "faces.0.storey_capacity_kn", text, question, capacities_kn.tolist()
    )


def _above_qun(subject: Subject, shares: Floats) -> np.ndarray:
    storeys = subject.case.storeys
    ds = np.array([storey.ds or USUAL_DS[1] for storey in storeys]).clip(max=USUAL_DS[1])
    middle, single = (
        shares / (ds * [TOLERANCE * storey.fes if storey.fes else allowed for storey in storeys])
        for allowed in UNSTATED_FES
    )
    mostly = (middle > 1).sum(axis=1) > np.isfinite(middle).sum(axis=1) / 2
    return np.asarray((single > 1) | (mostly[:, None] & (middle > 1)))
