"""Reads what any version stored as today's types. It changes nothing that it is given.

Reading twice does no harm, so a function that a program may hand a row of any age reads it first.
"""

from collections.abc import Callable, Mapping
from typing import Any, cast

from assessments.records import frozen
from assessments.records.assessment import Record
from assessments.records.constants import CalculationConstants, ScreeningConstants
from assessments.records.judgement import Judgement
from assessments.records.result import Detail, Result
from assessments.records.screening import REQUIREMENTS
from core.errors import ConflictError
from core.i18n import Message

Row = Mapping[str, Any]  # JSON as it is stored


class UnknownVersionError(ConflictError):
    """A later release wrote it, and guessing at its meaning could show a false pass."""


def _from_version_2(row: Row) -> Row:
    """It looked for no conflicts, and knew of neither basements nor rivers' widths."""
    lacking: Row = {"conflicts": [], "doubted_for": {name: [] for name in REQUIREMENTS}, "basements": None}
    return {**lacking, **row, "site": {"river": None, **row["site"]}}


# By rule version, oldest first: the steps that bring its rows to today's shape.
STEPS: dict[str, tuple[Callable[[Row], Row], ...]] = {
    "1": (_from_version_2,),  # version 2 changed results, but not their shape
    "2": (_from_version_2,),
    "3": (),
}


def _steps(version: str) -> tuple[Callable[[Row], Row], ...]:
    if version not in STEPS:
        text = Message(
            "This result was made under rule version %(version)s, which this release of Takadai cannot "
            "read. Ask your administrator to update Takadai.",
            version=version,
        )
        raise UnknownVersionError(text)
    return STEPS[version]


def read_record(row: Row) -> Record:
    """An assessment's stored record, or a screening's, which names no sources and no officials."""
    for step in _steps(row["rule_version"]):
        row = step(row)
    record = {"constants": frozen.SCREENING, "sources": {}, "overrides": {}, **row}
    if secondary := row.get("secondary"):
        record["secondary"] = read_judgement(secondary)
    return cast(Record, record)


def read_judgement(row: Row) -> Judgement:
    """A submission's stored preview, or the `secondary` part of a record."""
    if "rule_version" in row:
        _steps(row["rule_version"])
    return cast(Judgement, {**row, "result": row["result"] and read_result(row["result"])})


def read_result(row: Row) -> Result:
    """A result does not name its version, so it is given whatever it lacks."""
    result = {"further_checks": {}, **row}
    if frame := row.get("steel_frame"):
        result["steel_frame"] = {"overloaded_members": [], **frame}
    if detail := row.get("detail"):
        result["detail"] = read_detail(detail)
    return cast(Result, result)


def read_detail(row: Row) -> Detail:
    return cast(Detail, {"constants": frozen.CALCULATION, **row})


def screening_constants_of(row: Row) -> ScreeningConstants:
    return read_record(row)["constants"]


def calculation_constants_of(result: Row) -> CalculationConstants:
    return read_detail(result.get("detail", {}))["constants"]
