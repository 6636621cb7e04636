"""An isolation layer as sections for a page or a report, from its stored document and detailed result."""

from bisect import bisect_right
from collections.abc import Iterator, Mapping

from assessments.explain.secondary_words import check_label, limit_text
from assessments.records import frozen
from assessments.records.access import known
from assessments.records.constants import CalculationConstants
from assessments.records.document import Document, IsolationBlock
from assessments.records.result import Result
from assessments.records.structures import BearingTerms, Isolation, LayerCheck, LayerFace, TimeHistory
from assessments.records.versions import calculation_constants_of
from core.display.document import Block, Chart, Marker, Note, Section, Series, Step, Table
from core.display.numbers import show_number as n
from core.display.numbers import show_ratio
from core.i18n import gettext as _
from core.i18n import translatable

GRADES = {
    1: translatable("Grade 1: the rubber's strain is under 250 percent."),
    2: translatable("Grade 2: the rubber's strain is 250 percent or more, and it hardens."),
    3: translatable("Grade 3: the rubber's strain is 350 percent or more, and it may break."),
}
DOUBTS = {
    "sliding_bearings": translatable("This method does not cover sliding bearings."),
    "grade_2": translatable("The layer is past grade 1 under the static force."),
    "dynamic": translatable("The strike of the tsunami's front takes the layer past one of its limits."),
    "period": translatable("The layer's period is outside 0.1 to 20 s. Check the units."),
    "bearing_layout": translatable("The bearings stand in one line, so their axial forces cannot be found."),
}
_CHECK_UNITS = {
    "isolation_grade_2": "kN",
    "isolation_grade_3": "kN",
    "moat_clearance": "kN",
    "damper_limit": "kN",
    "bearing_tension": "kN",
    "bearing_pressure": "N/mm²",
}


def explain_isolation_block(document: Document, whole: Result) -> list[Section]:
    result, block, used = whole["isolation"], document["isolation"], calculation_constants_of(whole)
    title, blocks = _("Isolation layer under the tsunami"), list[Block](_verdict(result))
    if "grade" not in result:
        return [Section(title, blocks)]
    blocks += [
        Note(_(GRADES[result["grade"]])),
        *_static(result, block.get("clearance_mm"), used),
        *_bearing_actions(result),
        _checks(_("The layer's checks under the static force"), result["checks"], block),
        *_matsui(
            [(face["name"], result["faces"][face["name"]]) for face in document["faces"]],
            used["matsui_max_depth_m"],
        ),
    ]
    if not (dynamic := result["dynamic"]):
        return [Section(title, blocks)]
    text = _(
        "Takadai takes the notice's force as the sustained load, and no viscous damping. Both are on the "
        "safe side."
    )
    checks = _checks(_("The layer's checks at the peak"), dynamic["checks"], block)
    return [Section(title, blocks), _dynamic(dynamic, used, [checks, Note(text, "assumption")])]


def _verdict(result: Isolation) -> Iterator[Note]:
    if result["passes"]:
        yield Note(_("The isolation layer meets every check, also when the tsunami's front strikes it."))
    elif result["passes"] is False:
        yield Note(_("The isolation layer is past one of its limits: it does not pass."), "warning")
    elif result["needs_study"]:
        yield Note(_("The isolation layer does not pass here: it needs a detailed study."), "warning")
    else:
        yield Note(_("The isolation layer cannot pass until its missing figures are given."), "warning")
    yield from (Note(_(DOUBTS[doubt]), "warning") for doubt in result["needs_study"])


def _static(result: Isolation, clearance_mm: float | None, used: CalculationConstants) -> Iterator[Block]:
    layer, moved = result["layer"], n(result["displacement_mm"], 1)
    yield Table(
        _("The layer as a whole"),
        (_("Item"), _("Value")),
        [
            (_("Stiffness of all the rubber"), f"{n(layer['rubber_stiffness_kn_m'], 0)} kN/m"),
            (_("Yield force of all the dampers"), f"{n(layer['damper_yield_kn'], 0)} kN"),
            (_("Their stiffness after yield"), f"{n(layer['damper_post_yield_kn_m'], 0)} kN/m"),
        ],
    )
    yield from _displacement(result)
    numbers = f"{moved} / {layer['rubber_thickness_mm']:g}"
    strain = f"{n(result['strain_percent'], 1)} %"
    yield Step(_("Shear strain of the rubber"), "γ = δ / tr", numbers, strain, passes=result["grade"] == 1)
    yield _grade_table(result)
    yield restoring_chart(result, clearance_mm, used)


def restoring_chart(
    result: Isolation, clearance_mm: float | None, used: CalculationConstants = frozen.CALCULATION
) -> Chart:
    layer = result["layer"]
    markers = [
        Marker(f"γ = {100 * strain:g} %", "x", layer["rubber_thickness_mm"] * strain)
        for strain in sorted(used["grade_strains"].values())
    ]
    markers += [Marker(check_label("moat_clearance"), "x", clearance_mm)] if clearance_mm else []
    curve = result["restoring_force"]
    series = [
        Series(_("Restoring force of the layer"), curve["displacement_mm"], curve["force_kn"]),
        Series(_("The tsunami's load"), [result["displacement_mm"]], [result["force_kn"]], "points"),
    ]
    if dynamic := result.get("dynamic"):
        series.append(
            Series(
                _("Peak of the time history"), [dynamic["displacement_mm"]], [dynamic["shear_kn"]], "points"
            )
        )
    return Chart(
        _("Restoring force, with the load on it"), _("Displacement (mm)"), _("Force (kN)"), series, markers
    )


def _displacement(result: Isolation) -> Iterator[Block]:
    curve, force_kn = result["restoring_force"], result["force_kn"]
    moved, forces = [n(mm, 1) for mm in curve["displacement_mm"]], [n(kn, 1) for kn in curve["force_kn"]]
    title = _("Corners of the restoring force, where a damper yields or the rubber hardens")
    yield Table(title, ("δ (mm)", "Q (kN)"), list(zip(moved, forces, strict=True))[1:])
    high = bisect_right(curve["force_kn"], force_kn)
    low = high - 1
    yield Step(
        _("Displacement under the force F, between two corners"),
        "δ = δ₁ + (δ₂ − δ₁) (F − Q₁) / (Q₂ − Q₁)",
        f"{moved[low]} + ({moved[high]} − {moved[low]}) × ({n(force_kn, 1)} − {forces[low]}) "
        f"/ ({forces[high]} − {forces[low]})",
        f"{n(result['displacement_mm'], 1)} mm",
        _("Kobayashi"),
    )


def _grade_table(result: Isolation) -> Table:
    rows = [
        (grade, n(force_kn, 0), limit_text(result["grade_depth_m"][grade], result["searched_to_m"]))
        for grade, force_kn in sorted(result["grade_force_kn"].items())
    ]
    return Table(
        _("Where each grade begins"),
        (_("Grade of the layer"), _("Force (kN)"), _("Depth of water")),
        rows,
        (2,),
    )


def _bearing_actions(result: Isolation) -> Iterator[Block]:
    moved_m = n(result["displacement_mm"] / 1000, 4)
    numbers = f"{n(result['moment_knm'], 1)} + {n(result['weight_kn'], 1)} × {moved_m}"
    yield Step(_("Moment on the bearings"), "M + W δ", numbers, f"{n(result['total_moment_knm'], 1)} kN·m")
    if terms := result.get("bearing_terms"):
        yield from _bearing_forces(result, terms["bearing_tension"], terms["bearing_pressure"])
    text = _(
        "A bearing must keep some compression under this moment and %(lift)s kN of buoyancy. Its pressure "
        "is checked with no relief from buoyancy. The building is taken as rigid, and the layer as not "
        "twisting."
    )
    yield Note(text % {"lift": n(result["lift_kn"], 0)}, "assumption")


def _bearing_forces(result: Isolation, lifted: BearingTerms, pressed: BearingTerms) -> Iterator[Step]:
    moment, checks = n(result["total_moment_knm"], 1), result["checks"]
    yield Step(
        _("Lift on the weakest bearing, which takes the shares s of the buoyancy U and m of the moment"),
        "s U + m (M + W δ)",
        f"{n(lifted['lift_share'], 5)} × {n(result['lift_kn'], 1)} + {n(lifted['kn_per_knm'], 5)} × {moment}",
        f"{n(checks['bearing_tension']['load'], 1)} kN",
    )
    axial = f"{n(pressed['most_kn'], 1)} + {n(pressed['kn_per_knm'], 5)} × {moment}"
    yield Step(
        check_label("bearing_pressure"),
        "(N + m (M + W δ)) / A",
        f"({axial}) × 10³ / {n(pressed['area_mm2'], 0)}",
        f"{n(checks['bearing_pressure']['load'], 1)} N/mm²",
    )


def _checks(title: str, checks: Mapping[str, LayerCheck], block: IsolationBlock) -> Table:
    def label(name: str, row: int | None) -> str:
        return check_label(name) + ("" if row is None else f" ({block['bearings'][row]['name'] or row + 1})")

    rows = [
        (
            label(name, check["bearing"]),
            f"{n(check['resistance'], 1)} {unit}",
            f"{n(check['load'], 1)} {unit}",
            show_ratio(check["ratio"]),
        )
        for name, unit in _CHECK_UNITS.items()
        if (check := checks.get(name))
    ]
    return Table(
        title, (_("What is checked"), _("Limit is reached at"), _("Acting"), _("Safety ratio")), rows, (3,)
    )


def _matsui(faces: list[tuple[str, LayerFace]], deepest_m: float) -> Iterator[Block]:
    if not all(face["matsui"] for _name, face in faces):
        text = _("Matsui's drag is not shown: it applies only to shielded sites up to %(depth)g m deep.")
        yield Note(text % {"depth": deepest_m})
        return
    rows = [
        (
            name,
            n(face["force_kn"], 0),
            *(n(known(face["matsui"])[key], 1) for key in ("width_m", "momentum_flux_m3_s2", "force_kn")),
        )
        for name, face in faces
    ]
    headings = (
        _("Face of the building"),
        _("Force used (kN)"),
        "B (m)",
        "M = 2 g h² (m³/s²)",
        "½ ρ C_D B M (kN)",
    )
    yield Table(_("Matsui's drag, for comparison only"), headings, rows)


def _dynamic(dynamic: TimeHistory, used: CalculationConstants, more: list[Block]) -> Section:
    sweep, front = dynamic["sweep"], n(dynamic["front_kn"], 1)
    blocks: list[Block] = [
        Note(
            _(
                "The tsunami's front strikes harder than the flow behind it, and the building overshoots. "
                "How long the strike lasts is unknown, so every duration from %(shortest)g to "
                "%(longest)g s is tried."
            )
            % {"shortest": sweep["duration_s"][0], "longest": sweep["duration_s"][-1]}
        ),
        Step(
            _("Load of the front"),
            f"F₂ = {used['front_factor']} F₁",
            f"{used['front_factor']} × {n(dynamic['sustained_kn'], 1)}",
            f"{front} kN",
            _("Kobayashi"),
        ),
        Step(
            _("Amplification of displacement, at a duration of %(duration)s s")
            % {"duration": n(dynamic["duration_s"])},
            "δmax / δ(F₂)",
            f"{n(dynamic['displacement_mm'], 1)} / {n(dynamic['static_displacement_mm'], 1)}",
            n(dynamic["displacement_amplification"]),
        ),
        Step(
            _("Amplification of shear"),
            "Qmax / F₂",
            f"{n(dynamic['shear_kn'], 1)} / {front}",
            n(dynamic["shear_amplification"]),
        ),
        Note(
            _("At the peak the strain is %(strain)s percent, which is grade %(grade)s.")
            % {"strain": n(dynamic["strain_percent"], 1), "grade": dynamic["grade"]},
            "plain" if dynamic["grade"] == 1 else "warning",
        ),
        Chart(
            _("Amplification against the duration of the strike"),
            _("Duration of the strike (s)"),
            _("Peak ÷ static response"),
            [
                Series(
                    _("Amplification of displacement"),
                    sweep["duration_s"],
                    sweep["displacement_amplification"],
                ),
                Series(
                    _("Amplification of shear"), sweep["duration_s"], sweep["shear_amplification"], "dashed"
                ),
            ],
            [Marker(_("Period of the layer"), "x", dynamic["period_s"])],
            log_x=True,
        ),
    ]
    return Section(_("Dynamic effect of the tsunami's front"), blocks + more)
