"""`takadai judge`: one case or an array of cases, from JSON to JSON."""

import argparse
import json
import sys
from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import replace
from pathlib import Path
from typing import Any

from assessments.cases.base import Document, problem, within
from assessments.cases.plausibility import implausible
from assessments.cases.primary import RefinedCase
from assessments.cases.secondary import SecondaryCase
from assessments.cases.study import FragilityCase, StudyCase
from assessments.methods.catalogue import METHODS, judge_case, parse_case
from assessments.methods.schema import json_schema
from assessments.review.slips import doubts_of
from core.errors import InputError, Problem
from core.i18n import Message

MOST_BYTES = 100 * 2**20
MOST_PROBLEMS_SHOWN = 100


def main(argv: Sequence[str]) -> int:
    parser = argparse.ArgumentParser(
        prog="takadai judge", description=f"Judge cases from JSON. Methods: {', '.join(METHODS)}."
    )
    source = parser.add_mutually_exclusive_group(required=True)
    source.add_argument(
        "file", nargs="?", metavar="FILE.json", help="a case or an array; - is standard input"
    )
    source.add_argument("--schema", action="store_true", help="print the JSON Schema of the input")
    parser.add_argument(
        "--detail", action="store_true", help="add the intermediate values that a report shows"
    )
    options = parser.parse_args(argv)
    try:
        output = json_schema() if options.schema else _judge(options.file, options.detail)
    except InputError as refusal:
        for found in refusal.problems[:MOST_PROBLEMS_SHOWN]:
            print(replace(found, file=options.file), file=sys.stderr)
        if (more := len(refusal.problems) - MOST_PROBLEMS_SHOWN) > 0:
            print(Message("There are %(count)s more problems.", count=more), file=sys.stderr)
        return 2
    print(_as_text(output))
    return 0


def _as_text(output: Any) -> str:
    """An object is laid out for reading, and an array has one result a line."""
    if isinstance(output, dict):
        return json.dumps(output, ensure_ascii=False, allow_nan=False, indent=2)
    return "[" + ",\n".join(json.dumps(each, ensure_ascii=False, allow_nan=False) for each in output) + "]"


def _read(name: str) -> Any:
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


def _judge_one(case: Document, detail: bool, file: str, place: str = "") -> dict[str, Any]:
    result = judge_case(case, detail)
    for found in _slips(case):
        doubt = str(replace(within(place, found), file=file))
        if result.get("passes"):
            print(Message("Check this before relying on the pass: %(doubt)s", doubt=doubt), file=sys.stderr)
        else:
            print(Message("Check this value: %(doubt)s", doubt=doubt), file=sys.stderr)
    return result


def _judge(file: str, detail: bool) -> Any:
    data = _read(file)
    if not isinstance(data, list):
        return _judge_one(parse_case(data), detail, file)
    cases: list[Document] = []
    problems: list[Problem] = []
    for index, each in enumerate(data):
        try:
            cases.append(parse_case(each))
        except InputError as refusal:
            problems += [within(f"[{index}]", found) for found in refusal.problems]
    if problems:
        raise InputError(*problems)
    return [_judge_one(case, detail, file, f"[{index}]") for index, case in enumerate(cases)]
