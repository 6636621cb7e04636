"""What a review finds: values set beside an estimate, and doubts about them."""

import hashlib
import json
from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from typing import Any, TypeAlias

from core.display.numbers import show_number
from core.i18n import Message

Measures: TypeAlias = Mapping[str, Any]  # the fields of `Outlines`, for one building
MOST_NAMED = 4
_KEY_DIGITS = 10


@dataclass(frozen=True)
class Doubt:
    """One unlikely value, or the same one in several places."""

    code: str
    topic: str  # of the comparison that it marks
    path: str
    message: Message
    question: Message
    values: Any  # the document's values in doubt: an acknowledgement lapses when they change

    def to_json(self) -> dict[str, Any]:
        digest = hashlib.sha256(json.dumps(self.values, sort_keys=True).encode()).hexdigest()
        return {
            "key": f"{self.code}-{digest[:_KEY_DIGITS]}",
            "code": self.code,
            "path": self.path,
            "message": self.message.to_json(),
            "question": self.question.to_json(),
        }


@dataclass(frozen=True)
class Comparison:
    topic: str
    label: str  # noted
    given: Message
    estimate: Message

    def to_json(self, doubts: Iterable[Doubt]) -> dict[str, Any]:
        return {
            "topic": self.topic,
            "label": Message(self.label).to_json(),
            "given": self.given.to_json(),
            "estimate": self.estimate.to_json(),
            "unusual": any(doubt.topic == self.topic for doubt in doubts),
        }


Finding: TypeAlias = Doubt | Comparison


def figure(value: float, decimals: int = 1) -> str:
    return show_number(float(value), decimals)


def span(values: Iterable[float], decimals: int = 1) -> Message | str:
    """The least and the greatest, or one figure if they read the same."""
    ordered = sorted(values)
    low, high = figure(ordered[0], decimals), figure(ordered[-1], decimals)
    return low if low == high else Message("%(low)s to %(high)s", low=low, high=high)


def named(names: Iterable[object]) -> str:
    distinct = list(dict.fromkeys(map(str, names)))
    return ", ".join(distinct[:MOST_NAMED]) + (" …" if len(distinct) > MOST_NAMED else "")
