"""`takadai.judge`."""

from collections.abc import Mapping
from copy import copy
from dataclasses import replace
from os import PathLike, fspath
from pathlib import Path
from typing import Any, overload

from core.errors import InputError
from takadai._judgements import Judgement, Judgements
from takadai._warnings import warn

Case = Mapping[str, Any]
Cases = list[Any] | tuple[Case, ...]


@overload
def judge(case: Case, *, detail: bool = False) -> Judgement: ...
@overload
def judge(case: Cases, *, detail: bool = False) -> Judgements: ...
@overload
def judge(case: str | PathLike[str], *, detail: bool = False) -> Judgement | Judgements: ...
def judge(case: Case | Cases | str | PathLike[str], *, detail: bool = False) -> Judgement | Judgements:
    """Judge a case, a list of cases, or a JSON file that holds either, as `takadai judge` does.

    `detail` adds the intermediate values that a report shows. Bad input raises InputError. An unlikely
    value gives an InputWarning, and is kept in the result's `warnings`.
    """
    from assessments.commands.judge_cases import judge_cases

    file = fspath(case) if isinstance(case, str | PathLike) else None
    data = _as_json(case) if file is None else _read(file)
    judged = judge_cases(data, detail, file or "")
    warn([each.warning(slip) for each in judged for slip in each.slips])
    judgements = [
        Judgement(
            method,
            result.get("passes"),
            tuple(result.get("missing", ())),
            copy(result.get("ratios")),
            tuple(slips),
            result,
        )
        for method, result, slips in judged
    ]
    if isinstance(data, list):
        return Judgements(judgements, (slip for each in judged for slip in each.slips))
    return judgements[0]


def judge_schema() -> dict[str, Any]:
    """The JSON Schema of what `judge` takes, with every field's title, unit, default and range."""
    from assessments.methods.schema import json_schema

    return json_schema()


def _read(file: str) -> Any:
    from assessments.commands.judge_cases import read_cases

    try:
        return read_cases(Path(file))
    except InputError as refusal:
        raise InputError(*(replace(found, file=file) for found in refusal.problems)) from None


def _as_json(value: Any) -> Any:
    """Tuples and NumPy's numbers and arrays become what JSON would hold. The case's checks do the rest."""
    if isinstance(value, Mapping):
        return {key: _as_json(each) for key, each in value.items()}
    if isinstance(value, list | tuple):
        return [_as_json(each) for each in value]
    return value.tolist() if hasattr(value, "tolist") else value
