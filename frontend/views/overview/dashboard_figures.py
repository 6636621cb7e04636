"""What the dashboard and the council's summary say."""

from dataclasses import dataclass
from functools import cached_property

from django.urls import reverse

from assessments.engine.status import Status
from assessments.explain.capacity import CAPACITY_NOTE, LOST_LABEL
from assessments.explain.judged_by import JUDGED_BY_LABELS, UNCHECKED_NOTE
from assessments.models import Submission, SubmissionState
from assessments.services.assignments import visible_assignments
from core.display.numbers import show_number
from core.i18n import gettext as _
from core.models import User
from designations.models import Designation
from designations.services.lists import LISTS
from register.queries.overview import CONFIRMED_SAFE, Figure, Overview

OVERALL = (Status.PASS, Status.NEEDS_SECONDARY, Status.FAIL, Status.INCOMPLETE, Status.OUT_OF_SCOPE)


@dataclass(frozen=True)
class Share:
    """A part of the designated capacity."""

    label: str
    tone: str
    figure: Figure
    people: int


@dataclass(frozen=True)
class PlacesRow:
    label: str
    designated: int
    registered: int
    designated_url: str = ""
    registered_url: str = ""


@dataclass(frozen=True)
class WardRow:
    name: str
    total: Figure
    by_status: list[Figure]
    designated: Figure
    safe: Figure


@dataclass(frozen=True)
class Queue:
    label: str
    whom: str
    count: int
    url: str


class Dashboard:
    statuses = OVERALL
    capacity_note = CAPACITY_NOTE
    unchecked_note = UNCHECKED_NOTE

    def __init__(self, user: User) -> None:
        self._user = user
        self._city = Overview()
        self.total = self._city.figure()
        self.stale = self._city.figure(stale=True)
        self.designated = self._city.figure(designation="designated")
        self.safe = self._city.figure(**CONFIRMED_SAFE)

    @property
    def headline(self) -> str:
        if not self.designated.buildings:
            return _("No building is designated yet.")
        if not self.designated.people:
            return _("The capacity of the designated buildings is not recorded yet.")
        return _(
            "Of the designated capacity of %(all)s people, %(safe)s (%(percent)s%%) is confirmed safe."
        ) % {
            "all": show_number(self.designated.people, 0),
            "safe": show_number(self.safe.people_high_enough, 0),
            "percent": 100 * self.safe.people_high_enough // self.designated.people,  # never rounded up
        }

    @property
    def shares(self) -> list[Share]:
        """They add up to the designated capacity."""

        def share(label: str, tone: str, **filters: object) -> Share:
            figure = self._city.figure(designation="designated", **filters)
            return Share(label, tone, figure, figure.people)

        safe = self.safe
        rest_of_safe = {
            _("In those buildings, but on floors too low"): safe.places.lost,
            _("In those buildings, but on floors not yet known"): safe.places.undetermined,
        }
        others = [
            share(
                _("Passes, pending approval or review"), "info", overall="pass", stale=False, confirmed=False
            ),
            *(share(status.label, status, overall=status, stale=False) for status in OVERALL[1:]),
            share(_("Being judged again"), "neutral", stale=True),
        ]
        return [
            Share(_("Confirmed safe"), "pass", safe, safe.people_high_enough),
            *(Share(label, "neutral", safe, people) for label, people in rest_of_safe.items() if people),
            *(other for other in others if other.figure.buildings),
        ]

    @property
    def places(self) -> list[PlacesRow]:
        """The listed capacity, and what the judgement of the refuge makes of it."""
        low_floors = (
            f"{figure.query}&low_floors=true".lstrip("&") for figure in (self.designated, self.total)
        )
        lost_urls = [_url("building-list", query) for query in low_floors]
        return [
            PlacesRow(label, designated, registered, *(lost_urls if label == _(LOST_LABEL) else ()))
            for (label, designated), (_label, registered) in zip(
                self.designated.places.parts, self.total.places.parts, strict=True
            )
        ]

    @property
    def passes_by_check(self) -> list[tuple[str, Figure]]:
        return [
            (_(label), self._city.figure(tsunami=Status.PASS, judged_by=check))
            for check, label in JUDGED_BY_LABELS.items()
        ]

    @property
    def by_status(self) -> list[tuple[Status, Figure]]:
        return [(status, self._city.figure(overall=status)) for status in OVERALL]

    @property
    def by_tsunami(self) -> list[tuple[Status, Figure]]:
        return [(status, self._city.figure(tsunami=status)) for status in Status]

    @cached_property
    def wards(self) -> list[WardRow]:
        return [
            WardRow(
                ward or _("No ward recorded"),
                self._city.of_ward(ward),
                [self._city.of_ward(ward, overall=status) for status in OVERALL],
                self._city.of_ward(ward, designation="designated"),
                self._city.of_ward(ward, **CONFIRMED_SAFE),
            )
            for ward in self._city.wards
        ]

    @cached_property
    def queues(self) -> list[Queue]:
        official, approver = _("The official in charge"), _("The approver")
        lacking = self._city.figure(overall=Status.INCOMPLETE)
        submitted = Submission.objects.filter(state=SubmissionState.SUBMITTED).count()
        return [
            Queue(
                _("Information to collect"), official, lacking.buildings, _url("building-list", lacking.query)
            ),
            Queue(
                _("Structural data to submit"),
                _("The consultants"),
                self._unsubmitted(),
                _url("assignment-list"),
            ),
            Queue(
                _("Submissions to review"), official, submitted, _url("submission-list", "state=submitted")
            ),
            _designations("unconfirmed", _("Earlier designations to confirm"), official),
            _designations("redo", _("Proposals to make again"), official),
            _designations("proposed", _("Proposals to decide"), approver),
            _designations("review", _("Designations to review"), approver),
        ]

    def _unsubmitted(self) -> int:
        states = visible_assignments(self._user).values_list("latest_state", flat=True)  # type: ignore[misc]
        return sum(state not in (SubmissionState.SUBMITTED, SubmissionState.ACCEPTED) for state in states)


def _designations(name: str, label: str, whom: str) -> Queue:
    return Queue(
        label, whom, Designation.objects.filter(LISTS[name]).count(), _url("designation-list", f"list={name}")
    )


def _url(name: str, query: str = "") -> str:
    return f"{reverse(name)}?{query}".removesuffix("?")
