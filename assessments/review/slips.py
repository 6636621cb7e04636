"""Which checks each kind of document gets."""

from collections.abc import Iterator
from dataclasses import replace

from assessments.cases.base import Document
from assessments.cases.isolation import IsolationCase
from assessments.cases.plausibility import Register
from assessments.cases.primary import PrimaryCase, RefinedCase
from assessments.cases.secondary import SecondaryCase
from assessments.cases.steel_frame import PlasticFrameCase
from assessments.cases.study import FragilityCase, StudyCase
from assessments.review.findings import Doubt, Finding, Measures
from assessments.review.foundation import check_foundation, check_piles
from assessments.review.isolation import check_isolation, check_isolation_case
from assessments.review.levels import check_levels
from assessments.review.plan import check_plan
from assessments.review.primary import check_primary, check_refined
from assessments.review.steel import check_plastic_frame, check_steel_frame
from assessments.review.strength import check_capacities
from assessments.review.subject import Subject, one_block
from assessments.review.walls import check_walls
from assessments.review.weights import check_weights

_SECONDARY_CHECKS = (
    check_levels,
    check_plan,
    check_walls,
    check_weights,
    check_capacities,
    check_steel_frame,
    check_isolation,
    check_foundation,
)


def findings_of(case: Document, register: Register, outline: Measures | None = None) -> Iterator[Finding]:
    match case:
        case SecondaryCase():
            subject = Subject(case, register, one_block(outline))
            for check in _SECONDARY_CHECKS:
                yield from check(subject)
        case RefinedCase():
            yield from check_refined(case, register, outline)
        case PrimaryCase():
            yield from check_primary(case, register, outline)
        case PlasticFrameCase():
            yield from check_plastic_frame(case)
        case IsolationCase():
            yield from check_isolation_case(case)
        case StudyCase() | FragilityCase():
            yield from (replace(d, path=f"case.{d.path}") for d in doubts_of(case.case, register, outline))
            if isinstance(case, StudyCase) and case.changes.added_piles:
                yield from check_piles(
                    Subject(case.case, register), "changes.added_piles", case.changes.added_piles
                )


def doubts_of(case: Document, register: Register, outline: Measures | None = None) -> list[Doubt]:
    return [found for found in findings_of(case, register, outline) if isinstance(found, Doubt)]
