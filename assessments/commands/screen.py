"""`takadai screen`: screens a building list against hazard files, without Django."""

from __future__ import annotations

import os
import sys
from collections import Counter
from collections.abc import Sequence
from itertools import islice
from typing import TYPE_CHECKING

import orjson

from assessments.commands.screen_files import screenings, write_table
from assessments.commands.screen_flags import screen_parser
from assessments.engine.status import Status
from core.errors import InputError, Problem
from core.i18n import Message

if TYPE_CHECKING:
    from assessments.screening import Screening

MOST_PROBLEMS_SHOWN = 100
_LINES_A_WRITE = 256


def main(argv: Sequence[str]) -> int:
    options = screen_parser().parse_args(argv)
    counts: Counter[str] = Counter()
    try:
        for screening in screenings(options, _tell, whole=bool(options.out)):
            counts.update(screening.tsunami.tolist())
            if options.out:
                write_table(screening, options.out)
            else:
                _print_lines(screening)
    except InputError as refusal:
        _tell(refusal.problems)
        return 2
    except BrokenPipeError:  # as under `| head`
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
        return 0
    _tell([_totals(counts)])
    return 0


def _tell(lines: Sequence[Problem | Message]) -> None:
    for line in lines[:MOST_PROBLEMS_SHOWN]:
        print(line, file=sys.stderr)
    if (more := len(lines) - MOST_PROBLEMS_SHOWN) > 0:
        print(Message("There are %(count)s more problems.", count=more), file=sys.stderr)


def _print_lines(screening: Screening) -> None:
    lines = map(orjson.dumps, screening.each_summary())
    while some := list(islice(lines, _LINES_A_WRITE)):
        sys.stdout.buffer.write(b"\n".join([*some, b""]))
    sys.stdout.buffer.flush()


def _totals(counts: Counter[str]) -> Message:
    listed = ", ".join(f"{status.label} {counts[status]:,}" for status in Status if counts[status])
    return Message("Buildings screened: %(count)s. %(totals)s", count=f"{counts.total():,}", totals=listed)
