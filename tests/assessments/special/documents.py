import json
from pathlib import Path

import pytest

from assessments.cases.methods import judge_case, parse_case
from core.errors import InputError

EXAMPLES = Path(__file__).parents[3] / "examples" / "judge"


def example(name, edits=None):
    """An example document, with values set by dotted path. None removes one."""
    document = json.loads((EXAMPLES / f"{name}.json").read_text())
    for path, value in (edits or {}).items():
        *parents, last = (int(key) if key.isdigit() else key for key in path.split("."))
        holder = document
        for key in parents:
            holder = holder[key]
        if value is None:
            del holder[last]
        else:
            holder[last] = value
    return document


def judge(document, detail=False):
    return judge_case(parse_case(document), detail)


def refused_fields(document):
    with pytest.raises(InputError) as refusal:
        parse_case(document)
    return [problem.field for problem in refusal.value.problems]


def bands(*rows):
    return [dict(zip(("bottom_m", "top_m", "width_m"), row, strict=True)) for row in rows]
