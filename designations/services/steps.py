"""What every step of the workflow does: lock, check who and when, save and log."""

from collections.abc import Sequence
from datetime import date

from django.utils import timezone

from buildings.models import Building
from core.db.versions import check_version
from core.errors import ConflictError, ForbiddenError, InputError, Problem
from core.history import record
from core.i18n import Message, translatable
from core.models import User
from designations.models import Designation, State
from designations.models.designation import BASIS_NAMES, STATE_NAMES

MAX_AT_ONCE = 500
EARLIEST_DAY = date(1900, 1, 1)
EVENT_TEXTS = {
    "proposed": translatable("Designation was proposed: %(basis)s"),
    "withdrawn": translatable("The proposal was withdrawn: %(basis)s"),
    "returned": translatable("The proposal was returned: %(basis)s"),
    "approved": translatable("Designation was approved: %(basis)s"),
    "revoked": translatable("Designation was revoked: %(basis)s"),
    "adopted": translatable("Recorded as already designated, and unconfirmed: %(basis)s"),
    "review_opened": translatable("Put on the review list because the result changed: %(basis)s"),
    "review_closed": translatable("Reviewed, and the designation is kept: %(basis)s"),
}


def lock_building(building_id: int) -> Building:
    """Every step locks the building first, so steps on one building take turns and cannot deadlock."""
    building = Building.objects.select_for_update(no_key=True).filter(pk=building_id).first()
    if building is None:
        raise InputError(Problem(Message("There is no such building."), field="building"))
    return building


def building_id_of(designation_id: int) -> int:
    building_id = Designation.objects.filter(pk=designation_id).values_list("building_id", flat=True).first()
    if building_id is None:
        raise InputError(Message("There is no such designation."))
    return building_id


def locked(designation_id: int, version: int | None, expected: State) -> Designation:
    building = lock_building(building_id_of(designation_id))
    designation = Designation.objects.select_for_update(no_key=True).get(pk=designation_id)
    designation.building = building
    if designation.state != expected:
        state = Message(STATE_NAMES[designation.state])
        raise ConflictError(Message("This cannot be done, because its state is now: %(state)s", state=state))
    check_version(designation.version, version)
    return designation


def refuse_own(user: User, designation: Designation) -> None:
    """An official who has since become an approver still may not decide their own proposal."""
    if not designation.is_pre_existing and designation.created_by_id == user.pk:
        raise ForbiddenError(Message("You proposed this yourself, so another approver must decide it."))


def refuse_archiving(building_id: int) -> None:
    """Archiving would take a refuge off the register with no approver and no public notice."""
    if Designation.objects.filter(
        building=building_id, state__in=[State.PROPOSED, State.DESIGNATED]
    ).exists():
        raise ConflictError(
            Message("Before archiving it, have its designation revoked or the proposal withdrawn.")
        )


def required_text(text: str, field: str) -> str:
    if not text.strip():
        raise InputError(Problem(Message("This must not be left blank."), field=field))
    return text.strip()


def refuse_future(day: date | None, field: str) -> None:
    if day is not None and not EARLIEST_DAY <= day <= timezone.localdate():
        raise InputError(Problem(Message("Enter today's date or an earlier one."), field=field))


def refuse_too_many(items: Sequence[object]) -> None:
    if not 1 <= len(items) <= MAX_AT_ONCE:
        raise InputError(Message("Choose from 1 to %(limit)s buildings at a time.", limit=MAX_AT_ONCE))


def log(verb: str, designation: Designation) -> None:
    record(
        f"designation.{verb}",
        Message(EVENT_TEXTS[verb], basis=Message(BASIS_NAMES[designation.basis])),
        designation.building_id,
        designation_id=designation.pk,
        assessment_id=designation.watched_id or designation.assessment_id,
    )


def save_step(verb: str, designation: Designation) -> Designation:
    designation.save()
    designation.refresh_from_db(fields=["version", "changed_at", "created_at"])  # the database sets these
    log(verb, designation)
    return designation
