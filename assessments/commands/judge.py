"""`takadai judge`: one case or an array of cases, from JSON to JSON."""

import argparse
import json
import sys
from collections.abc import Sequence
from dataclasses import replace
from typing import Any

from assessments.commands.judge_cases import judge_cases, read_cases
from assessments.methods.catalogue import METHODS
from assessments.methods.schema import json_schema
from core.errors import InputError
from core.i18n import Message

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


def _judge(file: str, detail: bool) -> Any:
    data = read_cases(file)
    judged = judge_cases(data, detail, file)
    for each in judged:
        for slip in each.slips:
            print(each.warning(slip), file=sys.stderr)
    return [each.result for each in judged] if isinstance(data, list) else judged[0].result
