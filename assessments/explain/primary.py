"""A screening record as the sections of a page or a report. It formats stored numbers and computes none."""

from assessments.engine.status import Status
from assessments.explain.inputs import input_facts
from assessments.explain.primary_steps import (
    basement_steps,
    check_steps,
    load_steps,
    required_side_blocks,
    weight_steps,
)
from assessments.explain.primary_verdict import dry_sentence, requirement_sentences
from assessments.explain.primary_words import SCOPES, joined_labels, with_unit
from assessments.records.access import by_name
from assessments.records.assessment import Record
from assessments.records.versions import read_record, screening_constants_of
from assessments.screening.assumptions import assumption_text
from buildings.fields import FIELDS, field_label
from core.display.document import Block, Note, Section, Step, Table
from core.display.numbers import show_number
from core.i18n import gettext as _


def explain_inputs(record: Record) -> list[Section]:
    rows = [[fact.label, fact.value, fact.source] for fact in input_facts(read_record(record))]
    blocks: list[Block] = [Table("", [_("Item"), _("Value"), _("Source")], rows)] if rows else []
    if missing := [name for name in record["missing"] if name in FIELDS]:
        blocks.append(Note(_("Missing: %(fields)s") % {"fields": joined_labels(missing)}, "warning"))
    return [Section(_("What is known of the building"), blocks)] if blocks else []


def explain_checks(record: Record) -> list[Section]:
    title = _("Primary judgement")
    if record["primary"] is None:
        if record["site"]["depth_m"] == 0:
            reason = dry_sentence(record)
        elif record["scope"]:
            reason = _(SCOPES[record["scope"]])
        else:
            reason = _("It needs the depth, the structure and the number of storeys.")
        return [Section(title, [Note(reason)])]
    legend = _(
        "The check takes a 1 m strip of the long face. h is the depth, a the depth coefficient, b the short "
        "side, H the first storey's height, Z the seismic zone factor, C0 the base shear coefficient, μ the "
        "friction and k the seismic coefficient below ground. Each ratio is resistance ÷ load, and must "
        "exceed 1."
    )
    blocks: list[Block] = [Note(legend), *weight_steps(record), *load_steps(record)]
    if record["ratios"]:
        blocks += check_steps(record)
        if any(ratio is not None and 0.995 <= ratio <= 1 for ratio in record["ratios"].values()):
            blocks.append(Note(_("A ratio that only just fails, or is exactly 1, is shown as 0.99.")))
    return [Section(title, [*blocks, *required_side_blocks(record), *basement_steps(record)])]


def _diagnosis_step(record: Record) -> Step:
    inputs, used = by_name(record["inputs"]), screening_constants_of(record)
    symbols = {"seismic_is": "Is", "seismic_q": "q", "seismic_ctu_sd": "CTU·SD"}
    figures = ", ".join(f"{symbol} = {inputs[name]:g}" for name, symbol in symbols.items() if name in inputs)
    if inputs.get("diagnosis_level") == 1:
        rule = f"Is ≥ {used['least_first_level_is']}"
    else:
        limits = {"index": used["least_is"], "q": used["least_q"], "ctu": used["least_ctu_sd"]}
        rule = _("Is ≥ %(index)s, and q ≥ %(q)s or CTU·SD ≥ %(ctu)s") % limits
    status = Status(record["seismic"])
    return Step(_("Seismic diagnosis"), rule, figures, status.label, passes=status == Status.PASS)


def _refuge_steps(record: Record) -> list[Step]:
    detail, site, steps = record["refuge_detail"], record["site"], []
    if not site["depth_m"] or detail["top_level_m"] is None:
        return []
    storey = show_number(detail["storey_height_m"])
    if "refuge_height_m" not in record["inputs"]:
        symbols = _("(floor − 1) × storey height; the roof is the floor above the last")
        numbers = f"({detail['top_floor']} − 1) × {storey}"
        steps.append(
            Step(field_label("refuge_height_m"), symbols, numbers, with_unit(detail["top_level_m"], "m"))
        )
    if site["water_level_covers"]:
        symbols, numbers = _("reference water level, and no less than h"), show_number(detail["water_m"])
    elif detail["flooded_floor"] is None:
        symbols = _("h + the city's margin")
        numbers = f"{show_number(site['depth_m'])} + {show_number(record['rules']['refuge_margin_m'])}"
    else:
        floors = screening_constants_of(record)["floors_above_water"]
        symbols = _("(the floor that the water reaches + %(floors)s − 1) × storey height") % {
            "floors": floors
        }
        numbers = f"({detail['flooded_floor']} + {floors} − 1) × {storey}"
    if site["water_level_m"] and not site["water_level_covers"]:
        symbols = f"max({symbols}, {field_label('water_level_m')})"
        numbers = f"max({numbers}, {show_number(site['water_level_m'])})"
    passes = {Status.PASS: True, Status.FAIL: False}.get(Status(record["refuge"]))
    required = with_unit(detail["required_level_m"], "m")
    return [*steps, Step(_("Level that the refuge must reach"), symbols, numbers, required, passes=passes)]


def explain_requirements(record: Record) -> list[Section]:
    reasons = requirement_sentences(record)
    earthquake: list[Block] = [Note(reasons["seismic"])]
    if record["seismic_detail"]["basis"] in ("diagnosis_passed", "diagnosis_failed"):
        earthquake.append(_diagnosis_step(record))
    refuge: list[Block] = [Note(reasons["refuge"]), *_refuge_steps(record)]
    if record["refuge"] == Status.PASS and record["capacity"] is not None:
        detail = record["refuge_detail"]
        symbols = _("capacity × the share of refuge floors that are high enough")
        numbers = f"{detail['listed_capacity']:,} × {show_number(detail['usable_share'], 3)}"
        refuge.append(Step(_("People who can shelter"), symbols, numbers, f"{record['capacity']:,}"))
    return [Section(_("Earthquake resistance"), earthquake), Section(_("Height of the refuge"), refuge)]


def explain_assumptions(record: Record) -> list[Section]:
    notes = [Note(assumption_text(each), "assumption") for each in record["assumptions"]]
    return [Section(_("Assumptions"), notes)] if notes else []
