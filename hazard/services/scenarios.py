"""Putting maps and shore lines into use and out of it. Each change is audited, and judges the city again."""

from typing import TypeVar

from django.shortcuts import get_object_or_404

from core.access import Capability, require
from core.errors import ConflictError, InputError, Problem, StaleError
from core.history import acting, record
from core.i18n import Message
from core.models import User
from core.staleness import inputs_changed
from hazard.layers.confirmations import WORDINGS, Confirmation
from hazard.layers.options import RIVER_WIDTH_RANGE_M
from hazard.models import Scenario, ShoreLayer
from hazard.models.imported import Imported
from hazard.shore import RIVER_WIDTH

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


def confirm(user: User | None, scenario_id: int, confirmation: Confirmation, reason: str = "") -> Scenario:
    """Vouch for what was doubted in a map. Doing so again changes nothing."""
    require_importer(user)
    with acting(user, reason):
        scenario = get_object_or_404(Scenario.objects.select_for_update(no_key=True), pk=scenario_id)
        if confirmation in scenario.unconfirmed:
            scenario.unconfirmed.remove(confirmation)
            _drop_warnings(scenario, confirmation)
            scenario.save(update_fields=["unconfirmed", "warnings"])
            statement = Message(WORDINGS[confirmation].statement)
            message = Message("Confirmed for “%(name)s”: %(what)s.", name=scenario.name, what=statement)
            record_change(scenario, "confirmed", message)
            inputs_changed(user)  # also out of use, since a comparison may rest on it
    return scenario


def set_river_width(
    user: User | None, layer_id: int, width_m: float, reason: str = "", seen_m: float | None = None
) -> ShoreLayer:
    """`seen_m` is the width that the user's page showed."""
    require_importer(user)
    least_m, greatest_m = RIVER_WIDTH_RANGE_M
    if not least_m <= width_m <= greatest_m:
        message = Message("Enter a width from 0 to %(most)s m.", most=round(greatest_m))
        raise InputError(Problem(message, field="river_width_m"))
    with acting(user, reason):
        layer = get_object_or_404(ShoreLayer.objects.select_for_update(no_key=True), pk=layer_id)
        if layer.river_width_m == width_m and not layer.width_is_assumed:
            return layer
        if seen_m not in (None, layer.river_width_m):
            raise StaleError(
                Message(
                    "Someone else has changed the width to %(width)s m. Save again to replace it.",
                    width=f"{layer.river_width_m:g}",
                )
            )
        message = Message(
            "The width of the rivers in “%(name)s” was changed from %(before)s m to %(after)s m.",
            name=layer.name,
            before=f"{layer.river_width_m:g}",
            after=f"{width_m:g}",
        )
        layer.river_width_m, layer.width_is_assumed = width_m, False
        _drop_warnings(layer, RIVER_WIDTH)
        layer.save(update_fields=["river_width_m", "width_is_assumed", "warnings"])
        record_change(layer, "width_stated", message)
        if layer.is_active:
            inputs_changed(user)
    return layer


def _drop_warnings(row: Imported, answered: str) -> None:
    row.warnings = [stored for stored in row.warnings if stored["code"] != answered]


def record_change(row: Imported, verb: str, message: Message) -> None:
    key = "scenario_id" if isinstance(row, Scenario) else "shore_layer_id"
    record(f"scenario.{verb}", message, None, **{key: row.pk})
