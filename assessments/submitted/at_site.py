"""A consultant's document, judged with the city's values for the site and held against its register."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from typing import Any, Final, cast

import numpy as np
import shapely

from assessments.cases.base import fields_of, parse, problem
from assessments.cases.grounds import LAPSED, WrittenFor
from assessments.cases.plausibility import Register, implausible, implausible_parts
from assessments.cases.plausible_faces import SIDE_TOLERANCE, narrowest_m
from assessments.cases.primary import RefinedCase
from assessments.cases.secondary import SecondaryCase
from assessments.engine.outline import measure_outlines
from assessments.engine.status import Status
from assessments.methods.catalogue import judge_case, model_of
from assessments.methods.further import unsettled
from assessments.records.assessment import Record
from assessments.records.document import Document, Tsunami
from assessments.records.judgement import Judgement, RegisterFacts
from assessments.records.result import Result
from assessments.records.review import Review, StoredProblem
from assessments.records.screening import Inputs, Scenario
from assessments.records.versions import read_record
from assessments.review import review_of
from assessments.screening.doubts import TRUSTED
from assessments.screening.rules import RULE_VERSION
from assessments.submitted.carried_grounds import mildest, tsunami, written_for
from buildings.fields import FIELDS
from core.errors import InputError, Problem
from core.i18n import Message

SUBMITTED_METHODS = ("secondary", "refined_primary")
LAPSED_STATEMENTS = "statements.renewed"
NEEDS_CALCULATION = Message("Attach the engineer's own calculation of the force.")
_KINDS: Final = ("kind", "structure")
_DIMENSIONS = ("storeys", "height_m", "short_side_m")
_ANSWERED_BY = {"secondary": (*_DIMENSIONS, "use"), "refined_primary": _DIMENSIONS}
Case = SecondaryCase | RefinedCase


@dataclass(frozen=True)
class RegisteredSite:
    """What the city knows of one building."""

    record: Record  # its primary record
    register: Register
    velocity_allowed: bool
    has_secondary: bool = False  # an accepted secondary judgement is in force
    footprint: shapely.Geometry | None = None  # in longitude and latitude

    @property
    def outline(self) -> dict[str, float] | None:
        """The footprint's measures. The record has them only where the primary check used them."""
        measures = measure_outlines(np.array([self.footprint], dtype=object))
        found = {name: float(values[0]) for name, values in vars(measures).items()}
        return None if np.isnan(found["short_side_m"]) else found

    @property
    def depth_m(self) -> float | None:
        return self.record["site"]["depth_m"]

    @property
    def fastest_m_s(self) -> float | None:
        """The greatest that any source gives."""
        return self.record["site"]["velocity_m_s"]

    @property
    def velocity_m_s(self) -> float | None:
        """A map's velocity says nothing of another scenario that gives none."""
        site = self.record["site"]
        stated = "velocity_m_s" in site["overrides"] or "velocity_m_s" in self.record["inputs"]
        sources: list[Scenario | Inputs] = [*site["scenarios"], self.record["inputs"]]
        wet = [each for each in sources if each.get("depth_m") or each.get("water_level_m")]
        silent = any(each.get("velocity_m_s") is None for each in wet)
        return None if silent and not stated else self.fastest_m_s

    @property
    def values(self) -> dict[str, Any]:
        """An unknown depth stands as 0, so that the rest of a document can still be checked."""
        return {
            "depth_m": self.depth_m or 0.0,
            "depth_coefficient": self.record["site"]["depth_coefficient"] or 3.0,
            "velocity_m_s": self.velocity_m_s,
            "zone_factor": self.record["rules"]["zone_factor"],
        }

    @property
    def tsunami(self) -> Tsunami:
        """What grounds that are written today are written for."""
        return tsunami(self.values, self.fastest_m_s)

    def doubted(self, method: str) -> list[str]:
        """The facts that could not be read or that conflict, and that this method takes on trust."""
        names = {
            *read_record(self.record)["doubted_for"]["tsunami"],
            *self.record["inputs"].get("unread", ()),
        }
        return [name for name in TRUSTED["tsunami"] if name in names and name not in _ANSWERED_BY[method]]


def consultants_part(case: Case) -> dict[str, Any]:
    fields = fields_of(type(case))
    return {name: value for name, value in case.to_json().items() if not fields[name].from_city}


def _case_at(site: RegisteredSite, document: Any) -> Case:
    """A refined case has at least the register's basements, or leaving them out would skip their check."""
    case = cast(Case, parse(model_of(document, SUBMITTED_METHODS), document | site.values))
    basements = site.register.get("basement_storeys") or 0
    if isinstance(case, RefinedCase) and basements > (case.basement_storeys or 0):
        return parse(RefinedCase, document | site.values | {"basement_storeys": basements})
    return case


def _slips(case: Case, site: RegisteredSite) -> list[Problem]:
    """A refined case rests on its short side. If the register has none, the footprint's stands in."""
    outline = site.record["inputs"].get("outline")
    if isinstance(case, RefinedCase) and outline:
        return implausible(case, {**site.register, "short_side_m": round(outline["short_side_m"], 1)})
    return implausible(case, site.register)


def checked_case(site: RegisteredSite, document: Any, has_attachment: bool) -> Case:
    """A new document as a case. Raises InputError with all that bars it from being submitted."""
    model_of(document, SUBMITTED_METHODS)
    problems = list(_against_city_rules(site, document))
    if document.get("pressure") == "velocity" and not has_attachment:
        problems.append(problem("pressure", NEEDS_CALCULATION))
    try:
        case = _case_at(site, document)
    except InputError as refusal:
        slips = implausible_parts(document, site.register)
        raise InputError(*problems, *refusal.problems, *slips) from None
    unreasoned = Message(
        "This is needed, because the calculation relies on a kinder condition than the default."
    )
    problems += [*_slips(case, site), *(problem(p, unreasoned) for p in case.missing_reasons())]
    if problems:
        raise InputError(*problems)
    return case


def case_and_problems(
    site: RegisteredSite, document: Mapping[str, Any], first: Judgement | None
) -> tuple[Case | None, list[Problem]]:
    """A saved document today. `first` is the judgement made on saving: it tells what the engineer knew."""
    problems = [*_against_city_rules(site, document), *(_outdated(site, first) if first else ())]
    try:
        case = _case_at(site, document)
    except InputError as refusal:
        return None, [*problems, *refusal.problems]
    return case, [
        *problems,
        *_slips(case, site),
        *(_shrunk(case, site, first) if first else ()),
    ]


def judge_at_site(
    site: RegisteredSite, document: Mapping[str, Any], first: Judgement | None = None
) -> Judgement:
    case, problems = case_and_problems(site, document, first)
    result = cast(Result, judge_case(case, detail=True)) if case and site.depth_m is not None else None
    review = _review(case, site, result) if case else None
    then = written_for(first) if first else mildest(site.tsunami, document.get("written_for") or site.tsunami)
    has_lapsed = case is not None and _has_lapsed(case, then, site)
    if result and has_lapsed:
        result = _with_lapsed_grounds(result, document["method"])
    doubted = site.doubted(document["method"])
    problems += map(_in_doubt, doubted)
    judgement: Judgement = {
        "rule_version": RULE_VERSION,
        "document": cast(Document, case.to_json() if case else {**document, **site.values}),
        "result": result,
        "status": _status(document["method"], result, problems).value,
        "problems": [cast(StoredProblem, found.to_json()) for found in problems],
        "register": cast(
            RegisterFacts, {name: site.register.get(name) for name in (*_KINDS, "short_side_m")}
        ),
    }
    if review:
        judgement["review"] = review
    if site.fastest_m_s is not None:
        judgement["fastest_m_s"] = site.fastest_m_s
    if first:
        judgement["written_for_depth_m"] = then["depth_m"]
    if has_lapsed:
        judgement["lapsed"] = {"then": then, "now": site.tsunami}
    if doubted:
        judgement["doubted"] = doubted
    return judgement


def misses_further_check(result: Result) -> bool:
    """Whether its figures leave a doubt that is short of a failure, and more than a blank."""
    is_beyond_the_methods = any(path.endswith("detailed_study") for path in result["missing"])
    return is_beyond_the_methods or bool(unsettled(result["further_checks"]))


def _review(case: Case, site: RegisteredSite, result: Result | None) -> Review:
    """Without a depth there is no result for a claim to bear on."""
    review = cast(Review, review_of(case, site.register, site.outline, result))
    return review if result else review | {"claims": [], "without_all": None}


def _has_lapsed(case: Case, then: Tsunami, site: RegisteredSite) -> bool:
    """A velocity counts here even if it is not one that the pressure may be computed from."""
    dated = {"written_for": WrittenFor.model_construct(None, **then), "velocity_m_s": site.fastest_m_s}
    return case.model_copy(update=dated).has_lapsed


def _with_lapsed_grounds(result: Result, method: str) -> Result:
    """No formula here carries an engineer's word over to a severer tsunami. A failure stands."""
    passes = False if result["passes"] is False else None
    lapsed = LAPSED_STATEMENTS if method == "secondary" else LAPSED
    missing = [*(path for path in result["missing"] if path != LAPSED), lapsed]
    return {**result, "passes": passes, "missing": missing}


def _in_doubt(name: str) -> Problem:
    text = Message(
        "The city's record of “%(field)s” is in doubt, and an official must settle it first.",
        field=Message(FIELDS[name].title),
    )
    return Problem(text, code="doubted")


def _status(method: str, result: Result | None, problems: list[Problem]) -> Status:
    if result and result["passes"] is False:
        return Status.FAIL if method == "secondary" else Status.NEEDS_SECONDARY
    return Status.PASS if result and result["passes"] and not problems else Status.INCOMPLETE


def _against_city_rules(site: RegisteredSite, document: Mapping[str, Any]) -> Iterator[Problem]:
    if document.get("pressure") == "velocity" and not site.velocity_allowed:
        yield problem("pressure", Message("This city does not allow the pressure from velocity."))
    if document["method"] == "refined_primary" and site.record["scope"]:
        yield problem(
            "method", Message("The primary check does not cover this kind of building, even refined.")
        )
    elif document["method"] == "refined_primary" and site.has_secondary:
        text = Message("The city has accepted a secondary judgement, which a simpler check cannot replace.")
        yield problem("method", text)


def _outdated(site: RegisteredSite, first: Judgement) -> Iterator[Problem]:
    then = first["document"]
    deeper = (site.depth_m or 0) > then["depth_m"]
    if then["pressure"] == "velocity" and (
        deeper or (site.velocity_m_s or 0) > (then.get("velocity_m_s") or 0)
    ):
        text = Message("The water is now deeper or faster than in the engineer's own calculation.")
        yield problem("pressure", text)
    if any(
        first["register"][name] not in (None, "", "non_timber", site.register.get(name)) for name in _KINDS
    ):
        yield Problem(Message("The register's kind of structure has changed since this was written."))


def _shrunk(case: Case, site: RegisteredSite, first: Judgement) -> Iterator[Problem]:
    """A face may well be wider than the short side, but not because the building has become smaller."""
    then_m, now_m = first["register"]["short_side_m"], site.register.get("short_side_m")
    if isinstance(case, RefinedCase) or not (then_m and now_m):
        return
    if now_m < min(then_m, narrowest_m(case)) * (1 - SIDE_TOLERANCE):
        yield Problem(Message("The register's short side has become smaller since this was written."))
