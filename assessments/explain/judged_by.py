"""Which check set a record's tsunami status. Its `method` calls every accepted submission secondary."""

from assessments.records.assessment import Record
from core.i18n import translatable

JUDGED_BY_LABELS = {
    "primary": translatable("Primary judgement", "term"),
    "refined_primary": translatable("Refined primary judgement", "method"),
    "secondary": translatable("Secondary judgement", "term"),
}
UNCHECKED_NOTE = translatable("The primary judgement, refined or not, does not check scour or debris impact.")


def judged_by(record: Record) -> str:
    """A key of JUDGED_BY_LABELS."""
    submitted = record.get("secondary")
    return submitted["document"]["method"] if submitted else "primary"
