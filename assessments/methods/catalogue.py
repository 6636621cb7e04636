"""Which document and which calculation each `method` names."""

from collections.abc import Callable, Collection
from dataclasses import dataclass
from typing import Any

from assessments.cases.base import Document, parse, problem
from assessments.cases.isolation import IsolationCase
from assessments.cases.primary import PrimaryCase, RefinedCase
from assessments.cases.secondary import SecondaryCase
from assessments.cases.steel_frame import PlasticFrameCase
from assessments.cases.study import FragilityCase, StudyCase
from assessments.methods.building_fragility import judge_fragility
from assessments.methods.isolation_response import judge_isolation
from assessments.methods.plastic_frame import judge_plastic_frame
from assessments.methods.refined import judge_primary_case, judge_refined
from assessments.methods.secondary import judge_secondary
from assessments.methods.studies import judge_study
from core.errors import InputError
from core.i18n import Message


@dataclass(frozen=True)
class Method:
    model: type[Document]
    judge: Callable[[Any, bool], dict[str, Any]]  # the case, and whether to add what a report draws


METHODS = {
    "primary": Method(PrimaryCase, judge_primary_case),
    "refined_primary": Method(RefinedCase, judge_refined),
    "secondary": Method(SecondaryCase, judge_secondary),
    "isolation": Method(IsolationCase, judge_isolation),
    "plastic_frame": Method(PlasticFrameCase, judge_plastic_frame),
    "study": Method(StudyCase, judge_study),
    "fragility": Method(FragilityCase, judge_fragility),
}


def model_of(data: Any, methods: Collection[str] = METHODS) -> type[Document]:
    if not isinstance(data, dict):
        raise InputError(Message("Give an object with keys and values."))
    method = data.get("method")
    if not isinstance(method, str) or method not in methods:
        raise InputError(
            problem("method", Message("Choose one of %(expected)s.", expected=", ".join(methods)))
        )
    return METHODS[method].model


def parse_case(data: Any) -> Document:
    return parse(model_of(data), data)


def judge_case(case: Document, detail: bool = False) -> dict[str, Any]:
    method = next(method for method in METHODS.values() if method.model is type(case))
    return method.judge(case, detail)
