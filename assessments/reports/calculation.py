"""What a building's page and its report say of one stored record."""

from assessments.engine.status import Status
from assessments.explain import primary
from assessments.explain.primary_site import explain_site
from assessments.explain.primary_verdict import requirement_sentences, verdict
from assessments.explain.primary_words import Record
from assessments.explain.secondary import explain_secondary
from assessments.reports.inputs import site_facts
from core.document import Block, Note, Section, Table
from core.i18n import gettext as _
from core.i18n import noted

REQUIREMENT_LABELS = {
    "tsunami": noted("Safety against the tsunami", "term"),
    "seismic": noted("Earthquake resistance", "term"),
    "refuge": noted("Height of the refuge", "term"),
}
METHOD_LABELS = {
    "primary": noted("Primary judgement", "term"),
    "secondary": noted("Secondary judgement", "term"),
}


def calculation_sections(record: Record) -> list[Section]:
    secondary = record.get("secondary")
    return [
        *explain_site(record),
        *(
            explain_secondary(secondary["document"], secondary["result"])
            if secondary
            else primary.explain_checks(record)
        ),
        *(primary.explain_checks(record) if secondary and record["primary"] else ()),
        *primary.explain_requirements(record),
    ]


def report_sections(record: Record, warning: str = "") -> list[Section]:
    return [
        _conclusion(record, warning),
        *primary.explain_inputs(record),
        *calculation_sections(record),
        *primary.explain_assumptions(record),
    ]


def _conclusion(record: Record, warning: str) -> Section:
    reasons = requirement_sentences(record)
    rows = [
        (_(label), Status(record[name]).label, reasons[name]) for name, label in REQUIREMENT_LABELS.items()
    ]
    blocks: list[Block] = [Note(warning, "warning")] if warning else []
    blocks += [Note(verdict(record).sentence), Table("", (_("Requirement"), _("Outcome"), _("Why")), rows)]
    blocks += [
        Note(f"{fact.label} {fact.value}: {fact.source}", "warning")
        for fact in site_facts(record)
        if fact.name in record["overrides"]
    ]
    blocks.append(
        Note(_("Takadai supports the decisions of the engineer and the mayor. It does not replace them."))
    )
    return Section(_("Conclusion"), blocks)
