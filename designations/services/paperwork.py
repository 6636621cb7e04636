"""Consents, agreements and unlocking arrangements."""

from collections.abc import Iterator
from dataclasses import dataclass
from datetime import date, timedelta

from django.db.models import F
from django.utils import timezone

from buildings.models import Building
from core.access import Capability, require
from core.db.versions import check_version
from core.errors import ConflictError, InputError, Problem
from core.files import Source, store
from core.history import acting, record
from core.i18n import Message
from core.models import StoredFile, User
from designations.models import Paper, State, Unlocking
from designations.models.paperwork import PAPER_NAMES, PaperKind
from designations.services import steps

MAX_DOCUMENT_BYTES = 20 * 1024**2
INSPECTION = timedelta(weeks=2)
SHORTEST_TERM_YEARS, LONGEST_TERM_YEARS = 5, 20


@dataclass(frozen=True)
class Particulars:
    kind: str
    signed_on: date
    party: str = ""
    expires_on: date | None = None
    all_owners_consent: bool = False
    inspection_from: date | None = None


def store_document(user: User, file: Source) -> StoredFile:
    stored = store(user, file, max_bytes=MAX_DOCUMENT_BYTES)
    if not stored.size_bytes:
        raise InputError(Problem(Message("The file is empty."), field="file"))
    return stored


def file_paper(user: User, building_id: int, particulars: Particulars, file: Source) -> Paper:
    require(user, Capability.PROPOSE)
    steps.refuse_future(particulars.signed_on, "signed_on")
    if problems := list(_problems_of(particulars)):
        raise InputError(*problems)
    with acting(user):
        building = _lock_for_change(building_id)
        paper = building.papers.create(file=store_document(user, file), filed_by=user, **vars(particulars))
        text = Message("A document was filed: %(kind)s", kind=Message(PAPER_NAMES[paper.kind]))
        record("designation.paper_filed", text, building_id, paper_id=paper.pk)
    return paper


def withdraw_paper(user: User, paper: Paper, reason: str) -> Paper:
    require(user, Capability.PROPOSE)
    with acting(user, steps.required_text(reason, "reason")):
        _lock_for_change(paper.building_id)
        if not Paper.objects.filter(pk=paper.pk, withdrawn_at=None).update(withdrawn_at=timezone.now()):
            raise ConflictError(Message("This document is already withdrawn."))
        text = Message("A document was withdrawn: %(kind)s", kind=Message(PAPER_NAMES[paper.kind]))
        record("designation.paper_withdrawn", text, paper.building_id, paper_id=paper.pk)
    return Paper.objects.get(pk=paper.pk)


def unlocking_of(user: User, building_id: int) -> Unlocking:
    """Blank, at version 0, while nothing is on record."""
    require(user, Capability.READ_PRIVATE)
    return _unlocking(building_id)


def set_unlocking(user: User, building_id: int, version: int | None, by_day: str, by_night: str) -> Unlocking:
    require(user, Capability.PROPOSE)
    with acting(user):
        _lock_for_change(building_id)
        unlocking = _unlocking(building_id)
        check_version(unlocking.version, version)
        unlocking.by_day = steps.required_text(by_day, "by_day")
        unlocking.by_night = steps.required_text(by_night, "by_night")
        unlocking.version += 1
        unlocking.save()
        record("designation.unlocking_saved", Message("The unlocking arrangements were saved."), building_id)
    return unlocking


def _unlocking(building_id: int) -> Unlocking:
    return Unlocking.objects.filter(pk=building_id).first() or Unlocking(building_id=building_id, version=0)


def _lock_for_change(building_id: int) -> Building:
    """Proposals and designations move on a version: an approver who saw the old paperwork must look again."""
    building = steps.lock_building(building_id)
    building.designations.filter(state__in=(State.PROPOSED, State.DESIGNATED)).update(
        version=F("version") + 1
    )
    return building


def _problems_of(paper: Particulars) -> Iterator[Problem]:
    if paper.kind not in PAPER_NAMES:
        yield Problem(Message("Choose one of the kinds offered."), field="kind")
    if paper.expires_on and paper.expires_on < paper.signed_on:
        yield Problem(Message("It cannot expire before it was signed."), field="expires_on")
    if paper.kind == PaperKind.MANAGEMENT_AGREEMENT:
        yield from _problems_of_management_agreement(paper)


def _problems_of_management_agreement(paper: Particulars) -> Iterator[Problem]:
    if not paper.all_owners_consent:
        yield Problem(
            Message("A management agreement needs every owner's consent."), field="all_owners_consent"
        )
    if paper.inspection_from is None or paper.signed_on - paper.inspection_from < INSPECTION:
        text = Message("A management agreement needs two weeks of public inspection before it is signed.")
        yield Problem(text, field="inspection_from")
    # Five years from 1 April end on 31 March, or on 1 April where the first day is not counted.
    earliest = _years_after(paper.signed_on, SHORTEST_TERM_YEARS) - timedelta(days=1)
    latest = _years_after(paper.signed_on, LONGEST_TERM_YEARS)
    if paper.expires_on is None or not earliest <= paper.expires_on <= latest:
        yield Problem(Message("A management agreement runs for 5 to 20 years."), field="expires_on")


def _years_after(day: date, years: int) -> date:
    return date(day.year + years, day.month, 1) + timedelta(days=day.day - 1)  # also for 29 February
