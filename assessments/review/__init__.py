"""What a reviewer who is no engineer needs to check a submission. It never changes a verdict."""

from collections.abc import Mapping
from typing import Any

from assessments.cases.plausibility import Register
from assessments.review.claims import Case, weigh_claims
from assessments.review.findings import Comparison, Doubt, Measures
from assessments.review.slips import findings_of


def review_of(
    case: Case, register: Register, outline: Measures | None = None, result: Mapping[str, Any] | None = None
) -> dict[str, Any]:
    """JSON values: `warnings`, `comparisons` with independent estimates, and `claims` with their weight.

    `result` is what `judge_case` gave for this case, and saves judging it again.
    """
    found = list(findings_of(case, register, outline))
    doubts = [each for each in found if isinstance(each, Doubt)]
    return {
        "method": case.method,
        "warnings": [doubt.to_json() for doubt in doubts],
        "comparisons": [each.to_json(doubts) for each in found if isinstance(each, Comparison)],
        **weigh_claims(case, result),
    }
