"""What the pages of assignments, submissions and studies share."""

from dataclasses import dataclass
from typing import Any

from django.http import HttpRequest

from assessments.engine.primary import CHECKS
from assessments.explain import secondary, secondary_record
from assessments.explain import secondary_words as words
from assessments.explain.judged_by import UNCHECKED_NOTE
from assessments.explain.secondary_further import further_table, scour_sentence
from assessments.explain.secondary_parts import conditions_table
from assessments.records.document import Document
from assessments.records.judgement import Judgement
from assessments.records.screening import Ratios
from assessments.services import studies
from core.access import Capability, can, user_of
from core.i18n import gettext as _
from frontend.layout.glossary import GLOSSARY
from frontend.templatetags.ui import term

STATUS_TONES = {"pass": "success", "fail": "error"}
_SLIDING = ("sliding_spread", "sliding_pile")


def roles(request: HttpRequest) -> dict[str, Any]:
    needs = {"can_submit": Capability.SUBMIT, "can_review": Capability.REVIEW, "can_read": Capability.READ}
    return {name: can(user_of(request), capability) for name, capability in needs.items()}


def studies_context(request: HttpRequest, building_id: int) -> dict[str, Any]:
    """For studies/panel.html."""
    user = user_of(request)
    return {
        "studies": studies.described(studies.visible_studies(user).filter(building_id=building_id)),
        "to_study": studies.submission_to_study(user, building_id),
    }


@dataclass(frozen=True)
class Comparison:
    label: str
    sides: list[list[float | None]]  # primary, then secondary: one ratio each, or none if not checked


def judgement_context(judgement: Judgement, primary_ratios: Ratios | None) -> dict[str, Any]:
    document, result = judgement["document"], judgement["result"]
    context = {
        "status": judgement["status"],
        "tone": STATUS_TONES.get(judgement["status"], "warning"),
        "method": document["method"],
        "unchecked": _(UNCHECKED_NOTE) if document["method"] == "refined_primary" else "",
        "headline": _headline(judgement),
        "cautions": secondary_record.cautions(judgement),
        "claims": [*words.departures(document, result), *words.statements(document)],
    }
    if result is None:
        return context
    scour = result["for_information"]["scour"] if "for_information" in result else None
    return context | {
        "spare": [] if judgement["problems"] else words.spare_sentences(document, result),
        "governing": words.governing_sentences(document, result),
        "missing": words.missing_texts(document, result),
        "comparisons": _comparisons(document, result["ratios"], primary_ratios or {}),
        "overview": secondary.overview(document, result),
        "further": further_table(result) if result["further_checks"] else None,
        "scour": scour_sentence(document, scour) if scour else "",
        "conditions": conditions_table(document, result),
        "charts": secondary.key_charts(document, result),
    }


def _headline(judgement: Judgement) -> str:
    if judgement.get("awaits_acknowledgement"):
        return _("The checks hold, but it cannot pass until an official has acknowledged each warning.")
    return secondary_record.headline(judgement)


def _explained(check: str) -> str:
    key, label = check.partition("_")[0], words.check_label(check)
    return term(key, label) if key in GLOSSARY else label


def _comparisons(document: Document, ratios: Ratios, primary: Ratios) -> list[Comparison]:
    """The primary check tries both foundations, and the engineer knows which one it is."""
    if "sliding" in ratios:
        ratios = {
            _SLIDING[bool(document["foundation"]["piles"])] if k == "sliding" else k: v
            for k, v in ratios.items()
        }
    if "collapse" not in ratios:  # a steel frame's mechanism then stands for it
        ratios = {"collapse" if k == "frame_collapse" else k: v for k, v in ratios.items()}
    names = [name for name in dict.fromkeys([*CHECKS, *ratios]) if name in ratios or name in primary]
    return [
        Comparison(_explained(name), [[side[name]] if name in side else [] for side in (primary, ratios)])
        for name in names
    ]
