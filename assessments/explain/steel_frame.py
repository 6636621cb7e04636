"""A steel frame as sections for a page or a report, from its stored document and detailed result."""

import math
from collections.abc import Iterator, Mapping, Sequence

from assessments.explain.secondary_words import limit_text
from assessments.explain.steel_members import base_steps, member_steps
from assessments.methods.further import unsettled
from assessments.records.constants import CalculationConstants
from assessments.records.document import Document, Hinge, SteelFrameBlock
from assessments.records.result import Result
from assessments.records.structures import CladdingState, FrameFace, SteelFrame, Strength
from assessments.records.versions import calculation_constants_of, read_result
from core.display.document import Block, Chart, Marker, Note, Section, Series, Step, Table
from core.display.numbers import show_at_least, show_ratio
from core.display.numbers import show_number as n
from core.i18n import gettext as _
from core.i18n import translatable

CLADDING = {"intact": translatable("Cladding intact"), "lost": translatable("Cladding lost")}
CHART_TOP = 5.0  # the factor is unbounded in shallow water


def explain_steel_frame_block(document: Document, whole: Result) -> list[Section]:
    whole = read_result(whole)
    result, block = whole["steel_frame"], document["steel_frame"]
    further = unsettled(whole["further_checks"]).values()
    is_doubted = any(each["check"] in ("frame_collapse", "width_thickness") for each in further)
    blocks: list[Block] = [*_verdict(result, block, is_doubted), _upper_bound()]
    for name in (face["name"] for face in document["faces"] if face["name"] in result["faces"]):
        hinges, face = [hinge for hinge in block["hinges"] if hinge["face"] == name], result["faces"][name]
        blocks += _mechanism(name, hinges, face, result, document["depth_m"])
    return [
        Section(_("Collapse of the steel frame"), blocks),
        *_members(block, result["members"], calculation_constants_of(whole)),
    ]


def _upper_bound() -> Note:
    text = _(
        "The load factor is the frame's strength divided by the tsunami's load, if the whole frame sways. A "
        "frame may fail sooner in another way, so a factor of 1 or more passes only if the engineer rules "
        "that out."
    )
    return Note(text, "assumption")


def _verdict(result: SteelFrame, block: SteelFrameBlock, is_doubted: bool) -> Iterator[Note]:
    factor = {"factor": show_ratio(result["ratios"].get("frame_collapse"))}
    if result["passes"] and not is_doubted:
        yield Note(_("The frame does not collapse: its least load factor is %(factor)s.") % factor)
    elif result["passes"] is False:
        yield Note(_("The frame would collapse: its least load factor is %(factor)s.") % factor, "warning")
    else:
        yield Note(_("The frame is not yet shown safe: something that a pass needs is missing."), "warning")
    if result["slender_members"]:
        text = _("These members are too thin to hold a hinge, and need a detailed study: %(marks)s.")
        yield Note(text % {"marks": ", ".join(result["slender_members"])}, "warning")
    if marks := result["overloaded_members"]:
        text = _("These cannot carry their axial force, and need a detailed study: %(marks)s.")
        yield Note(text % {"marks": ", ".join(marks)}, "warning")
    if names := [name for name, face in result["faces"].items() if _is_heavier_when_bare(face["cladding"])]:
        text = _(
            "The bare frame catches more water than the wall on these faces, "
            "so sliding, overturning and any isolation layer take its load: %(faces)s."
        )
        yield Note(text % {"faces": ", ".join(names)})
    if block["cladding_breaks_away"]:
        yield Note(_("The cladding is designed to break away, so the bare frame governs."), "assumption")


def _is_heavier_when_bare(cladding: Mapping[str, CladdingState]) -> bool:
    lost = cladding.get("lost")
    return lost is not None and any(
        lost[load] > cladding["intact"][load] for load in ("force_kn", "external_work_knm")
    )


def _mechanism(
    name: str, hinges: Sequence[Hinge], face: FrameFace, result: SteelFrame, depth_m: float
) -> Iterator[Block]:
    def titled(text: str) -> str:
        return _("%(check)s (face: %(face)s)") % {"check": text, "face": name}

    moments = [
        hinge.get("moment_knm") or result["members"][hinge["member"]]["moment_knm"] for hinge in hinges
    ]
    numbers = " + ".join(
        f"{hinge['count']} × {n(knm, 1)}" for hinge, knm in zip(hinges, moments, strict=True)
    )
    work = n(face["internal_work_knm"], 1)
    yield Step(titled(_("Internal work")), "U = Σ n Mp", numbers, f"{work} kN·m", _("Tamai and Ogawa"))
    shown = [(_(label), face["cladding"][key]) for key, label in CLADDING.items() if key in face["cladding"]]
    for label, state in shown:
        yield Step(
            titled(_("Load factor: %(cladding)s") % {"cladding": label}),
            "U / ∬ q z dA",
            f"{work} / {n(state['external_work_knm'], 1)}",
            show_ratio(state["load_factor"]),
        )
    rows = [
        (
            label,
            n(state["force_kn"], 0),
            show_ratio(state["worst_load_factor"]),
            limit_text(state["limit_depth_m"], result["searched_to_m"]),
        )
        for label, state in shown
    ]
    yield Table("", (_("Cladding"), _("Force (kN)"), _("Least load factor"), _("Limit depth")), rows, (2, 3))
    yield _chart(titled(_("Load factor against depth")), shown, depth_m)


def _chart(title: str, states: list[tuple[str, CladdingState]], depth_m: float) -> Chart:
    top = max(CHART_TOP, 1.2 * (states[0][1]["load_factor"] or 0.0))
    series = [
        Series(
            label,
            state["curve"]["depths_m"],
            [
                math.nan if factor is None or factor > top else factor
                for factor in state["curve"]["load_factor"]
            ],
            "dashed" if index else "line",
        )
        for index, (label, state) in enumerate(states)
    ]
    markers = [Marker(_("Design depth"), "x", depth_m), Marker(_("Collapses below 1"), "y", 1.0)]
    return Chart(title, _("Inundation depth (m)"), _("Load factor"), series, markers, y_range=(0, top))


def _members(
    frame: SteelFrameBlock, strengths: Mapping[str, Strength], used: CalculationConstants
) -> list[Section]:
    if not frame["members"]:
        return []
    rows = [
        (
            member["name"],
            n((own := strengths[member["name"]])["plastic_modulus_mm3"] / 1000, 0),
            n(own["plastic_moment_knm"], 1),
            show_at_least(own["width_thickness"], 2),
            *(n(own[key]) for key in ("slenderness", "buckling_factor", "axial_factor")),
            n(own["moment_knm"], 1),
        )
        for member in frame["members"]
    ]
    headings = (
        _("Member's mark"),
        "Zp (cm³)",
        "Mp = Zp Fy (kN·m)",
        _("Width-thickness (1 at most)"),
        "λb",
        _("Factor for lateral buckling"),
        _("Factor for axial force"),
        _("Hinge moment (kN·m)"),
    )
    steps = [
        step for member in frame["members"] for step in member_steps(member, strengths[member["name"]], used)
    ]
    steps += [
        step for base in frame["column_bases"] for step in base_steps(base, strengths[base["name"]], used)
    ]
    return [Section(_("Hinge moments of the members"), [Table("", headings, rows), *steps])]
