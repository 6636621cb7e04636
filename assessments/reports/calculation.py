"""What a building's page and its report say of one stored record."""

from assessments.engine.status import Status
from assessments.explain import primary
from assessments.explain.inputs import site_facts
from assessments.explain.judged_by import UNCHECKED_NOTE, judged_by
from assessments.explain.primary_site import explain_site
from assessments.explain.primary_verdict import requirement_sentences, verdict
from assessments.explain.secondary_record import explain_record
from assessments.records.assessment import Record
from assessments.records.screening import Requirement
from assessments.records.versions import read_record
from assessments.reports.charts import primary_charts
from assessments.reports.review import sheet_page
from assessments.screening.conflicts import conflict_text
from core.display.document import Block, Note, Section, Table
from core.i18n import gettext as _
from core.i18n import translatable

REQUIREMENT_LABELS: dict[Requirement, str] = {
    "tsunami": translatable("Safety against the tsunami", "term"),
    "seismic": translatable("Earthquake resistance", "term"),
    "refuge": translatable("Height of the refuge", "term"),
}
METHOD_LABELS = {
    "primary": translatable("Primary judgement", "term"),
    "secondary": translatable("Secondary judgement", "term"),
}


def calculation_sections(record: Record) -> list[Section]:
    """The primary workings. A secondary judgement has sections of its own."""
    checks = primary.explain_checks(record)
    if not record.get("secondary"):
        checks += primary_charts(record)
    return [*explain_site(record), *checks, *primary.explain_requirements(record)]


def report_sections(record: Record, warning: str = "") -> list[Section]:
    record = read_record(record)
    if submitted := record.get("secondary"):
        return [
            _conclusion(record, warning),
            *sheet_page(submitted),
            *explain_record(record),
        ]
    return [
        _conclusion(record, warning),
        *primary.explain_inputs(record),
        *calculation_sections(record),
        *primary.explain_assumptions(record),
    ]


def disclaimer() -> Note:
    return Note(_("Takadai supports the decisions of the engineer and the mayor. It does not replace them."))


def _conclusion(record: Record, warning: str) -> Section:
    reasons = requirement_sentences(record)
    rows = [
        (_(label), Status(record[name]).label, reasons[name]) for name, label in REQUIREMENT_LABELS.items()
    ]
    blocks: list[Block] = [Note(warning, "warning")] if warning else []
    blocks += [Note(verdict(record).sentence), Table("", (_("Requirement"), _("Outcome"), _("Why")), rows)]
    blocks += [Note(conflict_text(each), "warning") for each in record["conflicts"]]
    if judged_by(record) == "refined_primary":
        blocks.append(Note(_(UNCHECKED_NOTE), "assumption"))
    blocks += [
        Note(f"{fact.label} {fact.value}: {fact.source}", "warning")
        for fact in site_facts(record)
        if fact.name in record["overrides"]
    ]
    return Section(_("Conclusion"), [*blocks, disclaimer()])
