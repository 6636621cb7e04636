"""The primary judgement's formulas, each as symbols, numbers and result."""

from typing import Final

from assessments.engine.primary import CHECK_LABELS
from assessments.explain.primary_words import BASEMENT_LABEL, with_unit
from assessments.records.access import known
from assessments.records.assessment import Record
from assessments.records.screening import Outline
from assessments.records.versions import read_record, screening_constants_of
from buildings.fields import field_label
from core.display.document import Block, Step, Table
from core.display.numbers import show_above, show_number, show_ratio
from core.i18n import gettext as _

_VERTICAL: Final = ("weight_kn_m2", "foundation_kn_m2", "buoyancy_kn_m2")


def _equation(number: int) -> str:
    return _("Umemoto et al., eq. %(number)s") % {"number": number}


def _outline_step(outline: Outline, least_fill: float) -> Step:
    area, result = show_number(outline["area_m2"]), with_unit(outline["short_side_m"], "m")
    label = _("Short side, from the outline")
    if outline["fill"] >= least_fill:
        return Step(
            label, _("b = area / long side"), f"{area} / {show_number(outline['long_side_m'])}", result
        )
    return Step(
        label, _("b = 2 × area / perimeter"), f"2 × {area} / {show_number(outline['perimeter_m'])}", result
    )


def _storeys_step(record: Record) -> Step:
    used = screening_constants_of(record)
    storeys, height_m = record["inputs"]["storeys"], record["inputs"].get("height_m")
    if any(each["code"] == "height_capped" for each in record["assumptions"]):
        height_m = None
    height = f"{used['assumed_storey_m']} × {storeys}" if height_m is None else f"{height_m:g}"
    return Step(
        _("Storeys counted"),
        _("n = min(storeys, max(1, floor(height / %(storey)s)))") % {"storey": used["first_storey_m"]},
        f"min({storeys}, max(1, floor({height} / {used['first_storey_m']})))",
        str(known(record["primary"])["judged_storeys"]),
    )


def weight_steps(record: Record) -> list[Step]:
    """Per m² of plan, so that they hold whether or not the short side is known."""
    used = screening_constants_of(record)
    primary, depth_m = known(record["primary"]), record["site"]["depth_m"]
    top, typical, first = primary["top_kn_m2"], primary["typical_kn_m2"], primary["first_kn_m2"]
    if primary["judged_storeys"] == 1:
        symbols, numbers = _("w = min(top floor, first floor)"), f"min({top}, {first})"
    else:
        symbols = _("w = top floor + (n − 2) × typical floor + first floor")
        numbers = f"{top} + ({primary['judged_storeys']} − 2) × {typical} + {first}"
    table = _("Umemoto et al., table 2")
    weight, foundation, buoyancy = (with_unit(primary[name], "kN/m²") for name in _VERTICAL)
    outline = record["inputs"].get("outline")
    return [
        *([_outline_step(outline, used["least_fill"])] if outline else []),
        _storeys_step(record),
        Step(_("Building's weight per m² of plan"), symbols, numbers, weight, table),
        Step(_("Foundation's weight per m² of plan"), _("w' = first floor"), str(first), foundation, table),
        Step(_("Buoyancy per m² of plan"), "f = ρg h", f"{used['water_kn_m3']} × {depth_m:g}", buoyancy),
    ]


def load_steps(record: Record) -> list[Step]:
    primary, site, used = known(record["primary"]), record["site"], screening_constants_of(record)
    head = f"{site['depth_coefficient']:g} × {site['depth_m']:g}"
    return [
        Step(
            _("Tsunami force on a 1 m strip"),
            "T = ρg (a h)² / 2",
            f"{used['water_kn_m3']} × ({head})² / 2",
            with_unit(primary["force_kn_m"], "kN/m"),
            _equation(2),
        ),
        Step(
            _("Force above the middle of the first storey"),
            "Tc = ρg max(a h − H / 2, 0)² / 2",
            f"{used['water_kn_m3']} × max({head} − {used['first_storey_m']} / 2, 0)² / 2",
            with_unit(primary["collapse_force_kn_m"], "kN/m"),
            _equation(1),
        ),
        Step(
            _("Overturning moment on a 1 m strip"),
            "M = T a h / 3",
            f"{show_number(primary['force_kn_m'])} × {head} / 3",
            with_unit(primary["moment_knm_m"], "kN·m/m"),
            _equation(5),
        ),
    ]


def _terms(record: Record) -> dict[str, tuple[str, str, str, str, int]]:
    """For each check: its resistance per b (or b²) in symbols and numbers, its load, its equation."""
    primary, used = known(record["primary"]), screening_constants_of(record)
    w, base, f = (show_number(primary[name]) for name in _VERTICAL)
    force = show_number(primary["force_kn_m"])
    shear = f"{used['base_shear']} × {record['rules']['zone_factor']:g} × {w}"
    net = ("(w + w' − f)", f"({w} + {base} − {f})")
    upright = ("(w − f)", f"({w} − {f})") if primary["steel"] else net
    pile = f"({shear} + {used['underground']} × {base})"
    return {
        "collapse": ("C0 Z w", shear, "Tc", show_number(primary["collapse_force_kn_m"]), 4),
        "overturning": (
            f"{upright[0]} / 2",
            f"{upright[1]} / 2",
            "M",
            show_number(primary["moment_knm_m"]),
            5,
        ),
        "sliding_spread": (f"μ {net[0]}", f"{used['friction']} × {net[1]}", "T", force, 6),
        "sliding_pile": ("(C0 Z w + k w')", pile, "T", force, 7),
    }


def check_steps(record: Record) -> list[Step]:
    """Resistance ÷ load, which must exceed 1."""
    primary, steps = known(record["primary"]), []
    for name, (symbols, numbers, load, load_number, equation) in _terms(record).items():
        power, ratio = "²" if name == "overturning" else "", known(record["ratios"])[name]
        side, resistance = show_number(primary["short_side_m"]), show_number(primary["resistances"][name])
        steps.append(
            Step(
                _(CHECK_LABELS[name]),
                f"{symbols} × b{power} / {load}",
                f"{numbers} × {side}{power} / {load_number} = {resistance} / {load_number}",
                show_ratio(ratio),
                _equation(equation),
                passes=ratio is None or ratio > 1,
            )
        )
    return steps


def required_side_blocks(record: Record) -> list[Block]:
    rows = []
    for name, (symbols, numbers, load, load_number, _number) in _terms(record).items():
        side_m = known(record["primary"])["required_sides_m"][name]
        formula = "√({} / ({}))" if name == "overturning" else "{} / ({})"
        if name == "sliding_pile":
            formula = "{} / {}"
        result = _("No size is enough") if side_m is None else f"{show_above(side_m, 2)} m"
        rows.append(
            [
                _(CHECK_LABELS[name]),
                formula.format(load, symbols),
                formula.format(load_number, numbers),
                result,
            ]
        )
    headings = [_("Check"), _("Formula"), _("Numbers"), field_label("short_side_m")]
    return [Table(_("The short side at which each ratio is 1"), headings, rows)]


def basement_steps(record: Record) -> list[Block]:
    """Overturning again, with the basements' weight and buoyancy."""
    if not (below := read_record(record)["basements"]):
        return []
    used = screening_constants_of(record)
    primary, count = known(record["primary"]), record["inputs"]["basement_storeys"]
    symbols, numbers, load, load_number, _number = _terms(record)["overturning"]
    weight, buoyancy = show_number(below["weight_kn_m2"]), show_number(below["buoyancy_kn_m2"])
    symbols, numbers = symbols.replace(")", " + wb − fb)"), numbers.replace(")", f" + {weight} − {buoyancy})")
    side_m = below["required_short_side_m"]
    steps: list[Block] = [
        Step(
            _("Basements' weight per m² of plan"),
            _("wb = basement storeys × first floor"),
            f"{count} × {primary['first_kn_m2']}",
            f"{weight} kN/m²",
        ),
        Step(
            _("Basements' buoyancy per m² of plan"),
            _("fb = ρg × basement storeys × their height"),
            f"{used['water_kn_m3']} × {count} × {below['storey_m']}",
            f"{buoyancy} kN/m²",
        ),
        Step(
            _("Short side needed with the basements"),
            f"√({load} / ({symbols}))",
            f"√({load_number} / ({numbers}))",
            _("No size is enough") if side_m is None else f"{show_above(side_m, 2)} m",
        ),
    ]
    if record["ratios"]:
        formulas = (
            f"{symbols} × b² / {load}",
            f"{numbers} × {show_number(primary['short_side_m'])}² / {load_number}",
        )
        steps.append(
            Step(_(BASEMENT_LABEL), *formulas, show_ratio(below["overturning"]), passes=below["holds"])
        )
    return steps
