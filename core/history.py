"""Who did what, when and why.

The author travels in a setting of the database transaction, not of the thread: triggers can read it, and it
cannot leak to the next request on the same connection.
"""

from __future__ import annotations

from collections.abc import Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from dataclasses import dataclass
from typing import Any

from django.db import connection, transaction

from core.i18n import Message
from core.models import Event, User


@dataclass(frozen=True)
class Author:
    actor_id: int | None = None
    reason: str = ""
    job_id: int | None = None


_author: ContextVar[Author | None] = ContextVar("author", default=None)


def current_author() -> Author:
    return _author.get() or Author()


@contextmanager
def acting(user: User | None, reason: str = "", job: Any = None) -> Iterator[None]:
    """A transaction whose changes are logged under this user. None is the system itself."""
    outer = current_author()
    author = Author(
        actor_id=user.pk if user else None,
        reason=reason.replace("\x00", "") or outer.reason,
        job_id=getattr(job, "id", job) or outer.job_id,
    )
    token = _author.set(author)
    nested = connection.in_atomic_block
    try:
        with transaction.atomic():
            _tell_database(author)
            yield
            if nested and not connection.needs_rollback:
                _tell_database(outer)
    finally:
        _author.reset(token)


def _tell_database(author: Author) -> None:
    with connection.cursor() as cursor:
        cursor.execute(
            "SELECT set_config('takadai.actor_id', %s, true), set_config('takadai.reason', %s, true),"
            " set_config('takadai.job_id', %s, true)",
            [str(author.actor_id or ""), author.reason, str(author.job_id or "")],
        )


def record(kind: str, message: Message, building_id: int | None = None, **details: Any) -> Event:
    """Add an event under the present author. Viewers read the history: keep secrets out of it."""
    return Event.objects.create(
        **vars(current_author()),
        kind=kind,
        message=message.to_json(),
        building_id=building_id,
        details=details or None,
    )
