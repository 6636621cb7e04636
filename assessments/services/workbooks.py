"""The consultant's workbook: download it prefilled, and upload it as drafts."""

import tempfile
from collections.abc import Callable, Collection, Mapping, Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import Any, TypeVar

from django.core.files.uploadedfile import UploadedFile

from assessments.models import Submission, SubmissionState
from assessments.services import submissions
from assessments.services.assignments import visible_assignments
from assessments.services.submissions import MOST_BUILDINGS, NOT_ASSIGNED, Entry
from assessments.submitted.at_site import RegisteredSite
from assessments.submitted.carried_grounds import grounds_in, written_for
from assessments.workbook import marks
from assessments.workbook.assembly import Assembly
from assessments.workbook.grids import MOST_BYTES
from assessments.workbook.reader import FilledBuilding, Reading, read_workbook
from assessments.workbook.writer import Prefilled, write_workbook
from core import files
from core.access import Capability, require
from core.errors import InputError, Problem
from core.i18n import Message, translatable
from core.i18n import gettext as _
from core.models import User
from core.uploads import limits

_WITH_THE_CITY = (SubmissionState.SUBMITTED, SubmissionState.ACCEPTED)
_NAMES_SHOWN = 10
Read = TypeVar("Read")


@dataclass(frozen=True)
class Upload:
    drafts: list[Submission]
    notices: list[Message]  # what was left unread, as the consultant chose


def prefilled(user: User, building_ids: Collection[int] = ()) -> list[Prefilled]:
    """These buildings, or all of the firm's, each with the firm's last version."""
    require(user, Capability.SUBMIT)
    found: Any = visible_assignments(user).order_by("building_id")
    assignments = list((found.filter(pk__in=building_ids) if building_ids else found)[: MOST_BUILDINGS + 1])
    if len(assignments) > MOST_BUILDINGS:
        text = Message("A workbook holds at most %(limit)s buildings. Choose fewer.", limit=MOST_BUILDINGS)
        raise InputError(text)
    if not assignments or len(assignments) < len(set(building_ids)):
        raise InputError(NOT_ASSIGNED if building_ids else Message("No building is assigned yet"))
    sites = submissions.sites_of([each.pk for each in assignments])
    latest = Submission.objects.filter(pk__in=[each.latest_id for each in assignments if each.latest_id])
    versions = {each.building_id: each for each in latest}
    return [
        Prefilled(
            id=each.pk,
            name=str(each.building),
            register=sites[each.pk].register,
            city_values=sites[each.pk].values | {"depth_m": sites[each.pk].depth_m},
            document=_to_start_from(versions.get(each.pk), sites[each.pk]),
            held_back=len(assignments) > 1 and each.latest_state in _WITH_THE_CITY,
        )
        for each in assignments
    ]


def _to_start_from(latest: Submission | None, site: RegisteredSite) -> dict[str, Any]:
    """Grounds that are carried over keep their tsunami, until the engineer enters today's."""
    document = latest.document if latest else {"method": "secondary"}
    then = written_for(latest.typed_preview) if latest and grounds_in(document) else site.tsunami
    return {**document, "written_for": then}


def download(user: User, building_ids: Collection[int] = ()) -> tuple[str, bytes]:
    """The workbook's file name and content."""
    buildings = prefilled(user, building_ids)
    subject = buildings[0].name if len(buildings) == 1 else str(user.firm)
    name = files.dated_name(f"{_('structural-data')}_{subject}", "xlsx")
    return name, write_workbook(buildings)


def check(user: User, workbook: UploadedFile, has_attachment: bool) -> Reading:
    """Raises InputError with every problem of the sheets and their documents, in the workbook's order."""
    require(user, Capability.SUBMIT)
    reading = read_upload(workbook, read_workbook)
    problems = [*reading.problems, *_misnamed(user, reading.buildings)]
    if entries := _entries(reading):
        problems += submissions.problems_of(user, entries, has_attachment)
    if not problems and not entries:
        text = Message(
            "There is nothing to save. Every building is untouched, or its method is “%(skip)s”.",
            skip=Message(marks.NOT_THIS_TIME),
        )
        problems.append(Problem(text, file=workbook.name or ""))
    if problems:
        raise InputError(*_in_order(problems, reading.sheets))
    return reading


def upload(
    user: User,
    workbook: UploadedFile,
    attachments: Sequence[files.Source] = (),
    keep_attachments: bool = False,
) -> Upload:
    """Save a draft of each building that was filled in, or of none."""
    reading = check(user, workbook, bool(attachments) or keep_attachments)
    drafts = submissions.save_drafts(user, _entries(reading), attachments, workbook, keep_attachments)
    notices = [text for each in reading.buildings for text in notices_of(each.label, each.assembly)]
    notices += lapse_notices(drafts)
    if skipped := reading.skipped:
        names = ", ".join(skipped[:_NAMES_SHOWN]) + ("…" if len(skipped) > _NAMES_SHOWN else "")
        text = Message(
            "Not read, being untouched or “%(skip)s”: %(names)s",
            skip=Message(marks.NOT_THIS_TIME),
            names=names,
        )
        notices.append(text)
    return Upload(drafts, notices)


def lapse_notices(drafts: Sequence[Submission]) -> list[Message]:
    text = translatable(
        "%(building)s: the statements and reasons were written for a milder tsunami than the site now has. "
        "Make them again, or it cannot pass."
    )
    return [Message(text, building=str(each.building)) for each in drafts if "lapsed" in each.typed_preview]


def notices_of(name: str, assembly: Assembly) -> list[Message]:
    text = Message("%(building)s: values that only the other method uses were not saved.", building=name)
    return [text] if assembly.leaves_values_out else []


def read_upload(workbook: UploadedFile, read: Callable[[Path, str], Read]) -> Read:
    name = files.safe_name(workbook.name or "")
    limits.check_size(workbook.size or 0, MOST_BYTES, name)
    if hasattr(workbook, "write_error"):
        raise InputError(Problem(files.DISK_FULL, file=name, code="disk_full"))
    with tempfile.NamedTemporaryFile() as copy:
        copy.writelines(workbook.chunks())
        copy.flush()
        return read(Path(copy.name), name)


def _entries(reading: Reading) -> list[Entry]:
    return [
        Entry(b.id, b.assembly.document, b.assembly.locate, b.is_dated)
        for b in reading.buildings
        if b.assembly.document
    ]


def _misnamed(user: User, buildings: Sequence[FilledBuilding]) -> list[Problem]:
    """A number alone could be another building's, in a workbook from another city or after a slip."""
    assignments = visible_assignments(user).filter(pk__in=[each.id for each in buildings])
    names: Mapping[int, str] = {each.pk: str(each.building) for each in assignments}
    problems = []
    for each in buildings:
        if each.id in names and not each.is_named(names[each.id]):
            text = Message(
                "The city's register has this number as “%(label)s”. If that is the same building, replace "
                "the name on every sheet.",
                label=marks.label_of_building(names[each.id], each.id),
            )
            problems.append(each.assembly.locate(Problem(text, field="building")))
    return problems


def _in_order(problems: list[Problem], sheets: list[str]) -> list[Problem]:
    def position(found: Problem) -> tuple[int, int, int, str]:
        letters = found.cell.rstrip("0123456789")
        sheet = sheets.index(found.sheet) if found.sheet in sheets else -1
        return sheet, int(found.cell[len(letters) :] or 0), len(letters), letters

    return sorted(dict.fromkeys(problems), key=position)
