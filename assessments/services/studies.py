"""Retrofit and fragility studies on an accepted submission. They are saved, and no judgement reads them."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from functools import cached_property
from typing import Any

from django.db.models import QuerySet
from django.shortcuts import get_object_or_404

from assessments.cases.base import parse
from assessments.cases.secondary import SecondaryCase
from assessments.cases.study import StudyName
from assessments.explain.saved_study import KIND_LABELS, Finding, finding_of
from assessments.methods.catalogue import judge_case, parse_case
from assessments.methods.study_starts import STARTS
from assessments.models import Study, Submission, SubmissionState
from assessments.records.access import known
from assessments.screening import RULE_VERSION
from assessments.services.submissions import sites_of, visible_submissions
from assessments.submitted.at_site import LAPSED_STATEMENTS, RegisteredSite, case_and_problems, judge_at_site
from core.access import Capability, can, require
from core.display.numbers import show_number
from core.errors import ConflictError, InputError, Problem
from core.history import acting, record
from core.i18n import Message
from core.i18n import gettext as _
from core.jobs import QUICK, RunningJob, enqueue
from core.models import Job, User

RUN = "run_study"
RUNNERS = (Capability.REVIEW, Capability.SUBMIT)
_STEEL = ("steel", "light_steel", "mixed_steel")


@dataclass(frozen=True)
class Subject:
    """What is studied: an accepted submission, at the city's present values."""

    submission: Submission
    site: RegisteredSite
    case: SecondaryCase

    @property
    def observed_structure(self) -> str:
        return "steel" if self.site.register.get("structure") in _STEEL or self.case.steel_frame else "rc"

    def first_values(self, method: str, start: str = "") -> dict[str, Any]:
        """What a form or a workbook begins with. `start` is a key of STARTS."""
        if method == "fragility":
            return {"assumptions": {"structure": self.observed_structure}}
        return {"changes": STARTS[start](self.case) if start in STARTS else {}}


@dataclass(frozen=True)
class Described:
    """A saved study, held against today's site."""

    study: Study
    site: RegisteredSite

    @property
    def kind(self) -> str:
        return _(KIND_LABELS[self.study.method])

    @property
    def name(self) -> str:
        return self.study.title or self.kind

    @cached_property
    def finding(self) -> Finding:
        return finding_of(self.study.document, self.study.result)

    @cached_property
    def changes_since(self) -> list[str]:
        """Why it may no longer describe the building."""
        submission, then, changes = self.study.submission, self.study.document["case"], []
        if submission.state != SubmissionState.ACCEPTED:
            text = _(
                "It rests on version %(number)s of the structural data, which is no longer the accepted one."
            )
            changes.append(text % {"number": submission.number})
        if self.site.depth_m != then["depth_m"]:
            text = _("The map or the site's depth has changed: %(then)s m in the study, and %(now)s m today.")
            changes.append(
                text % {"then": show_number(then["depth_m"]), "now": show_number(self.site.depth_m)}
            )
        if any(value != then.get(name) for name, value in self.site.values.items() if name != "depth_m"):
            changes.append(
                _("The depth coefficient, the flow velocity or the seismic zone factor has changed.")
            )
        if case_and_problems(self.site, submission.document, submission.typed_preview)[1]:
            changes.append(_("The structural data no longer agrees with the register or the site."))
        if self.study.rule_version != RULE_VERSION:
            changes.append(_("The rules of the calculation have changed."))
        return changes


def visible_studies(user: User) -> QuerySet[Study]:
    """A study shows its submission's data, so it is seen by those who see the submission."""
    studies = Study.objects.filter(submission__in=visible_submissions(user))
    return studies.select_related("building", "submission", "author")


def described(studies: Iterable[Study]) -> list[Described]:
    listed = list(studies)
    sites = sites_of({study.building_id for study in listed})
    return [Described(study, sites[study.building_id]) for study in listed]


def submission_to_study(user: User, building_id: int) -> Submission | None:
    """The one from which this user can start a study, if there is one."""
    if not can(user, *RUNNERS):
        return None
    accepted = visible_submissions(user).filter(state=SubmissionState.ACCEPTED, document__method="secondary")
    return accepted.filter(building_id=building_id, building__archived=False).first()


def subject_of(user: User, submission_id: int) -> Subject:
    require(user, *RUNNERS)
    submission = get_object_or_404(visible_submissions(user), pk=submission_id)
    if submission != submission_to_study(user, submission.building_id):
        raise ConflictError(
            Message(
                "A study needs the accepted data of a full secondary judgement, for a registered building."
            )
        )
    site = sites_of([submission.building_id])[submission.building_id]
    if not site.depth_m:
        raise ConflictError(
            Message("A study needs a depth of water, but this site is dry or its depth unknown.")
        )
    case, _problems = case_and_problems(site, submission.document, submission.typed_preview)
    verdict = judge_at_site(site, submission.document, submission.typed_preview)
    if verdict["problems"] or not isinstance(case, SecondaryCase):
        raise ConflictError(
            Message("The structural data no longer agrees with the register or the site."),
            *map(Problem.from_json, verdict["problems"]),
        )
    has_lapsed = LAPSED_STATEMENTS in known(verdict["result"])["missing"]
    return Subject(submission, site, _without_grounds(case) if has_lapsed else case)


def _without_grounds(case: SecondaryCase) -> SecondaryCase:
    """Statements that have lapsed for the verdict must not give a study its pass."""
    blanks = {"scour_basis": "", "debris_basis": ""}
    return case.model_copy(update={"statements": case.statements.model_copy(update=blanks)})


def checked(subject: Subject, method: str, values: Mapping[str, Any]) -> dict[str, Any]:
    """The job's parameters. `values` may hold `title`, and the method's `changes` or `assumptions`."""
    given, problems = dict(values), list[Problem]()
    name = {"title": given.pop("title", "")}
    if method == "fragility" and isinstance(assumptions := given.get("assumptions", {}), dict):
        given["assumptions"] = {"structure": subject.observed_structure} | assumptions
    try:
        parse(StudyName, name)
    except InputError as refusal:
        problems += refusal.problems
    try:
        document = parse_case(given | {"method": method, "case": subject.case.to_json()}).to_json()
    except InputError as refusal:
        problems += refusal.problems
    if problems:
        raise InputError(*problems)
    return {"submission_id": subject.submission.pk, "document": document, **name}


def start(user: User, subject: Subject, method: str, values: Mapping[str, Any]) -> Job:
    require(user, *RUNNERS)
    return enqueue(RUN, user, checked(subject, method, values), queue=QUICK, coalesce=True)


def run(job: RunningJob) -> Study:
    document, submission = job.params["document"], Submission.objects.get(pk=job.params["submission_id"])
    result = judge_case(parse_case(document), detail=True)
    assert job.user
    with acting(job.user, job=job.row):
        study = Study.objects.create(
            building_id=submission.building_id,
            submission=submission,
            method=document["method"],
            title=job.params["title"],
            author=job.user,
            rule_version=RULE_VERSION,
            document=document,
            result=result,
        )
        message = Message(
            "%(kind)s %(study)s was saved, on version %(number)s of the structural data.",
            kind=Message(KIND_LABELS[study.method]),
            study=str(study),
            number=submission.number,
        )
        record("study.saved", message, study.building_id, study_id=study.pk, submission_id=submission.pk)
    return study
