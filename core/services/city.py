"""The city's settings."""

from collections.abc import Mapping
from typing import Any

from django.core.exceptions import ValidationError
from django.db import connection

from core.access import Capability, require
from core.errors import InputError, Problem, StaleError
from core.history import acting
from core.i18n import Message
from core.models import CitySettings, User
from core.staleness import inputs_changed

JUDGEMENT_SETTINGS = frozenset(
    {
        "extent",
        "depth_rule",
        "shielded",
        "zone_factor",
        "search_radius_m",
        "refuge_margin_m",
        "velocity_allowed",
    }
)


def update_settings(user: User, version: int, values: Mapping[str, Any], reason: str = "") -> CitySettings:
    require(user, Capability.ADMINISTER)
    with acting(user, reason):
        with connection.cursor() as cursor:  # the first save has no row to lock
            cursor.execute("LOCK TABLE core_citysettings IN EXCLUSIVE MODE")
        city = CitySettings.current()
        if city.version != version:
            raise StaleError(Message("Someone else changed the settings while you were editing them."))
        changed = {name for name, value in values.items() if getattr(city, name) != value}
        if not changed and city.version:
            return city
        for name in changed:
            setattr(city, name, values[name])
        _validate(city)
        city.version += 1
        city.save()
        if changed & JUDGEMENT_SETTINGS:
            inputs_changed(user)
    return city


def _validate(city: CitySettings) -> None:
    try:
        city.clean_fields()
    except ValidationError as error:
        problems = [
            Problem(Message(text), field=name) for name, texts in error.message_dict.items() for text in texts
        ]
        raise InputError(*problems) from error
