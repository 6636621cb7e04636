"""The whole record of an assessment."""

from typing import NotRequired

from assessments.records.judgement import Secondary, Signature
from assessments.records.screening import ScreeningRecord


class Override(Signature):
    value: float
    reason: str


class SetAside(Signature):
    submission_id: int
    number: int
    reason: str


class Record(ScreeningRecord):
    sources: dict[str, str]  # by field, where the building's value came from
    overrides: dict[str, Override]  # by field
    secondary: NotRequired[Secondary]  # if a submission sets the tsunami status
    set_aside: NotRequired[list[SetAside]]
