"""The feed of changes for other systems.

Ids and times are given out before a transaction commits, so a reader who follows either can pass over a slow
writer. A position is given only to an entry that has committed, by one reader at a time.
"""

from django.db import connection, transaction

from assessments.screening import RULE_VERSION
from core.errors import ConflictError
from core.i18n import Message
from designations.models import Designation, FeedEntry, State

_NUMBERING_LOCK = 0x7A4AFEED
_NUMBER = """
UPDATE designations_feedentry AS entry SET position = numbered.position
FROM (
    SELECT id, row_number() OVER (ORDER BY id)
        + (SELECT coalesce(max(position), 0) FROM designations_feedentry) AS position
    FROM designations_feedentry WHERE position IS NULL
) AS numbered
WHERE entry.id = numbered.id
"""


def announce_older_rules() -> None:
    """Triggers tell of every other way in which a result goes stale."""
    outdated = Designation.objects.filter(state=State.DESIGNATED, building__standing__isnull=False).exclude(
        building__standing__rule_version=RULE_VERSION
    )
    ids = outdated.values_list("building_id", flat=True).distinct()
    FeedEntry.objects.bulk_create(FeedEntry(building_id=pk, change="changed") for pk in ids)


def changes_after(position: int, limit: int) -> list[FeedEntry]:
    with transaction.atomic(), connection.cursor() as cursor:
        cursor.execute("SELECT pg_advisory_xact_lock(%s)", [_NUMBERING_LOCK])
        cursor.execute(_NUMBER)
    if position and not FeedEntry.objects.filter(position=position).exists():  # as after a restore
        raise ConflictError(Message("The feed has not reached this cursor. Read it again from 0."))
    return list(FeedEntry.objects.filter(position__gt=position).order_by("position")[:limit])
