"""Whether the database, the broker, the workers and the disk are in order."""

import shutil
from collections import Counter
from dataclasses import dataclass

from django.conf import settings
from django.db import Error as DatabaseError
from django.db import connection

from core.i18n import Message
from core.jobs import broker

MIN_FREE_BYTES = 200 * 1024**2
UNREACHABLE = Message("It does not answer.")
ANSWERS = Message("It answers.")


@dataclass(frozen=True)
class Check:
    name: str
    ok: bool | None  # None: there is no telling
    detail: Message


def check_all() -> list[Check]:
    return [check_database(), *_check_broker_and_workers(), _check_storage()]


def check_database() -> Check:
    try:
        with connection.cursor() as cursor:
            cursor.execute("SELECT 1")
    except DatabaseError:
        return Check("database", False, UNREACHABLE)
    return Check("database", True, ANSWERS)


def _check_broker_and_workers() -> list[Check]:
    names = {broker.QUICK: "quick_worker", broker.BULK: "bulk_worker", broker.SCHEDULER: "scheduler"}
    try:
        present = broker.present_roles()
    except broker.BROKER_ERRORS:
        unknown = Message("There is no telling while the broker is down.")
        return [Check("broker", False, UNREACHABLE), *(Check(name, None, unknown) for name in names.values())]
    return [
        Check("broker", True, ANSWERS),
        *(_check_role(name, role, present) for role, name in names.items()),
    ]


def _check_role(name: str, role: str, present: Counter[str]) -> Check:
    if present[role]:
        return Check(name, True, Message("Running: %(count)s", count=present[role]))
    return Check(name, False, Message("None is running."))


def _check_storage() -> Check:
    try:
        free_bytes = shutil.disk_usage(settings.DATA_DIR).free
    except OSError:
        return Check("storage", False, Message("The data directory cannot be read."))
    detail = Message("%(size)s GB free", size=f"{free_bytes / 1024**3:,.1f}")
    return Check("storage", free_bytes >= MIN_FREE_BYTES, detail)
