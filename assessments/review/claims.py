"""What an engineer asserts and no formula checks, and the result without each assertion."""

from collections.abc import Callable, Iterator, Mapping
from dataclasses import dataclass
from functools import reduce
from typing import Any, TypeAlias

from assessments.cases.base import Document
from assessments.cases.parts import BUOYANCIES, DEFAULT_FRICTION, Face, profile_of
from assessments.cases.primary import RefinedCase
from assessments.cases.secondary import SecondaryCase
from assessments.engine.status import Status
from assessments.methods.catalogue import judge_case
from assessments.methods.further import unsettled
from assessments.review.findings import named
from core.i18n import Message

Case: TypeAlias = SecondaryCase | RefinedCase
Edit: TypeAlias = Callable[[Any], Any]


@dataclass(frozen=True)
class Claim:
    code: str
    path: str
    label: Message
    grounds: str | None  # None where the document has no place for any
    question: Message
    drop: Edit | None = None  # none for a statement that a pass needs, but that changes no figure


def _setting(block: str = "", **values: Any) -> Edit:
    def edit(case: Document) -> Document:
        changed = {block: getattr(case, block).model_copy(update=values)} if block else values
        return case.model_copy(update=changed)

    return edit


def _on_faces(edit: Callable[[Face], Face]) -> Edit:
    return lambda case: case.model_copy(update={"faces": [edit(face) for face in case.faces]})


def _walled_in(face: Face) -> Face:
    """Each level that has columns becomes as wide as the face."""
    whole, members = profile_of(face.bands), [band for band in face.bands if band.members]
    if not (members and face.walls):
        return face
    widest_m, edges_m = float(whole.widths_m.max()), whole.edges_m.tolist()
    filling = [
        members[0].model_copy(update={"bottom_m": low_m, "top_m": high_m, "width_m": widest_m - width_m})
        for low_m, high_m, width_m in zip(edges_m, edges_m[1:], whole.widths_m.tolist(), strict=False)
        if width_m < widest_m and any(band.bottom_m <= low_m < band.top_m for band in members)
    ]
    return face.model_copy(update={"bands": [*face.bands, *filling]})


def _shared_claims(case: Case) -> Iterator[Claim]:
    if case.buoyancy != "sealed":
        yield Claim(
            "buoyancy",
            "buoyancy",
            Message("Less buoyancy (%(condition)s)", condition=Message(BUOYANCIES[case.buoyancy])),
            case.reasons.buoyancy,
            Message("Which windows or doors let the water in, on each storey that it reaches?"),
            _setting(buoyancy="sealed"),
        )
    if case.pressure == "velocity":
        hydrostatic = _setting(pressure="hydrostatic")
        unforced = (
            _setting(engineer_force_kn_m=None)
            if isinstance(case, RefinedCase)
            else _on_faces(_setting(engineer_force_kn=None))
        )
        yield Claim(
            "velocity",
            "pressure",
            Message("The force is found from the flow velocity"),
            case.reasons.velocity,
            Message("Does the attached calculation use the city's depth and velocity for this site?"),
            lambda each: hydrostatic(unforced(each)),
        )


def _refined_claims(case: RefinedCase) -> Iterator[Claim]:
    if case.weight_kn_m or case.foundation_weight_kn_m:
        yield Claim(
            "weights",
            "weight_kn_m",
            Message("The real weights, in place of the table's"),
            None,
            Message("Which page of the structural calculation gives these weights?"),
            _setting(weight_kn_m=None, foundation_weight_kn_m=None, foundation_depth_m=None),
        )


def _load_claims(case: SecondaryCase) -> Iterator[Claim]:
    footing = case.foundation
    if not footing.piles and footing.friction > DEFAULT_FRICTION:
        yield Claim(
            "friction",
            "foundation.friction",
            Message("Friction of %(value)s, in place of 0.4", value=f"{footing.friction:g}"),
            case.reasons.friction,
            Message("Which soil survey shows this friction, with the ground under water?"),
            _setting("foundation", friction=DEFAULT_FRICTION),
        )
    if opened := [face.name for face in case.faces if face.surface().openings]:
        yield Claim(
            "openings",
            "faces",
            Message("Water passes through the openings (%(faces)s)", faces=named(opened)),
            None,
            Message("Do the plans show a way out on the far side, with no inner wall across it?"),
            _on_faces(_setting(openings_pass_through=False)),
        )
    if raised := [face.name for face in case.faces if _walled_in(face).bands != face.bands]:
        yield Claim(
            "piloti",
            "faces",
            Message("A storey is open, with only columns (%(faces)s)", faces=named(raised)),
            None,
            Message("Do recent photographs show that storey open, with no walls, shutters or stores?"),
            _on_faces(_walled_in),
        )


def _frame_claims(case: SecondaryCase) -> Iterator[Claim]:
    frame = case.steel_frame
    if frame and frame.cladding_breaks_away:
        yield Claim(
            "cladding",
            "steel_frame.cladding_breaks_away",
            Message("The cladding breaks away"),
            frame.cladding_basis,
            Message("Which calculation shows that the cladding's fixings fail before the frame does?"),
            _setting("steel_frame", cladding_breaks_away=False),
        )
    if frame and any(hinge.moment_knm for hinge in frame.hinges):
        yield Claim(
            "hinge_moments",
            "steel_frame.hinges",
            Message("Hinge moments are given as figures, with no section to check them by"),
            None,
            Message("Do they allow for axial force, thin plates and lateral buckling?"),
        )
    if frame and frame.mechanism_governs:
        yield Claim(
            "mechanism",
            "steel_frame.mechanism_governs",
            Message("No storey, joint or brace fails before the whole frame"),
            frame.mechanism_basis,
            Message("Which analysis shows it, under the tsunami's load?"),
        )


def _stated_claims(case: SecondaryCase) -> Iterator[Claim]:
    stated = case.statements
    if case.capacity_basis == "qun" and stated.qu_at_least_qun:
        yield Claim(
            "qun",
            "statements.qu_at_least_qun",
            Message("The storeys are as strong as the law required (Qu ≥ Qun)"),
            None,
            Message("Which page of the original calculation shows it?"),
        )
    if stated.scour_safe:
        yield Claim(
            "scour",
            "statements.scour_safe",
            Message("Safe against scour"),
            stated.scour_basis,
            Message("What depth of scour is assumed? In 2011 it was 0.5 to 4.0 m."),
        )
    if stated.debris_safe:
        yield Claim(
            "debris",
            "statements.debris_safe",
            Message("Safe against debris impact"),
            stated.debris_basis,
            Message("What is assumed to strike it, and does it stand without the column struck?"),
        )


def _settling_claims(case: Case, further_checks: Mapping[str, Any]) -> Iterator[Claim]:
    settled = {name for name, check in further_checks.items() if check["settled"]}
    if "debris_dam" in settled:
        yield Claim(
            "damming",
            "reasons.damming",
            Message("Debris cannot dam the open storey"),
            case.reasons.damming,
            Message("What keeps cars, boats and timber from lodging between the columns?"),
            _setting("reasons", damming=""),
        )
    if "pivot" in settled:
        yield Claim(
            "embedment",
            "reasons.embedment",
            Message("The soil round the foundation resists overturning"),
            case.reasons.embedment,
            Message("Does that soil remain after scour and liquefaction?"),
            _setting("reasons", embedment=""),
        )


def claims_of(case: Case, result: Mapping[str, Any]) -> list[Claim]:
    settling = _settling_claims(case, result["further_checks"])
    if isinstance(case, RefinedCase):
        return [*_shared_claims(case), *_refined_claims(case), *settling]
    return [
        *_shared_claims(case),
        *_load_claims(case),
        *settling,
        *_frame_claims(case),
        *_stated_claims(case),
    ]


def _outcome(case: Case, result: Mapping[str, Any] | None = None) -> dict[str, Any]:
    """A further check gives the least ratio only where it bars the pass."""
    result = result or judge_case(case)
    missed = Status.NEEDS_SECONDARY if isinstance(case, RefinedCase) else Status.FAIL
    status = {True: Status.PASS, None: Status.INCOMPLETE, False: missed}[result["passes"]]
    further = unsettled(result["further_checks"]).values()
    ratios = [each["ratio"] for each in (result["governing"], *further) if each and each["ratio"] is not None]
    return {"status": status.value, "least_ratio": min(ratios, default=None)}


def _without(claim: Claim, case: Case, outcome: dict[str, Any]) -> dict[str, Any]:
    if claim.drop:
        return _outcome(claim.drop(case))
    return outcome | {"status": Status.INCOMPLETE.value} if outcome["status"] == Status.PASS else outcome


def weigh_claims(case: Case, result: Mapping[str, Any] | None = None) -> dict[str, Any]:
    """`without_all` drops together the claims that change a figure, since one may cover for another."""
    result = result or judge_case(case)
    claims, outcome = claims_of(case, result), _outcome(case, result)
    weighed = []
    for claim in claims:
        without = _without(claim, case, outcome)
        weighed.append(
            {
                "code": claim.code,
                "path": claim.path,
                "label": claim.label.to_json(),
                "grounds": claim.grounds,
                "question": claim.question.to_json(),
                "without": without,
                "decisive": outcome["status"] == Status.PASS != without["status"],
            }
        )
    drops = [claim.drop for claim in claims if claim.drop]
    without_all = _outcome(reduce(lambda each, drop: drop(each), drops, case)) if len(drops) > 1 else None
    return {"outcome": outcome, "claims": weighed, "without_all": without_all}
