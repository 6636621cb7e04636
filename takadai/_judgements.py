"""What `takadai.judge` returns."""

from collections.abc import Mapping
from copy import deepcopy
from dataclasses import dataclass, field
from typing import Any

from core.errors import Problem
from takadai._results import NoTruthValue, Results


@dataclass(frozen=True)
class Judgement(NoTruthValue):
    """The result of one case."""

    method: str
    passes: bool | None  # None if something is missing, or if the method gives no verdict
    missing: tuple[str, ...]
    ratios: Mapping[str, float | None] | None  # a ratio of None has no load
    warnings: tuple[Problem, ...]
    _printed: dict[str, Any] = field(repr=False)

    def to_dict(self) -> dict[str, Any]:
        """The whole result, as `takadai judge` prints it."""
        return deepcopy(self._printed)


class Judgements(Results[Judgement]):
    """The results of a list of cases."""
