"""A consultant's side of a submission: draft, look at the result, submit."""

from collections import defaultdict
from collections.abc import Callable, Collection, Sequence
from dataclasses import dataclass
from typing import Any

from django.db.models import Max, QuerySet
from django.utils import timezone

from assessments.models import Assessment, Assignment, Review, Submission, SubmissionState
from assessments.records.document import Tsunami
from assessments.records.judgement import DocumentAtSite, Judgement
from assessments.services import attachments as attached
from assessments.services.assignments import lock_buildings, visible_assignments
from assessments.services.judging import primary_records
from assessments.services.positions import Position, position_at
from assessments.services.records import fingerprint
from assessments.submitted.at_site import (
    NEEDS_CALCULATION,
    RegisteredSite,
    case_and_problems,
    checked_case,
    consultants_part,
    judge_at_site,
)
from assessments.submitted.carried_grounds import dated, tsunami
from buildings.models import Building
from buildings.services.bulk import read_rows
from core import files
from core.access import Capability, can, require, users_who_can
from core.errors import ConflictError, InputError, Problem
from core.history import acting, record
from core.i18n import Message
from core.models import CitySettings, StoredFile, User
from core.services.notifications import notify
from core.upward import Page

MOST_BUILDINGS = 200
MOST_ATTACHMENTS = attached.MOST_FILES
MOST_ATTACHMENT_BYTES = attached.MOST_BYTES
NOT_ASSIGNED = Message("This building is not assigned to your firm.")
NOT_A_DRAFT = Message("This version is no longer a draft. Open the building to see its latest version.")


@dataclass(frozen=True)
class Entry:
    """One building's document. `locate` turns a problem's dotted path into the place that the user knows."""

    building_id: int
    document: Any
    locate: Callable[[Problem], Problem] = lambda found: found
    is_dated: bool = True  # false if its `written_for` is not its author's word


def visible_submissions(user: User) -> QuerySet[Submission]:
    """The city sees what was sent to it. A firm sees its own, for the buildings that it still holds."""
    require(user, Capability.READ, Capability.SUBMIT)
    submissions = Submission.objects.select_related("building", "firm")
    if can(user, Capability.READ):
        return submissions.filter(submitted_at__isnull=False)
    return submissions.filter(
        firm__consultants=user, building__assignment__firm__consultants=user, building__archived=False
    )


def may_open_files(user: User) -> bool:
    """Drawings and calculations are the owner's, so they are not for every reader."""
    return can(user, Capability.READ_PRIVATE, Capability.SUBMIT)


def sites_of(building_ids: Collection[int]) -> dict[int, RegisteredSite]:
    rows = read_rows(Building.objects.filter(pk__in=building_ids))
    records, allowed = primary_records(rows) if rows else {}, CitySettings.current().velocity_allowed
    accepted = Submission.objects.filter(
        building_id__in=building_ids, state=SubmissionState.ACCEPTED, document__method="secondary"
    )
    detailed = set(accepted.values_list("building_id", flat=True))
    return {
        row["id"]: RegisteredSite(records[row["id"]], row, allowed, row["id"] in detailed, row["geometry"])
        for row in rows
    }


def position_of(submission: Submission) -> Position:
    return position_at(sites_of([submission.building_id])[submission.building_id], submission)


def present_judgement(submission: Submission) -> Judgement:
    """At today's site values, unless the version was returned or replaced and sets nothing."""
    return position_of(submission).judgement


def last_objection(user: User, building_id: int) -> Review | None:
    """The city's comment on the firm's last version, while the firm has sent no other."""
    sent = visible_submissions(user).filter(building_id=building_id, submitted_at__isnull=False).first()
    is_returned = sent is not None and sent.state == SubmissionState.RETURNED
    return sent.reviews.select_related("user", "submission").last() if sent and is_returned else None


def require_still_valid(submissions: Sequence[Submission]) -> None:
    """The map or the register may have changed since the version was saved."""
    sites = sites_of([each.building_id for each in submissions])
    problems = [
        Message("%(building)s: %(problem)s", building=str(each.building), problem=found.message)
        for each in submissions
        for found in case_and_problems(sites[each.building_id], each.document, each.typed_preview)[1]
    ]
    if problems:
        raise ConflictError(*problems)


def problems_of(user: User, entries: Sequence[Entry], has_attachment: bool = False) -> list[Problem]:
    """What `save_drafts` would refuse, for a reader that has problems of its own to show with them."""
    require(user, Capability.SUBMIT)
    return _checked(user, entries, lambda building_id: has_attachment)[1]


def save_drafts(
    user: User,
    entries: Sequence[Entry],
    attachments: Sequence[files.Source] = (),
    source: files.Source | None = None,
    keep_attachments: bool = False,
) -> list[Submission]:
    """Save a new version of each building, or none at all. The files belong to every one of them.

    `source` is the workbook. `keep_attachments` carries over those of the firm's latest version.
    """
    require(user, Capability.SUBMIT)
    kept = {
        entry.building_id: _latest_attachments(user, entry) if keep_attachments else []
        for entry in entries[:MOST_BUILDINGS]
    }
    checked, problems = _checked(user, entries, lambda building_id: bool(attachments or kept[building_id]))
    if problems:
        raise InputError(*problems)
    with acting(user):
        new_files = attached.stored(user, attachments)
        source_file = None if source is None else files.store(user, source, max_bytes=MOST_ATTACHMENT_BYTES)
        lock_buildings(checked)
        if visible_assignments(user).filter(pk__in=checked).count() != len(checked):
            raise InputError(NOT_ASSIGNED)
        drafts = [_new_draft(user, pk, *saved) for pk, saved in checked.items()]
        for draft in drafts:
            if source_file:
                draft.files.create(file=source_file, is_source=True)
            attached.add(draft, new_files, kept[draft.building_id])
        return drafts


def attach(user: User, submission_id: int, attachments: Sequence[files.Source]) -> list[str]:
    """Each file replaces an attachment of its name. Returns the names of those replaced."""
    require(user, Capability.SUBMIT)
    with acting(user):
        [draft] = _locked_drafts(user, [submission_id])
        return attached.add(draft, attached.stored(user, attachments))


def detach(user: User, submission_id: int, file_id: int) -> None:
    require(user, Capability.SUBMIT)
    with acting(user):
        [draft] = _locked_drafts(user, [submission_id])
        if draft.files.filter(pk=file_id, is_source=True).exists():
            raise ConflictError(Message("The workbook that the data came from stays with its version."))
        draft.files.filter(pk=file_id).delete()


def submit(user: User, submission_ids: Collection[int]) -> list[Submission]:
    """Send drafts to the city. Each replaces a version that is still waiting."""
    require(user, Capability.SUBMIT)
    with acting(user):
        drafts = _locked_drafts(user, submission_ids)
        require_still_valid(drafts)
        _require_calculations(drafts)
        for draft in drafts:
            waiting = Submission.objects.filter(building=draft.building, state=SubmissionState.SUBMITTED)
            waiting.update(state=SubmissionState.SUPERSEDED)
            draft.state, draft.submitted_by, draft.submitted_at = (
                SubmissionState.SUBMITTED,
                user,
                timezone.now(),
            )
            draft.save(update_fields=["state", "submitted_by", "submitted_at"])
            message = Message("Version %(number)s of the structural data was submitted.", number=draft.number)
            record(
                "submission.submitted",
                message,
                draft.building_id,
                submission_id=draft.pk,
                sha256=draft.sha256,
            )
        _tell_officials(drafts)
        return drafts


def _tell_officials(sent: Sequence[Submission]) -> None:
    first = sent[0]
    if len(sent) == 1:
        news = Message(
            "%(firm)s submitted structural data for %(building)s.",
            firm=first.firm.name,
            building=str(first.building),
        )
        url = Page.SUBMISSION_DETAIL.url(first.pk)
    else:
        news = Message(
            "%(firm)s submitted structural data for %(count)s buildings.",
            firm=first.firm.name,
            count=len(sent),
        )
        url = Page.SUBMISSION_LIST.url()
    notify(users_who_can(Capability.REVIEW), news, url)


def _checked(
    user: User, entries: Sequence[Entry], has_attachment: Callable[[int], bool]
) -> tuple[dict[int, tuple[dict[str, Any], RegisteredSite]], list[Problem]]:
    if not 0 < len(entries) <= MOST_BUILDINGS:
        return {}, [Problem(Message("Send from 1 to %(limit)s buildings at a time.", limit=MOST_BUILDINGS))]
    assigned = set(visible_assignments(user).values_list("pk", flat=True))
    sites = sites_of(assigned & {entry.building_id for entry in entries})
    problems: list[Problem] = []
    checked, seen, earlier = {}, set(), _earlier_previews(sites)
    former = _former_tsunamis(sites)
    for entry in entries:
        pk = entry.building_id
        try:
            if pk not in sites or pk in seen:
                text = Message("This building is given twice.") if pk in sites else NOT_ASSIGNED
                raise InputError(Problem(text, field="building"))
            document = consultants_part(checked_case(sites[pk], entry.document, has_attachment(pk)))
            checked[pk] = (
                dated(document, entry.document, sites[pk].tsunami, earlier[pk], former[pk], entry.is_dated),
                sites[pk],
            )
        except InputError as refusal:
            problems += map(entry.locate, refusal.problems)
        seen.add(pk)
    return checked, problems


def _new_draft(user: User, building_id: int, document: dict[str, Any], site: RegisteredSite) -> Submission:
    versions = Submission.objects.filter(building_id=building_id)
    versions.filter(state=SubmissionState.DRAFT).update(state=SubmissionState.SUPERSEDED)
    return Submission.objects.create(
        building_id=building_id,
        number=versions.aggregate(last=Max("number", default=0))["last"] + 1,
        firm=Assignment.objects.get(pk=building_id).firm,
        author=user,
        document=document,
        sha256=fingerprint(document),
        preview=judge_at_site(site, document),
    )


def _locked_drafts(user: User, submission_ids: Collection[int]) -> list[Submission]:
    wanted = visible_submissions(user).filter(pk__in=submission_ids)
    lock_buildings(list(wanted.values_list("building_id", flat=True)))
    drafts = list(wanted.filter(state=SubmissionState.DRAFT))
    if not drafts or len(drafts) != len(set(submission_ids)):
        raise ConflictError(NOT_A_DRAFT)
    return drafts


def _latest_attachments(user: User, entry: Entry) -> list[StoredFile]:
    latest = visible_submissions(user).filter(building_id=entry.building_id).first()
    return (
        [each.file for each in latest.files.filter(is_source=False).select_related("file")] if latest else []
    )


def _earlier_previews(building_ids: Collection[int]) -> dict[int, list[DocumentAtSite]]:
    """Newest first, and without their results."""
    versions = Submission.objects.filter(building_id__in=building_ids).order_by("-number")
    previews: dict[int, list[DocumentAtSite]] = defaultdict(list)
    for pk, document, fastest_m_s in versions.values_list(
        "building_id", "preview__document", "preview__fastest_m_s"
    ):
        previews[pk].append({"document": document, "fastest_m_s": fastest_m_s})
    return previews


def _former_tsunamis(building_ids: Collection[int]) -> dict[int, list[Tsunami]]:
    """Newest first."""
    records = Assessment.objects.filter(building_id__in=building_ids).order_by("-pk")
    former = defaultdict(list)
    for pk, site in records.values_list("building_id", "record__site"):
        if site["depth_m"] is not None and site["depth_coefficient"]:
            former[pk].append(tsunami(site, site["velocity_m_s"]))
    return former


def _require_calculations(drafts: Sequence[Submission]) -> None:
    """A draft's attachment may have been removed since it was saved."""
    bare = [
        Message("%(building)s: %(problem)s", building=str(each.building), problem=NEEDS_CALCULATION)
        for each in drafts
        if each.document["pressure"] == "velocity" and not each.files.filter(is_source=False).exists()
    ]
    if bare:
        raise ConflictError(*bare)
