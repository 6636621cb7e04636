"""What every further check has in common. The papers leave them out, and a pass needs them too."""

from collections.abc import Iterator, Mapping
from typing import Any

from assessments.records.checks import FurtherCheck

Result = dict[str, Any]

LEAST_VELOCITY_M_S = 3.0
_FIGURES = ("face", "check", "storey", "ratio", "depth_m", "resistance", "load", "limit_depth_m")


def is_slow(pressure: str, velocity_m_s: float | None) -> bool:
    return pressure == "velocity" and (velocity_m_s or 0.0) < LEAST_VELOCITY_M_S


def further_check(worst: Mapping[str, Any], settled_by: str, settled: bool = False, **terms: Any) -> Result:
    """`settled_by` is the dotted path of what would settle a miss, and `settled` says that it is given."""
    figures = {key: worst.get(key) for key in _FIGURES} | ({"dynamic": True} if worst.get("dynamic") else {})
    holds = figures["ratio"] is None or figures["ratio"] >= 1
    return {"holds": holds, "settled": settled, "settled_by": settled_by, **figures, **terms}


def unsettled(further_checks: Mapping[str, FurtherCheck]) -> dict[str, FurtherCheck]:
    """The misses that bar a pass."""
    return {name: each for name, each in further_checks.items() if not (each["holds"] or each["settled"])}


def still_needed(further_checks: Mapping[str, Any]) -> Iterator[str]:
    return (each["settled_by"] for each in unsettled(further_checks).values())
