"""The further checks, and the figures that are only for information."""

from collections.abc import Callable, Iterator
from dataclasses import replace

from assessments.explain import secondary_words as words
from assessments.records.access import by_name
from assessments.records.checks import FurtherCheck
from assessments.records.constants import CalculationConstants
from assessments.records.document import Document
from assessments.records.result import Fema, Result, Scour
from assessments.records.versions import calculation_constants_of
from core.display.document import Block, Note, Section, Step, Table
from core.display.numbers import show_at_least, show_ratio
from core.display.numbers import show_number as n
from core.i18n import gettext as _
from core.i18n import translatable

_RULES = {
    "slow_water": translatable(
        "A map's velocity can be far too low beside a building. So the checks are made again at 3.0 m/s, "
        "which the other further checks use too."
    ),
    "debris_dam": translatable(
        "Debris gathers between columns and dams the flow. So the checks are made again with half of the "
        "open width blocked."
    ),
    "pivot": translatable(
        "Once the soil around it is washed away, a building turns about its foundation's underside. So the "
        "moment gains the force times the foundation's depth."
    ),
    "foundation": translatable(
        "A heavy foundation is a deep one, and water lifts it too. So weight beyond the table's counts only "
        "with the foundation's depth and its buoyancy, and at %(concrete_kn_m3)g kN/m³ at most."
    ),
    "basements": translatable(
        "A basement is full of air. Each adds %(basement_storey_m)g m of buoyancy and the weight of one "
        "first floor, and overturning is checked again."
    ),
    "h_columns": translatable(
        "A column's plates buckle sooner than a beam's. So an H column must be within the width-thickness "
        "limits of a column of rank FA."
    ),
    "hinge_buckling": translatable(
        "A hinge must keep its moment while it rotates. So the load factor is found again with the rule of "
        "plastic design for lateral buckling."
    ),
}


def further_sections(document: Document, result: Result) -> list[Section]:
    if not (found := _in_order(result)):
        return []
    lead = _(
        "These checks are Takadai's own. They cover what the published method leaves out, and a pass needs "
        "them too. A miss does not show the building unsafe, but it bars a pass until it is settled."
    )
    blocks: list[Block] = [Note(lead), further_table(result)]
    used = calculation_constants_of(result)
    for name, each in found:
        blocks.append(Note(f"{words.further_label(name)}: {_(_RULES[name]) % used}"))
        blocks += _WORKINGS.get(name, _only_ratio)(document, name, each, used)
        if not each["holds"]:
            blocks.append(Note(_outcome(document, each), "assumption" if each["settled"] else "warning"))
    return [Section(_("Further checks"), blocks)]


def _in_order(result: Result) -> list[tuple[str, FurtherCheck]]:
    found = result["further_checks"]
    return [(name, found[name]) for name in _RULES if name in found]


def further_table(result: Result) -> Table:
    def outcome(each: FurtherCheck) -> str:
        if each["holds"]:
            return _("Holds")
        return _("Settled by the engineer's grounds") if each["settled"] else _("Does not hold")

    rows = [
        (words.further_label(name), words.check_name(each), show_ratio(each["ratio"]), outcome(each))
        for name, each in _in_order(result)
    ]
    headings = (_("Further check"), _("Weakest point"), _("Least safety ratio"), _("Outcome of the check"))
    return Table(_("Results of the further checks"), headings, rows, (2,))


def _outcome(document: Document, each: FurtherCheck) -> str:
    if each["settled"]:
        grounds = by_name(document["reasons"])[each["settled_by"].removeprefix("reasons.")]
        return _("The engineer's grounds settle this: %(grounds)s") % {"grounds": grounds}
    return _("Still needed for a pass: %(items)s") % {
        "items": words.missing_text(document, each["settled_by"])
    }


def _ratio_step(name: str, each: FurtherCheck) -> Step:
    label = f"{words.further_label(name)}: {words.check_name(each)}"
    if each["depth_m"] is not None:
        label = _("%(check)s, at a depth of %(depth)s m") % {"check": label, "depth": n(each["depth_m"])}
    numbers = f"{n(each['resistance'], 1)} / {n(each['load'], 1)}"
    ratio, source = show_ratio(each["ratio"]), _("Takadai's own rule")
    return Step(label, _("resistance / load"), numbers, ratio, source, each["holds"])


def _only_ratio(
    document: Document, name: str, each: FurtherCheck, used: CalculationConstants
) -> Iterator[Block]:
    if each["ratio"] is not None and each["load"] is not None:
        yield _ratio_step(name, each)


def _dams(document: Document, name: str, each: FurtherCheck, used: CalculationConstants) -> Iterator[Block]:
    """Only those of the weakest face, unless the check is of the whole building."""
    headings = (
        _("Face of the building"),
        _("Height above the ground (m)"),
        _("Whole width B (m)"),
        _("Members and walls Bs (m)"),
        _("Blocked, (B − Bs) / 2 (m)"),
    )
    shown = [dam for dam in each["dams"] if dam["face"] == each["face"]] or each["dams"]
    for bare_frame, title in ((False, ""), (True, _("Cladding lost"))):
        rows = [
            (
                dam["face"],
                f"{n(dam['bottom_m'])} – {n(dam['top_m'])}",
                *(n(dam[key]) for key in ("full_width_m", "solid_width_m", "blocked_width_m")),
            )
            for dam in shown
            if dam["bare_frame"] == bare_frame
        ]
        if rows:
            yield Table(title, headings, rows)
    yield from _only_ratio(document, name, each, used)


def _pivot(document: Document, name: str, each: FurtherCheck, used: CalculationConstants) -> Iterator[Block]:
    if each["ratio"] is not None:
        moment = f"{n(each['moment'], 1)} + {n(each['force'], 1)} × {n(each['foundation_depth_m'])}"
        numbers = f"{n(each['resistance'], 1)} / ({moment})"
        symbols = _("righting moment / (moment + force × foundation's depth)")
        yield replace(_ratio_step(name, each), symbols=symbols, numbers=numbers)


def _foundation(
    document: Document, name: str, each: FurtherCheck, used: CalculationConstants
) -> Iterator[Block]:
    given, table = n(document["foundation_weight_kn_m"], 1), n(each["table_weight_kn_m"], 1)
    label, counted = _("Foundation weight that counts"), f"{n(each['counted_weight_kn_m'], 1)} kN/m"
    if (depth_m := document.get("foundation_depth_m")) is None:
        yield Step(label, _("min(W′, the table's W′)"), f"min({given}, {table})", counted)
    else:
        side, height = n(document["short_side_m"]), f"({n(depth_m)} + {n(document['ground_floor_m'])})"
        concrete, water = f"{used['concrete_kn_m3']:g}", used["water_kn_m3"]
        symbols = _("min(W′, max(the table's W′, %(concrete)s × (depth + ground floor) × b))")
        symbols %= {"concrete": concrete}
        yield Step(label, symbols, f"min({given}, max({table}, {concrete} × {height} × {side}))", counted)
        lift = f"{n(each['buoyancy_kn_m'], 1)} kN/m"
        yield Step(_("Buoyancy of the foundation"), "ρg Df b", f"{water} × {n(depth_m)} × {side}", lift)
    yield from _only_ratio(document, name, each, used)


def _basements(
    document: Document, name: str, each: FurtherCheck, used: CalculationConstants
) -> Iterator[Block]:
    if "weight_kn_m2" in each:
        count, storey_m = document["basement_storeys"], used["basement_storey_m"]
        numbers = f"{count} × ({n(each['weight_kn_m2'] / count, 1)} − {used['water_kn_m3']} × {storey_m})"
        net = f"{n(each['weight_kn_m2'] - each['buoyancy_kn_m2'], 1)} kN/m²"
        yield Step(_("What the basements add to the net weight"), f"n (w₁ − ρg × {storey_m})", numbers, net)
    yield from _only_ratio(document, name, each, used)


def _h_columns(
    document: Document, name: str, each: FurtherCheck, used: CalculationConstants
) -> Iterator[Block]:
    rows = [
        (
            mark,
            f"{n(own['flange'], 1)} / {n(own['flange_limit'], 1)}",
            f"{n(own['web'], 1)} / {n(own['web_limit'], 1)}",
            *(show_at_least(own[key], 2) for key in ("together", "width_thickness")),
        )
        for mark, own in sorted(each["members"].items())
    ]
    headings = (
        _("Member's mark"),
        _("Flange f: b/tf ÷ its limit"),
        _("Web w: d/tw ÷ its limit"),
        "c = ((b/tf / 220)² + (d/tw / 700)²) Fy",
        "max(w, min(f, c)) ≤ 1",
    )
    yield Table("", headings, rows)


def _hinge_buckling(
    document: Document, name: str, each: FurtherCheck, used: CalculationConstants
) -> Iterator[Block]:
    rows = [
        (mark, n(own["buckling_index"], 0), n(own["buckling_factor"], 3), n(own["moment_knm"], 1))
        for mark, own in sorted(each["members"].items())
    ]
    base, elastic = used["base_yield_n_mm2"], used["elastic_buckling_index"]
    headings = (_("Member's mark"), f"x = (lb h / Af) (Fy / {base:g})", "k₁", _("Hinge moment (kN·m)"))
    yield Table(f"k₁ = 1 − 0.00075 (x − 300), 300 < x ≤ 835;  k₁ = {elastic:g} / x, 835 < x", headings, rows)
    yield from _only_ratio(document, name, each, used)


_WORKINGS: dict[str, Callable[[Document, str, FurtherCheck, CalculationConstants], Iterator[Block]]] = {
    "debris_dam": _dams,
    "pivot": _pivot,
    "foundation": _foundation,
    "basements": _basements,
    "h_columns": _h_columns,
    "hinge_buckling": _hinge_buckling,
}


def information_sections(document: Document, result: Result) -> list[Section]:
    if not (figures := result.get("for_information")):
        return []
    stated = [Note(f"{claim} — {grounds}") for claim, grounds in words.statements(document)]
    blocks = [
        Note(_("These are for comparison, and do not change the verdict.")),
        *stated,
        Note(scour_sentence(document, figures["scour"])),
        *_fema(document, result, figures["fema"]),
    ]
    return [Section(_("For information: scour, and FEMA's loads"), blocks)]


def scour_sentence(document: Document, scour: Scour) -> str:
    (low_m, high_m), depth_m = scour["surveyed_m"], scour["foundation_depth_m"]
    figures = {
        "low": n(low_m, 1),
        "high": n(high_m, 1),
        "depth": n(depth_m, 1),
        "under": n(high_m - depth_m, 1),
    }
    surveyed = _("In 2011, the ground beside buildings was scoured %(low)s to %(high)s m deep.")
    if depth_m >= high_m:
        own = _("This foundation's underside is %(depth)s m deep, at or below the deepest of those.")
    elif document["foundation"]["piles"]:
        own = _(
            "This foundation's underside is %(depth)s m deep, so up to %(under)s m of pile could be bared."
        )
    else:
        own = _(
            "This foundation's underside is %(depth)s m deep, so it could be undermined by up to %(under)s m."
        )
    return f"{surveyed} {own}" % figures


def _fema(document: Document, result: Result, fema: Fema) -> Iterator[Block]:
    if not fema["momentum_flux_m3_s2"]:
        return
    ground, runup = n(fema["ground_m"]), n(fema["runup_m"])
    share, used = f"{ground} / {runup}", calculation_constants_of(result)
    factor = used["runup_factor"]
    numbers = f"{factor} × ({ground} + {n(document['depth_m'])})"
    yield Step(_("Design run-up above the sea"), f"R = {factor} (z + h)", numbers, f"{runup} m", "FEMA P-646")
    yield Step(
        _("Greatest momentum flux"),
        "h u² = g R² (0.125 − 0.235 z / R + 0.11 (z / R)²)",
        f"{used['fema_gravity_m_s2']} × {runup}² × (0.125 − 0.235 × {share} + 0.11 × ({share})²)",
        f"{n(fema['momentum_flux_m3_s2'], 1)} m³/s²",
        "FEMA P-646",
    )
    rows = [
        (
            name,
            n(result["faces"][name]["force_kn"], 0),
            n(fema["faces"][name]["width_m"], 1),
            *(n(fema["faces"][name][key], 0) for key in ("drag_kn", "impulse_kn")),
        )
        for name in (face["name"] for face in document["faces"])
    ]
    headings = (
        _("Face of the building"),
        _("Force used (kN)"),
        "B (m)",
        _("Drag, ½ ρ C_D B h u² (kN)"),
        _("Impulse, %(factor)g × drag (kN)") % {"factor": used["impact_factor"]},
    )
    title = _("FEMA's loads on the whole width, with ρ = %(density)g t/m³ and C_D = %(drag)g")
    yield Table(
        title % {"density": used["fema_density_t_m3"], "drag": used["drag_coefficient"]}, headings, rows
    )
    if "ground_elevation_m" not in document:
        text = _("The ground level z is not given, and is taken as 0. Higher ground gives greater loads.")
        yield Note(text, "assumption")
