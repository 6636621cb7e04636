"""Which check set a record's tsunami status. Its `method` calls every accepted submission secondary."""

from assessments.explain.primary_words import Record
from core.i18n import noted

JUDGED_BY_LABELS = {
    "primary": noted("Primary judgement", "term"),
    "refined_primary": noted("Refined primary judgement", "method"),
    "secondary": noted("Secondary judgement", "term"),
}
UNCHECKED_NOTE = noted("The primary judgement, refined or not, does not check scour or debris impact.")


def judged_by(record: Record) -> str:
    """A key of JUDGED_BY_LABELS."""
    submitted = record.get("secondary")
    return str(submitted["document"]["method"]) if submitted else "primary"
