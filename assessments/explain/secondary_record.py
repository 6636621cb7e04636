"""A submission's judgement at its site, alone or as part of a building's record."""

from assessments.cases.base import label_of
from assessments.explain.primary import explain_assumptions, explain_inputs, explain_requirements
from assessments.explain.primary_site import explain_site
from assessments.explain.secondary import calculation, explain_secondary, result_title
from assessments.explain.secondary_inputs import input_section
from assessments.explain.secondary_words import verdict_sentence
from assessments.methods.catalogue import METHODS
from assessments.records.assessment import Record
from assessments.records.document import Document
from assessments.records.judgement import Judgement
from core.display.document import Note, Section
from core.display.numbers import show_number
from core.errors import Problem
from core.i18n import gettext as _

# The primary check's guesses, which the engineer's own figures replace.
_PRIMARY_ASSUMPTIONS = (
    *("lightest_use", "lighter_structure", "height_assumed", "storeys_reduced"),
    *("short_side_from_outline", "narrowest_block", "floats", "scour_and_debris"),
)


def problem_text(document: Document, found: Problem) -> str:
    place = label_of(METHODS[document["method"]].model, found.field)
    return f"{place}: {found.message}" if place else str(found.message)


def headline(judgement: Judgement) -> str:
    result = judgement["result"]
    if judgement["problems"] and (result is None or result["passes"] is not False):
        return _("This data no longer fits the city's records or rules, so it cannot show the building safe.")
    if result is None:
        return _("The city has no inundation depth for this building yet, so there is no result.")
    return verdict_sentence(judgement["document"], result)


def cautions(judgement: Judgement) -> list[str]:
    document = judgement["document"]
    texts = [problem_text(document, Problem.from_json(found)) for found in judgement["problems"]]
    then_m = judgement.get("written_for_depth_m", document["depth_m"])
    if then_m < document["depth_m"]:
        text = _("The engineer's statements and reasons were written for a depth of %(depth)s m.")
        texts.append(text % {"depth": show_number(then_m)})
    return texts


def workings(judgement: Judgement) -> list[Section]:
    document, result = judgement["document"], judgement["result"]
    return calculation(document, result) if result else [input_section(document)]


def explain_judgement(judgement: Judgement) -> list[Section]:
    warnings = [Note(text, "warning") for text in cautions(judgement)]
    if judgement["result"] and not judgement["problems"]:
        summary, *rest = explain_secondary(judgement["document"], judgement["result"])
        return [Section(summary.title, [*summary.blocks, *warnings]), *rest]
    barred = [Note(headline(judgement), "warning"), *warnings]
    return [Section(result_title(judgement["document"]), barred), *workings(judgement)]


def explain_record(record: Record) -> list[Section]:
    """The whole of an assessment whose tsunami status comes from a submission."""
    whole = record.copy()
    whole["assumptions"] = [
        each for each in record["assumptions"] if each["code"] not in _PRIMARY_ASSUMPTIONS
    ]
    result, *rest = explain_judgement(record["secondary"])
    before = [*explain_inputs(whole), *explain_site(whole)]
    return [result, *before, *rest, *explain_requirements(whole), *explain_assumptions(whole)]
