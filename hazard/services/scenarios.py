"""Putting maps and shore lines into use and out of it. Each change is audited, and judges the city again."""

from typing import TypeVar

from django.shortcuts import get_object_or_404

from core.access import Capability, require
from core.basis import inputs_changed
from core.errors import ConflictError
from core.history import acting, record
from core.i18n import Message
from core.models import User
from hazard.models import Scenario, ShoreLayer
from hazard.models.imported import Imported

Kind = TypeVar("Kind", Scenario, ShoreLayer)
VERBS = ("activate", "deactivate", "archive")


def activate(user: User | None, scenario_id: int, reason: str = "") -> Scenario:
    return set_active(user, Scenario, scenario_id, True, reason)


def deactivate(user: User | None, scenario_id: int, reason: str = "") -> Scenario:
    return set_active(user, Scenario, scenario_id, False, reason)


def change_use(user: User, model: type[Kind], pk: int, verb: str, reason: str = "") -> Kind:
    """`verb` is one of VERBS."""
    if verb == "archive":
        return archive(user, model, pk, reason)
    return set_active(user, model, pk, verb == "activate", reason)


def require_importer(user: User | None) -> None:
    """None is the operator at the server's command line."""
    if user is not None:
        require(user, Capability.IMPORT)


def set_active(user: User | None, model: type[Kind], pk: int, active: bool, reason: str = "") -> Kind:
    require_importer(user)
    with acting(user, reason):
        row = get_object_or_404(model.objects.select_for_update(no_key=True), pk=pk)
        if row.is_active != active:
            row.is_active, row.archived = active, False
            row.save(update_fields=["is_active", "archived"])
            if active:
                record_change(row, "activated", Message("“%(name)s” was put into use.", name=row.name))
            else:
                record_change(row, "deactivated", Message("“%(name)s” was taken out of use.", name=row.name))
            inputs_changed(user)
    return row


def archive(user: User | None, model: type[Kind], pk: int, reason: str = "") -> Kind:
    """Put it away. It stays in the database, because past judgements name it."""
    require_importer(user)
    with acting(user, reason):
        row = get_object_or_404(model.objects.select_for_update(no_key=True), pk=pk)
        if row.is_active:
            raise ConflictError(Message("It is in use. Take it out of use first."))
        if not row.archived:
            row.archived = True
            row.save(update_fields=["archived"])
            record_change(row, "archived", Message("“%(name)s” was archived.", name=row.name))
    return row


def record_change(row: Imported, verb: str, message: Message) -> None:
    key = "scenario_id" if isinstance(row, Scenario) else "shore_layer_id"
    record(f"scenario.{verb}", message, None, **{key: row.pk})
