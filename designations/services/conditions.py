"""What a designation needs. Pages show the list, and proposal and approval refuse on the same list."""

from collections.abc import Iterator
from dataclasses import dataclass

from assessments.engine.status import Status, overall_status
from assessments.models import Assessment
from assessments.services.standing import unconfirmed_estimates
from buildings.models import Building
from core.errors import ConflictError, Problem
from core.i18n import Message
from core.models import CitySettings
from designations.models import Basis, Designation
from designations.models.paperwork import PaperKind


@dataclass(frozen=True)
class Condition:
    code: str
    met: bool
    title: Message
    remedy: Message  # says what is wrong, and what to do


def unmet(conditions: list[Condition]) -> list[Problem]:
    return [Problem(item.remedy, code=item.code) for item in conditions if not item.met]


def refuse_unmet(conditions: list[Condition]) -> None:
    if problems := unmet(conditions):
        raise ConflictError(*problems)


def _overall_of(assessment: Assessment) -> Status:
    return overall_status(assessment.tsunami, assessment.seismic, assessment.refuge)


def _of_result(basis: str, assessment: Assessment) -> list[Condition]:
    passes = Condition(
        "requirements",
        _overall_of(assessment) == Status.PASS,
        Message("The tsunami, seismic and refuge requirements are all met"),
        Message("Not all three requirements are met. The building's page says what is lacking."),
    )
    if basis != Basis.EVACUATION_FACILITY:
        return [passes]
    site = assessment.typed_record["site"]
    level = Condition(
        "water_level",
        site["water_level_m"] is not None and site["water_level_covers"],
        Message("The refuge is checked against the reference water level"),
        Message("This basis needs the reference water level. Import a map that has it, or enter it."),
    )
    return [passes, level]


def _of_estimates(assessment: Assessment) -> Condition:
    return Condition(
        "estimates",
        not unconfirmed_estimates(assessment),
        Message("No estimated input is left unconfirmed"),
        Message("The result rests on estimated inputs. Confirm them on the building's page."),
    )


def to_propose(designation: Designation, assessment: Assessment) -> list[Condition]:
    """Paperwork may follow the proposal, but the building and the basis must fit from the start."""
    conditions = _of_result(designation.basis, assessment)
    if designation.basis == Basis.EVACUATION_FACILITY:
        conditions += [
            Condition(
                "warning_zone",
                designation.in_warning_zone,
                Message("It lies in a tsunami disaster warning zone"),
                Message("This basis is only for buildings in a tsunami disaster warning zone."),
            ),
            Condition(
                "not_city_managed",
                designation.building.city_managed is False,
                Message("It is not managed by the city"),
                Message("This basis is only for buildings recorded as not managed by the city."),
            ),
        ]
    return conditions


def to_approve(designation: Designation, assessment: Assessment, city: CitySettings) -> list[Condition]:
    building = designation.building
    return [
        *to_propose(designation, assessment),
        _of_estimates(assessment),
        *_of_papers(designation.basis, building, city),
        Condition(
            "unlocking",
            hasattr(building, "unlocking"),
            Message("Unlocking by day and by night is on record"),
            Message("Record how the building is unlocked, by day and by night."),
        ),
    ]


def to_keep(designation: Designation, assessment: Assessment) -> list[Condition]:
    """What each later result must still meet. Missing data is not held against an unconfirmed designation."""
    if not designation.is_pre_existing:
        return [*_of_result(designation.basis, assessment), _of_estimates(assessment)]
    return [
        Condition(
            "failure",
            _overall_of(assessment) != Status.FAIL,
            Message("No requirement is known to fail"),
            Message("The building fails a requirement. Correct its data, or revoke."),
        )
    ]


def _of_papers(basis: str, building: Building, city: CitySettings) -> Iterator[Condition]:
    on_file = {paper.kind for paper in building.papers.all() if paper.is_in_force}
    if basis == Basis.AGREEMENT:
        yield Condition(
            "agreement",
            bool(on_file & {PaperKind.AGREEMENT, PaperKind.MANAGEMENT_AGREEMENT}),
            Message("An agreement in force is on file"),
            Message("File the agreement. One that has expired does not count."),
        )
        return
    yield Condition(
        "consent",
        PaperKind.CONSENT in on_file or building.city_managed is True,
        Message("The manager's consent is on file, or the city is the manager"),
        Message("File the manager's consent. One that has expired does not count."),
    )
    if basis == Basis.EVACUATION_FACILITY and not city.has_building_official:
        yield Condition(
            "governor",
            PaperKind.GOVERNOR_CONSULTATION in on_file,
            Message("The governor has been consulted"),
            Message("A city with no building official must consult the governor first. File the record."),
        )
