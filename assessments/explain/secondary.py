"""A secondary judgement as sections for a page or a report, from its stored document and detailed result."""

from collections.abc import Callable, Iterator
from typing import Final, cast

from assessments.explain import secondary_parts as parts
from assessments.explain import secondary_words as words
from assessments.explain.isolation import explain_isolation_block, restoring_chart
from assessments.explain.secondary_faces import face_chart, face_section
from assessments.explain.secondary_further import further_sections, information_sections
from assessments.explain.secondary_inputs import input_section
from assessments.explain.secondary_refined import refined_chart, refined_overview, refined_sections
from assessments.explain.steel_frame import explain_steel_frame_block
from assessments.methods.stability import FACE_CHECKS
from assessments.records.access import known
from assessments.records.checks import Place
from assessments.records.constants import CalculationConstants
from assessments.records.document import Document, Foundation, Storey
from assessments.records.result import Detail, Result, SeismicLoads
from assessments.records.versions import calculation_constants_of, read_result
from core.display.document import Block, Chart, Note, Section, Series, Step, Table
from core.display.numbers import show_number as n
from core.display.numbers import show_ratio
from core.i18n import gettext as _

# The sections of each optional block, from the whole document and the whole result.
BLOCK_SECTIONS: dict[str, Callable[[Document, Result], list[Section]]] = {
    "isolation": explain_isolation_block,
    "steel_frame": explain_steel_frame_block,
}


def result_title(document: Document) -> str:
    if document["method"] == "refined_primary":
        return _("Result of the refined primary judgement")
    return _("Result of the secondary judgement")


def explain_secondary(document: Document, result: Result) -> list[Section]:
    verdict = Note(words.verdict_sentence(document, result), "plain" if result["passes"] else "warning")
    summary = Section(result_title(document), [verdict, *_summary_blocks(document, result)])
    return [summary, *calculation(document, result)]


def calculation(document: Document, result: Result) -> list[Section]:
    inputs, result = input_section(document), read_result(result)
    if document["method"] == "refined_primary":
        return [inputs, *refined_sections(document, result), *further_sections(document, result)]
    return [
        inputs,
        _pressure(document, result["detail"]),
        Section(_("Weight and buoyancy"), list(_buoyancy(document, result))),
        *(face_section(document, result, face) for face in document["faces"]),
        *(
            each
            for name, explain in BLOCK_SECTIONS.items()
            if name in result
            for each in explain(document, result)
        ),
        *further_sections(document, result),
        *information_sections(document, result),
        *(
            [_seismic(document, result["seismic"], result["detail"]["constants"])]
            if result["seismic"]
            else []
        ),
    ]


def overview(document: Document, result: Result) -> Table:
    """Every check's least ratio and limit depth."""
    if document["method"] == "refined_primary":
        return refined_overview(result)

    def cell(ratio: float | None, limit_m: float | None) -> str:
        return f"{show_ratio(ratio)} ({words.limit_text(limit_m, result['searched_to_m'])})"

    checks = list(FACE_CHECKS)
    cells = {
        name: {
            check: cell(each["ratio"], each["limit_depth_m"])
            for check, each in result["faces"][name]["worst"].items()
        }
        for name in (face["name"] for face in document["faces"])
    }
    if "steel_frame" in result and (frames := result["steel_frame"]["faces"]):
        checks = [*(check for check in checks if check in result["ratios"]), "frame_collapse"]
        for name, frame in frames.items():
            cells[name]["frame_collapse"] = cell(frame["load_factor"], frame["limit_depth_m"])
    rows = [(name, *(each.get(check, _("not checked")) for check in checks)) for name, each in cells.items()]
    headings = (_("Face of the building"), *map(words.check_label, checks))
    return Table(_("Safety ratios by face, with limit depths in brackets"), headings, rows)


def key_charts(document: Document, result: Result) -> list[Chart]:
    """The pressure, and the check that fails first."""
    detail = result["detail"]
    first: Place = result["first_failure"] or result["governing"] or Place()
    if document["method"] == "refined_primary":
        pressure = parts.pressure_chart(document, detail, document["height_m"])
        return [pressure, refined_chart(document, result, first.get("check", "sliding_spread"))]
    pressure = parts.pressure_chart(document, detail, detail["floors_m"][-1])
    if first.get("check") == "uplift":
        title = words.check_label("uplift")
        return [
            pressure,
            parts.load_chart(
                title, "uplift", known(detail["uplift"]), document, result, known(result["uplift"])
            ),
        ]
    if "isolation" in result and first.get("check") in result["isolation"].get("checks", ()):
        clearance_mm = document["isolation"].get("clearance_mm")
        return [
            pressure,
            restoring_chart(result["isolation"], clearance_mm, calculation_constants_of(result)),
        ]
    face, check = (
        (known(first["face"]), first["check"])
        if first.get("face")
        else (document["faces"][0]["name"], "sliding")
    )
    return [pressure, face_chart(document, result, face, check)]


def _summary_blocks(document: Document, result: Result) -> Iterator[Block]:
    yield from map(
        Note, [*words.spare_sentences(document, result), *words.governing_sentences(document, result)]
    )
    if missing := words.missing_texts(document, result):
        yield Note(_("Still needed for a pass: %(items)s") % {"items": "; ".join(missing)}, "warning")
    yield overview(document, result)
    yield key_charts(document, result)[1]
    yield Note(_("Each ratio is the worst as the water rises from 0 to the design depth."), "assumption")


def _pressure(document: Document, detail: Detail) -> Section:
    chart = parts.pressure_chart(document, detail, detail["floors_m"][-1])
    legend = _(
        "For each face, B is the width at height z, Q the force, M the moment, Wn the net weight and L its "
        "lever arm. n is a number of piles, Qp one pile's shear capacity, Rt its pull-out and Lp its arm."
    )
    integrals = _(
        "On a band from z₁ to z₂, cut off at the height H that the pressure reaches, ∫ q B dz = ρg B "
        "(H (z₂ − z₁) − (z₂² − z₁²) / 2) and ∫ q B z dz = ρg B (H (z₂² − z₁²) / 2 − (z₂³ − z₁³) / 3)."
    )
    steps = parts.pressure_steps(document, detail)
    return Section(_("Tsunami pressure and its height"), [*steps, chart, Note(legend), Note(integrals)])


def _buoyancy(document: Document, result: Result) -> Iterator[Block]:
    detail, total = result["detail"], n(result["weight_kn"], 1)
    water, loss = detail["constants"]["water_kn_m3"], detail["constants"]["solid_loss"]
    lumps: list[Foundation | Storey] = [document["foundation"], *cast(list[Storey], document["storeys"])]
    yield Step(
        _("Total weight"), "W = Σ Wi", " + ".join(n(lump["weight_kn"], 1) for lump in lumps), f"{total} kN"
    )
    yield Note(_("Va is the volume of air under water, and Ws the weight of the solid parts under water."))
    yield from _submerged(document, detail)
    curves = []
    for name in sorted(detail["conditions"]):
        each, condition = detail["conditions"][name], parts.condition_label(document, name)
        label, net = (
            _("Net weight: %(condition)s") % {"condition": condition},
            f"{n(each['net_weight_kn'], 1)} kN",
        )
        if name == "curve":
            yield Step(label, "Wn(h)", f"Wn({n(document['depth_m'])})", net)
        else:
            numbers = f"{total} − {water:g} × {n(each['air_m3'], 1)} − {loss:g} × {n(each['solid_kn'], 1)}"
            yield Step(label, f"Wn = W − ρg Va − {loss:g} Ws", numbers, net, _("Sakaguchi, section 2.2.5"))
        used = name == document["buoyancy"]
        curves.append(Series(condition, detail["depths_m"], each["curve_kn"], "line" if used else "dashed"))
    yield parts.conditions_table(document, result)
    markers = parts.depth_markers(document, result, result["limit_depth_m"])
    yield Chart(
        _("Net weight as the water rises"), _("Inundation depth (m)"), _("Net weight (kN)"), curves, markers
    )
    if uplift := result["uplift"]:
        label, pullout = words.check_label("uplift"), n(uplift["resistance"], 1)
        yield parts.ratio_step(label, "Σ n Rt / max(−Wn, 0)", pullout, uplift, _("MLIT Notice 1318"))


def _submerged(document: Document, detail: Detail) -> Iterator[Step]:
    if not (terms := detail.get("submerged")):
        return
    totals = detail["conditions"][document["buoyancy"]]
    named = {"condition": parts.condition_label(document, document["buoyancy"])}
    yield Step(
        _("Air under water, from the foundation up: %(condition)s") % named,
        _("Va = Σ area × height of the air"),
        " + ".join(f"{n(area_m2, 1)} × {n(air_m, 3)}" for area_m2, air_m in terms["air"]) or "0",
        f"{n(totals['air_m3'], 1)} m³",
    )
    if terms["solid"]:
        yield Step(
            _("Solid weight under water: %(condition)s") % named,
            _("Ws = Σ Wi × flooded height / height over which Wi is spread, mid-storey to mid-storey"),
            " + ".join(f"{n(kn, 1)} × {n(wet_m, 3)} / {n(all_m, 3)}" for kn, wet_m, all_m in terms["solid"]),
            f"{n(totals['solid_kn'], 1)} kN",
        )


def _seismic(document: Document, loads: SeismicLoads, used: CalculationConstants) -> Section:
    zone, share, period = document["zone_factor"], document["seismic"]["steel_share"], n(loads["period_s"], 3)
    moderate, footing_kn = n(loads["moderate_shear_kn"][0], 1), n(document["foundation"]["weight_kn"], 1)
    c0, k = used["moderate_c0"], used["below_ground"]
    columns: Final = ("carried_kn", "ai", "moderate_shear_kn", "severe_shear_kn", "required_capacity_kn")
    rows = [
        (str(index + 1), *(n(loads[key][index], 2 if key == "ai" else 0) for key in columns))
        for index in range(len(loads["ai"]))
    ]
    headings = (
        _("Storey number"),
        "ΣW (kN)",
        "Ai",
        f"Qi, C₀ = {c0:g} (kN)",
        "Qud, C₀ = 1 (kN)",
        "Qun = Ds Fes Qud (kN)",
    )
    blocks: list[Block] = [
        Note(_("These are for comparison, and do not change the verdict.")),
        Step(
            _("Natural period"),
            "T = H (0.02 + 0.01 α)",
            f"{n(loads['height_m'])} × (0.02 + 0.01 × {share:g})",
            f"{period} s",
        ),
        Step(
            _("Seismic shear of the first storey"),
            "Qi = Z Rt Ai C₀ ΣW",
            f"{zone:g} × {n(loads['rt'], 3)} × 1.00 × {c0:g} × {n(loads['carried_kn'][0], 1)}",
            f"{moderate} kN",
        ),
        Step(
            _("Below the ground"),
            f"Q₁ + {k:g} W′",
            f"{moderate} + {k:g} × {footing_kn}",
            f"{n(loads['below_ground_kn'], 1)} kN",
        ),
        Table("Ai = 1 + (1/√αi − αi) 2T / (1 + 3T)", headings, rows),
    ]
    return Section(_("Seismic storey shear"), blocks)
