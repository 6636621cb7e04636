"""A steel frame's hinges against its members and its weight, and its bare bands against the face."""

from collections.abc import Iterator, Sequence

import numpy as np

from assessments.cases.parts import Strip, profile_of
from assessments.cases.steel_frame import Hinge, PlasticFrameCase, Sections
from assessments.methods.plastic_frame import internal_work_knm, member_strengths
from assessments.review.findings import Comparison, Doubt, Finding, figure, named, span
from assessments.review.levels import bottom_m, raised_bands_doubt
from assessments.review.strength import USUAL_QU, severe_shears_kn
from assessments.review.subject import Subject
from assessments.review.walls import LEAST_COLUMN_SHARE, columns_question
from core.i18n import Message, translatable

LARGE_HINGE_KNM = 5000.0  # a box column of 650 × 28 mm
MOST_MEMBER_SHARE = 1.5  # a hinge given by its moment may be of a member that is not listed
MOST_FRAME_SHARE = 2.0  # of Qud; a mechanism gives an upper bound
HIGHEST_WALL_BOTTOM_M = 2.0  # the lowest cladding of a lone frame may be gone


def _hinge_question() -> Message:
    return Message("Is each moment that of one hinge, in kN·m? Which members and how many does it stand for?")


def _hinge_moments(prefix: str, frame: Sections, hinges: Sequence[Hinge]) -> Iterator[Doubt]:
    listed_knm = [each.get("plastic_moment_knm", 0) for each in member_strengths(frame).values()]
    most_knm = MOST_MEMBER_SHARE * max(listed_knm) if listed_knm else LARGE_HINGE_KNM
    large = {i: h.moment_knm for i, h in enumerate(hinges) if h.moment_knm and h.moment_knm > most_knm}
    if not large:
        return
    if listed_knm:
        text = Message(
            "A hinge is given %(given)s kN·m, but the strongest member listed bears %(most)s kN·m.",
            given=span(large.values(), 0),
            most=figure(max(listed_knm), 0),
        )
    else:
        text = Message(
            "A hinge is given %(given)s kN·m. Only a very large member bears more than %(most)s kN·m.",
            given=span(large.values(), 0),
            most=figure(most_knm, 0),
        )
    path = f"{prefix}hinges.{next(iter(large))}.moment_knm"
    yield Doubt("hinge_moment", "frame", path, text, _hinge_question(), list(large.values()))


def _is_thin(frame: Sections, bands: Sequence[Strip], face_m: float) -> bool:
    """A frame has two columns at least, and its columns are narrower than any beam is long."""
    widths_m = profile_of(bands).widths_m
    two_members_m = 2 * min((member.width_mm for member in frame.members), default=0.0) / 1000
    return bool(widths_m[widths_m > 0].min() < max(LEAST_COLUMN_SHARE * face_m, two_members_m))


def _thin_doubt(path: str, bands: Sequence[Strip]) -> Doubt:
    text = Message(
        "With the cladding lost, the frame is only %(width)s m wide, which is little for its members and "
        "its face.",
        width=figure(min(band.width_m for band in bands), 2),
    )
    return Doubt("thin_frame", "frame", path, text, columns_question(), [band.to_json() for band in bands])


def _no_columns_doubt(hinges: Sequence[Hinge]) -> Doubt:
    text = Message(
        "No steel member is listed as a column, so nothing checks that the columns can bend this far without "
        "buckling."
    )
    question = Message("What are the columns' sections and axial forces? Can they be added to the members?")
    values = [hinge.to_json() for hinge in hinges]
    return Doubt("no_columns", "frame", "steel_frame.members", text, question, values)


def check_plastic_frame(case: PlasticFrameCase) -> Iterator[Finding]:
    yield from _hinge_moments("", case, case.hinges)
    if case.frame_bands and _is_thin(case, case.frame_bands, float(profile_of(case.bands).widths_m.max())):
        yield _thin_doubt("frame_bands", case.frame_bands)
    if bottom_m(case.bands) > HIGHEST_WALL_BOTTOM_M:
        yield raised_bands_doubt("bands", [bottom_m(case.bands)])


def check_steel_frame(subject: Subject) -> Iterator[Finding]:
    if not (frame := subject.case.steel_frame):
        return
    large = list(_hinge_moments("steel_frame.", frame, frame.hinges))
    yield from large
    if frame.hinges and not frame.columns:
        yield _no_columns_doubt(frame.hinges)
    thin: list[Strip] = []
    for name, width_m in subject.widths_m.items():
        bands = [band for band in frame.frame_bands if band.face == name]
        thin += bands if bands and _is_thin(frame, bands, width_m) else []
    if thin:
        yield _thin_doubt("steel_frame.frame_bands", thin)
    # The seismic forces do this much work in the same sway, so the quotient is the frame's Qu ÷ Qud.
    severe_knm = float(np.dot(severe_shears_kn(subject), subject.hull.heights_m))
    strengths = member_strengths(frame)
    shares = {
        name: internal_work_knm(hinges, strengths) / severe_knm
        for name in subject.widths_m
        if (hinges := [hinge for hinge in frame.hinges if hinge.face == name])
    }
    if not shares:
        return
    most = MOST_FRAME_SHARE * (2 if subject.is_tower else 1)
    usual = span((USUAL_QU[0], most))
    yield Comparison(
        "frame",
        translatable("Strength of the steel frame", "review"),
        Message("%(share)s times the force of a severe earthquake", share=span(shares.values(), 2)),
        Message("Usually %(range)s times", range=usual),
    )
    if not large and (strong := {name: share for name, share in shares.items() if share > most}):
        text = Message(
            "The hinges would bear %(share)s times the force of a severe earthquake, where %(range)s is "
            "usual (face: %(faces)s).",
            share=span(strong.values()),
            range=usual,
            faces=named(strong),
        )
        values = [each.to_json() for each in (*frame.hinges, *frame.members)]
        yield Doubt("strong_frame", "frame", "steel_frame.hinges", text, _hinge_question(), values)
