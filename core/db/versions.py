"""Two editors never overwrite each other: each says which version they saw."""

from core.errors import StaleError
from core.i18n import Message

CHANGED_MEANWHILE = Message("Someone else has changed this since you opened it. Open it again to see how.")


def check_version(current: int, seen: int | None) -> None:
    """Call with the row locked. None means that the caller sets no condition."""
    if seen is not None and seen != current:
        raise StaleError(CHANGED_MEANWHILE)
