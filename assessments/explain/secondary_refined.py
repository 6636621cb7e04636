"""The calculation of a refined primary judgement."""

from collections.abc import Iterator

from assessments.engine.primary import CHECKS
from assessments.explain import secondary_parts as parts
from assessments.explain.secondary_words import check_label, limit_text
from assessments.records.document import Document
from assessments.records.result import Result
from assessments.records.versions import calculation_constants_of
from core.display.document import Block, Chart, Note, Section, Step, Table
from core.display.numbers import show_number as n
from core.display.numbers import show_ratio
from core.i18n import gettext as _


def refined_overview(result: Result) -> Table:
    rows = [
        (
            check_label(name),
            show_ratio(worst["ratio"]),
            limit_text(worst["limit_depth_m"], result["searched_to_m"]),
        )
        for name in CHECKS
        for worst in [result["worst"][name]]
    ]
    return Table("", (_("Check made"), _("Least safety ratio"), _("Limit depth")), rows, (1, 2))


def refined_chart(document: Document, result: Result, name: str) -> Chart:
    curves = result["detail"]["curves"][name]
    return parts.load_chart(check_label(name), name, curves, document, result, result["worst"][name])


def refined_sections(document: Document, result: Result) -> list[Section]:
    detail = result["detail"]
    pressure: list[Block] = [*parts.pressure_steps(document, detail)]
    if own_kn_m := document.get("engineer_force_kn_m"):
        numbers = f"max({n(detail['force_kn_m'])}, {n(own_kn_m)})"
        pressure.append(Step(_("Force used"), "T = max(F, F_e)", numbers, f"{n(result['force_kn_m'])} kN/m"))
    pressure.append(parts.pressure_chart(document, detail, document["height_m"]))
    checks = [
        *_weight_notes(document, result),
        *_checks(document, result),
        parts.conditions_table(document, result),
    ]
    return [
        Section(_("Tsunami pressure and its height"), pressure),
        Section(_("Checks on a 1 m strip"), checks),
    ]


def _weight_notes(document: Document, result: Result) -> Iterator[Block]:
    if "weight_kn_m" not in document or "foundation_weight_kn_m" not in document:
        text = _("A weight that the engineer did not give is the primary judgement's, for %(count)s storeys.")
        yield Note(text % {"count": result["judged_storeys"]}, "assumption")
    yield Note(_("Scour and debris impact were not checked."), "assumption")


def _checks(document: Document, result: Result) -> Iterator[Step]:
    weight, footing = n(result["weight_kn_m"], 1), n(result["foundation_weight_kn_m"], 1)
    used = calculation_constants_of(result)
    c0, friction, k = used["base_shear"], used["friction"], used["underground"]
    shear, steel = f"{c0} × {document['zone_factor']:g} × {weight}", document["structure"] == "steel"
    lift = {name: n(worst["buoyancy_kn_m"], 1) for name, worst in result["worst"].items()}
    upright = weight if steel else f"{weight} + {footing}"
    formulas = {
        "collapse": (f"{c0} Z W / Tc", shear),
        "overturning": (
            "(W − F) (b / 2) / M" if steel else "(W + W′ − F) (b / 2) / M",
            f"({upright} − {lift['overturning']}) × ({n(document['short_side_m'])} / 2)",
        ),
        "sliding_spread": (
            f"{friction} (W + W′ − F) / T",
            f"{friction} × ({weight} + {footing} − {lift['sliding_spread']})",
        ),
        "sliding_pile": (f"({c0} Z W + {k} W′) / T", f"({shear} + {k} × {footing})"),
    }
    for equation, (name, (symbols, numbers)) in enumerate(formulas.items(), 4):
        source = _("Umemoto et al., equation %(number)s") % {"number": equation}
        yield parts.ratio_step(check_label(name), symbols, numbers, result["worst"][name], source)
