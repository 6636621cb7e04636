"""Reads and judges the cases of a JSON document. The command and `takadai.judge` share it."""

import json
import sys
from collections import Counter
from collections.abc import Iterable, Iterator
from dataclasses import replace
from pathlib import Path
from typing import Any, NamedTuple

from assessments.cases.base import Document, problem, within
from assessments.cases.plausibility import implausible
from assessments.cases.primary import RefinedCase
from assessments.cases.secondary import SecondaryCase
from assessments.cases.study import FragilityCase, StudyCase
from assessments.methods.catalogue import judge_case, parse_case
from assessments.review.slips import doubts_of
from core.errors import InputError, Problem
from core.i18n import Message

MOST_BYTES = 100 * 2**20


class Judged(NamedTuple):
    method: str
    result: dict[str, Any]
    slips: list[Problem]  # values that are possible but unlikely

    def warning(self, slip: Problem) -> Message:
        if self.result.get("passes"):
            return Message("Check this before relying on the pass: %(doubt)s", doubt=str(slip))
        return Message("Check this value: %(doubt)s", doubt=str(slip))


def read_cases(name: str | Path) -> Any:
    """The text "-" is standard input."""
    try:
        with sys.stdin.buffer if name == "-" else Path(name).open("rb") as file:
            content = file.read(MOST_BYTES + 1)
    except OSError as error:
        raise InputError(Message("The file cannot be opened: %(cause)s.", cause=error.strerror)) from None
    if len(content) > MOST_BYTES:
        raise InputError(Message("The file is larger than %(limit)s MB.", limit=MOST_BYTES // 2**20))
    try:
        return json.loads(content, object_pairs_hook=_without_repeats)
    except UnicodeDecodeError:
        raise InputError(Message("JSON must be saved as UTF-8.")) from None
    except json.JSONDecodeError as error:
        cause = Message(
            "This is not JSON: %(cause)s (column %(column)s).", cause=error.msg, column=error.colno
        )
        raise InputError(Problem(cause, row=error.lineno)) from None
    except (RecursionError, ValueError):
        raise InputError(Message("The JSON is nested too deeply, or holds too long a number.")) from None


def _without_repeats(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
    values = dict(pairs)
    if len(values) < len(pairs):
        [(key, _)] = Counter(key for key, _ in pairs).most_common(1)
        raise InputError(Problem(Message("This key is given twice."), field=key))
    return values


def _slips(case: Document) -> Iterator[Problem]:
    """What would bar a submission, then what its reviewer would be warned of."""
    held, prefix = (case.case, "case") if isinstance(case, StudyCase | FragilityCase) else (case, "")
    barred: list[Problem] = []
    if isinstance(held, SecondaryCase | RefinedCase):
        register = {"use": held.use} if isinstance(held, RefinedCase) else {}
        barred = [within(prefix, found) for found in implausible(held, register)]
    yield from barred
    for doubt in doubts_of(case, {}):
        if all(found.field != doubt.path for found in barred):
            text = Message("%(finding)s %(question)s", finding=doubt.message, question=doubt.question)
            yield problem(doubt.path, text)


def judge_cases(data: Any, detail: bool, file: str = "") -> list[Judged]:
    """Of one case or an array. Nothing is judged unless every case is valid."""
    placed = {f"[{index}]": each for index, each in enumerate(data)} if isinstance(data, list) else {"": data}

    def located(place: str, problems: Iterable[Problem]) -> list[Problem]:
        return [replace(within(place, found), file=file) for found in problems]

    cases: dict[str, Document] = {}
    problems: list[Problem] = []
    for place, each in placed.items():
        try:
            cases[place] = parse_case(each)
        except InputError as refusal:
            problems += located(place, refusal.problems)
    if problems:
        raise InputError(*problems)
    return [
        Judged(placed[place]["method"], judge_case(case, detail), located(place, _slips(case)))
        for place, case in cases.items()
    ]
