"""One step on many buildings, where a refusal of one does not stop the others."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, field

from core.errors import Problem, RefusalError
from designations.models import Designation
from designations.services.steps import refuse_too_many


@dataclass
class Outcomes:
    done: list[Designation] = field(default_factory=list)
    refused: dict[int, list[Problem]] = field(default_factory=dict)  # by the id that was asked for


def each_on_its_own(
    seen: Mapping[int, int | None], step: Callable[[int, int | None], Designation]
) -> Outcomes:
    """`seen` gives each id with what the user saw of it. Every step opens its own transaction."""
    refuse_too_many(list(seen))
    outcomes = Outcomes()
    for pk, as_seen in sorted(seen.items()):
        try:
            outcomes.done.append(step(pk, as_seen))
        except RefusalError as refusal:
            outcomes.refused[pk] = refusal.problems
    return outcomes
