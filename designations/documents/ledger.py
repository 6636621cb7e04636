"""The ledger (台帳): designations in force, and revoked ones. It holds no unlocking arrangements."""

import io
from collections.abc import Callable
from datetime import date
from typing import Any

from django.db.models import OuterRef, Q, Subquery
from django.utils import timezone

from assessments.engine.status import Status
from assessments.explain.capacity import CAPACITY_NOTE, LOST_LABEL, USABLE_LABEL, places_lost
from assessments.explain.judged_by import JUDGED_BY_LABELS
from assessments.services.present import places_of
from buildings.fields import FIELDS
from buildings.models import Building
from core.display.dates import show_date
from core.display.spreadsheets import A3, HEADING_LOOK, new_workbook, put
from core.files import dated_name
from core.i18n import gettext, translatable
from core.models import CitySettings
from designations.models import Designation, State
from designations.models.designation import STATE_NAMES
from designations.models.paperwork import PaperKind
from designations.reasons import reasons_of
from designations.services import lists
from designations.states import has_designation

HEADING_ROW = 2
Column = tuple[str, int, Callable[[Any], Any]]  # heading, width, and the value for a designation


def _fact(name: str, width: int) -> Column:
    return FIELDS[name].title, width, lambda designation: getattr(designation.building, name)


def _of_result(designation: Designation, name: str) -> Any:
    """None while the result is stale."""
    return None if getattr(designation, "stale", True) else getattr(designation.building.standing, name)


def _status(name: str, title: str) -> Column:
    def label(designation: Designation) -> str:
        status = _of_result(designation, name)
        return Status(status).label if status else gettext(translatable("Being judged again"))

    return title, 14, label


def _people(count: Callable[[Any], int | None]) -> Callable[[Any], int | str]:
    """A building that is designated on two bases counts once, so that a column's sum is the city's."""

    def cell(designation: Any) -> int | str:
        if designation.counted_under != designation.pk:
            return gettext("Counted under %(number)s") % {"number": Designation(pk=designation.counted_under)}
        people = count(designation)
        return gettext("Unknown") if people is None else people

    return cell


def _papers(designation: Designation) -> str:
    papers = designation.building.papers.all()
    signed = (
        paper for paper in papers if paper.is_in_force and paper.kind != PaperKind.GOVERNOR_CONSULTATION
    )
    return "\n".join(f"{paper} {paper.signed_on} – {paper.expires_on or ''}" for paper in signed)


_PLACE: list[Column] = [
    (translatable("Designation number"), 10, str),
    *(
        _fact(name, width)
        for name, width in (("external_id", 12), ("name", 30), ("address", 36), ("ward", 12))
    ),
    (translatable("Basis of designation"), 20, lambda designation: designation.basis_name),
    (translatable("Date of designation"), 13, lambda designation: designation.designated_on),
]
_IN_FORCE: list[Column] = [
    *_PLACE,
    (translatable("Confirmation", "designation"), 14, lambda designation: designation.confirmation_name),
    _fact("manager", 22),
    _fact("storeys", 7),
    _fact("refuge_floor", 20),
    (translatable("Capacity (people)", "ledger"), 11, _people(lambda row: row.listed_capacity)),
    (USABLE_LABEL, 11, _people(lambda row: row.usable_capacity)),
    (LOST_LABEL, 11, _people(lambda row: places_lost(row.listed_capacity, row.usable_capacity))),
    (translatable("Depth (m)", "ledger"), 11, lambda designation: _of_result(designation, "depth_m")),
    _status("tsunami", translatable("Tsunami", "ledger")),
    _status("seismic", translatable("Seismic", "ledger")),
    _status("refuge", translatable("Refuge", "ledger")),
    (translatable("Kind of judgement"), 16, lambda row: gettext(JUDGED_BY_LABELS.get(row.judged_by, ""))),
    (translatable("Consents and agreements"), 38, _papers),
    (translatable("Approved by"), 16, lambda designation: str(designation.decided_by or "")),
    (
        translatable("Why it needs review"),
        60,
        lambda designation: "\n".join(map(str, reasons_of(designation))),
    ),
]
_REVOKED: list[Column] = [
    *_PLACE,
    (translatable("Date of revocation"), 13, lambda designation: timezone.localdate(designation.ended_at)),
    (translatable("Reason", "designation"), 50, lambda designation: designation.end_reason),
    (translatable("Revoked by"), 16, lambda designation: str(designation.ended_by)),
]


def write() -> tuple[bytes, str]:
    """The workbook and its file name."""
    today, content = timezone.localdate(), io.BytesIO()
    name = gettext(translatable("Ledger of designations"))
    title = f"{CitySettings.current().name} {name} ({show_date(today)})".strip()
    with new_workbook(content, in_memory=True) as book:
        _add_sheet(book, title, State.DESIGNATED, _IN_FORCE, _totals())
        _add_sheet(book, title, State.REVOKED, _REVOKED)
    return content.getvalue(), dated_name(name, "xlsx")


def _totals() -> str:
    places = places_of(Building.objects.filter(has_designation(Q(state=State.DESIGNATED))))
    return f"{places}    {gettext(CAPACITY_NOTE)}"


def _add_sheet(book: Any, title: str, state: State, columns: list[Column], lead: str = "") -> None:
    plain = {"border": 1, "valign": "top", "text_wrap": True}
    text, day = book.add_format(plain), book.add_format(plain | {"num_format": "yyyy/mm/dd"})
    heading = book.add_format(plain | HEADING_LOOK)
    sheet = book.add_worksheet(gettext(STATE_NAMES[state]))
    sheet.write_string(0, 0, title, book.add_format({"bold": True, "font_size": 14}))
    put(sheet, 1, 0, lead)
    for place, (label, width, _value_of) in enumerate(columns):
        sheet.set_column(place, place, width)
        sheet.write_string(HEADING_ROW, place, gettext(label), heading)
    alike = Designation.objects.filter(building=OuterRef("building"), state=state).order_by("pk")
    rows = lists.designations().filter(state=state).annotate(counted_under=Subquery(alike.values("pk")[:1]))
    rows = rows.order_by("building__ward", "building__name", "pk")
    number = HEADING_ROW
    for number, designation in enumerate(rows.iterator(500), HEADING_ROW + 1):
        for place, (_label, _width, value_of) in enumerate(columns):
            value = value_of(designation)
            put(sheet, number, place, value, day if isinstance(value, date) else text)
    sheet.autofilter(HEADING_ROW, 0, number, len(columns) - 1)
    sheet.freeze_panes(HEADING_ROW + 1, 3)
    sheet.repeat_rows(HEADING_ROW)
    sheet.set_landscape()
    sheet.set_paper(A3)
    sheet.fit_to_pages(1, 0)
