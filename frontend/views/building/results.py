"""One assessment, arranged for the pages that show it."""

from typing import Any

from assessments.engine.primary import CHECK_LABELS
from assessments.engine.status import overall_status
from assessments.explain.inputs import site_facts
from assessments.explain.judged_by import JUDGED_BY_LABELS
from assessments.explain.primary_verdict import position_in_doubt, requirement_sentences, verdict
from assessments.explain.primary_words import BASEMENT_LABEL
from assessments.models import Assessment
from assessments.records.assessment import Record
from assessments.reports.calculation import REQUIREMENT_LABELS, calculation_sections
from assessments.screening import assumption_text
from assessments.services.standing import confirmation_of
from buildings.fields import FIELDS
from core.display.numbers import show_above
from core.i18n import gettext as _
from frontend.templatetags.ui import term
from frontend.views.building.conflict_links import conflicts_with_links

SITE_TERMS = {"depth_m": "depth", "water_level_m": "water_level", "depth_coefficient": "depth_coefficient"}


def result_context(assessment: Assessment) -> dict[str, Any]:
    record = assessment.typed_record
    secondary = record.get("secondary")
    confirmation = confirmation_of(assessment) if record["estimated"] else None
    required_m = None if secondary else record["required_short_side_m"]
    return {
        "assessment": assessment,
        "method_label": _(JUDGED_BY_LABELS[assessment.judged_by]),
        "overall": overall_status(*(record[name] for name in REQUIREMENT_LABELS)),
        "estimated": record["estimated"],
        "confirmation": confirmation,
        "verdict": verdict(record | {"estimated": []} if confirmation else record),
        "conflicts": conflicts_with_links(record, assessment.building_id),
        "requirements": _requirements(record),
        "ratios": [] if secondary else _primary_ratios(record),
        "required_short_side": show_above(required_m) if required_m else "",
        "short_side_m": record["primary"] and record["primary"]["short_side_m"],
        "site_facts": [(fact, SITE_TERMS.get(fact.name)) for fact in site_facts(record)],
        "assumptions": [assumption_text(assumption) for assumption in record["assumptions"]],
        "calculation": calculation_sections(record),
    }


def _requirements(record: Record) -> list[dict[str, Any]]:
    sentences = requirement_sentences(record)
    to_enter = (FIELDS.keys() & record["missing"]) - ({"depth_m"} if position_in_doubt(record) else set())
    return [
        {
            "name": name,
            "status": record[name],
            "sentence": sentences[name],
            "missing": [field for field in record["missing_for"][name] if field in to_enter],
        }
        for name in REQUIREMENT_LABELS
    ]


def _primary_ratios(record: Record) -> list[tuple[str, float | None]]:
    ratios = record["ratios"] or {}
    rows: list[tuple[str, float | None]] = [
        (term(check.partition("_")[0], _(label)), ratios[check])
        for check, label in CHECK_LABELS.items()
        if check in ratios
    ]
    if ratios and (below := record["basements"]):
        rows.append((_(BASEMENT_LABEL), below["overturning"]))
    return rows
