"""An engineer's document, judged at its site: a submission's preview, or the `secondary` part of a record."""

from typing import NotRequired

from typing_extensions import TypedDict

from assessments.records.document import Document, Tsunami
from assessments.records.result import Result
from assessments.records.review import Review, StoredProblem
from assessments.records.screening import Ratios


class RegisterFacts(TypedDict):
    kind: str | None
    structure: str | None
    short_side_m: float | None


class Lapse(TypedDict):
    then: Tsunami
    now: Tsunami


class Signature(TypedDict):
    by: str
    at: str  # ISO 8601


class Acknowledged(Signature):
    key: str  # the warning's


class DocumentAtSite(TypedDict):
    document: Document
    fastest_m_s: NotRequired[float]  # if any source gives a velocity


class Judgement(DocumentAtSite):
    rule_version: NotRequired[str]  # versions 1 and 2 did not note it
    result: Result | None  # None if the document cannot be read today, or the depth is unknown
    status: str
    problems: list[StoredProblem]  # these bar a pass
    register: RegisterFacts  # what it was held against
    review: NotRequired[Review]
    written_for_depth_m: NotRequired[float]  # when it is judged again
    lapsed: NotRequired[Lapse]  # its grounds were written for a milder tsunami
    doubted: NotRequired[list[str]]  # the register's fields that bar a pass
    # Once the city has accepted it
    acknowledged: NotRequired[list[Acknowledged]]
    awaits_acknowledgement: NotRequired[bool]
    stands: NotRequired[str]  # "withdrawn" or "superseded", if it sets the status all the same


class Secondary(Judgement):
    """The judgement that sets a record's tsunami status."""

    submission_id: int
    number: int
    sha256: str
    ratios: Ratios | None
    primary_status: str
