"""Designations that predate any check. They are in force at once, and unconfirmed until one is approved."""

from collections.abc import Sequence
from datetime import date

from django.db.models import Q

from buildings.models import Building
from core.access import Capability, require
from core.errors import InputError, Problem
from core.history import acting
from core.i18n import Message
from core.models import User
from designations.models import Basis, Designation, State
from designations.services import review, steps
from designations.states import has_designation


def record_existing(
    user: User, building_ids: Sequence[int], basis: str, designated_on: date | None = None
) -> list[Designation]:
    require(user, Capability.PROPOSE)
    steps.refuse_too_many(building_ids)
    if basis not in list(Basis):
        raise InputError(Problem(Message("Choose the basis of the designation."), field="basis"))
    steps.refuse_future(designated_on, "designated_on")
    return adopt(user, building_ids, basis, designated_on)


def adopt(
    user: User | None,
    building_ids: Sequence[int],
    basis: str = Basis.UNRECORDED,
    designated_on: date | None = None,
) -> list[Designation]:
    """Skips a building that is or was designated: importing an old list again undoes no revocation."""
    with acting(user):
        listed = Building.objects.active().filter(pk__in=building_ids).order_by("pk")
        list(listed.select_for_update(no_key=True).values_list("pk"))
        new = listed.exclude(has_designation(Q(state__in=[State.DESIGNATED, State.REVOKED])))
        common = {
            "basis": basis,
            "state": State.DESIGNATED,
            "designated_on": designated_on,
            "created_by": user,
        }
        adopted = Designation.objects.bulk_create(
            (Designation(building_id=pk, **common) for pk in new.values_list("pk", flat=True)),
            batch_size=1000,
        )
        for designation in adopted:
            steps.log("adopted", designation)
        review.watch_results(user, [designation.building_id for designation in adopted])
    return adopted
