"""The reviewer's sheet, and the messages in it."""

from typing import Any, NotRequired

from typing_extensions import TypedDict


class StoredMessage(TypedDict):
    """What `Message.to_json` gives."""

    code: NotRequired[str]  # `Message.from_json` finds a missing one from the text
    text: str
    params: dict[str, Any]


class StoredProblem(TypedDict):
    """What `Problem.to_json` gives."""

    message: StoredMessage
    file: str
    sheet: str
    row: int | None
    column: str
    cell: str
    field: str
    code: str


class SheetWarning(TypedDict):
    key: str  # changes with the values in doubt
    code: str
    path: str
    message: StoredMessage
    question: StoredMessage


class Comparison(TypedDict):
    topic: str
    label: StoredMessage
    given: StoredMessage
    estimate: StoredMessage
    unusual: bool


class Outcome(TypedDict):
    status: str
    least_ratio: float | None


class Claim(TypedDict):
    code: str
    path: str
    label: StoredMessage
    grounds: str | None  # None where the document has no place for any
    question: StoredMessage
    without: Outcome
    decisive: bool


class Review(TypedDict):
    method: str
    warnings: list[SheetWarning]
    comparisons: list[Comparison]
    outcome: Outcome
    claims: list[Claim]
    without_all: Outcome | None
