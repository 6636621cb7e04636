"""What an import or its revert does, line by line."""

import hashlib
import zlib
from array import array
from collections import Counter, defaultdict
from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from enum import StrEnum
from itertools import chain, starmap
from typing import Any, NamedTuple

import orjson

from buildings.importing.merging import Fact, fact_to_json
from core.batches import batched
from core.errors import Problem
from core.i18n import translatable

_LINES_AT_A_TIME = 5000


class Outcome(StrEnum):
    ADDED = "added"
    CHANGED = "changed"
    UNCHANGED = "unchanged"
    SKIPPED = "skipped"
    PROBLEM = "problem"
    DROPPED = "dropped"  # in an earlier edition of the list, but not in this one
    WITHDRAWN = "withdrawn"  # these three tell what a revert did
    RESTORED = "restored"
    KEPT = "kept"


OUTCOME_LABELS = {  # in the order in which a person wants to see them
    Outcome.KEPT: translatable("Kept", "import"),
    Outcome.WITHDRAWN: translatable("Withdrawn", "import"),
    Outcome.RESTORED: translatable("Put back", "import"),
    Outcome.PROBLEM: translatable("To check", "import"),
    Outcome.ADDED: translatable("Added", "import"),
    Outcome.CHANGED: translatable("Changed", "import"),
    Outcome.UNCHANGED: translatable("Unchanged", "import"),
    Outcome.SKIPPED: translatable("Skipped", "import"),
    Outcome.DROPPED: translatable("No longer listed", "import"),
}
LISTED = (Outcome.ADDED, Outcome.CHANGED, Outcome.UNCHANGED)


@dataclass(slots=True)
class Line:
    outcome: Outcome
    row: int | None
    name: str
    building_id: int | None = None
    problem: Problem | None = None
    changes: Mapping[str, tuple[Fact, Fact]] = field(default_factory=dict)

    def details(self) -> dict[str, Any]:
        changes = {name: [fact_to_json(fact) for fact in pair] for name, pair in self.changes.items()}
        return ({"problem": self.problem.to_json()} if self.problem else {}) | (
            {"changes": changes} if changes else {}
        )


class StoredLine(NamedTuple):
    outcome: str
    row: int | None
    name: str
    building_id: int | None
    details: dict[str, Any]


class Plan:
    """Lines, kept compressed: a city's worth of objects would fill a worker's memory."""

    def __init__(self, lines: Iterable[Line]) -> None:
        self.counts: Counter[str] = Counter()
        self._ids: dict[Outcome, array[int]] = defaultdict(lambda: array("q"))
        self._slices: list[bytes] = []
        self.extend(lines)

    def extend(self, lines: Iterable[Line]) -> None:
        for some in batched(lines, _LINES_AT_A_TIME):
            self.counts.update(line.outcome.value for line in some)
            for line in some:
                if line.building_id:
                    self._ids[line.outcome].append(line.building_id)
            stored = [(n.outcome, n.row, n.name, n.building_id, n.details()) for n in some]
            self._slices.append(zlib.compress(orjson.dumps(stored), level=1))

    def number_additions(self, building_ids: Sequence[int]) -> None:
        """Give the ADDED lines, in order, the buildings that were made for them."""
        self._ids[Outcome.ADDED] = array("q", building_ids)

    def building_ids(self, *outcomes: Outcome) -> Sequence[int]:
        return array("q", chain.from_iterable(self._ids[outcome] for outcome in outcomes))

    def lines(self, *outcomes: Outcome) -> Iterator[StoredLine]:
        if not any(self.counts[outcome] for outcome in outcomes):
            return
        added = iter(self._ids[Outcome.ADDED])
        for packed in self._slices:
            for line in starmap(StoredLine, orjson.loads(zlib.decompress(packed))):
                if line.outcome in outcomes:
                    is_added = line.outcome == Outcome.ADDED
                    yield line._replace(building_id=next(added, None)) if is_added else line

    def digest(self) -> str:
        """Equal for two plans of one file that would write the same."""
        digest = hashlib.sha256(b"[")
        for place, line in enumerate(self.lines(Outcome.ADDED, Outcome.CHANGED)):
            written = orjson.dumps((line.row, line.building_id, line.details), option=orjson.OPT_SORT_KEYS)
            digest.update(b"," + written if place else written)
        digest.update(b"]")
        return digest.hexdigest()
