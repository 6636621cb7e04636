"""What the modules in each app's `tasks` package declare."""

from __future__ import annotations

from collections.abc import Callable
from typing import TYPE_CHECKING, Any, TypeVar

from core.i18n import gettext

if TYPE_CHECKING:
    from core.jobs.running import RunningJob

Handler = Callable[["RunningJob"], dict[str, Any]]
Chore = TypeVar("Chore", bound=Callable[[], object])

HANDLERS: dict[str, Handler] = {}
TITLES: dict[str, str] = {}
PERIOD_SECONDS: dict[Callable[[], object], float] = {}


def handler(kind: str, title: str = "") -> Callable[[Handler], Handler]:
    """Declare the function that runs jobs of a kind, in one transaction. `title` is a `translatable` text.

    Its result is stored as JSON. Pages show the keys "summary" (a Message), "warnings" (Problems) and "url".
    """

    def register(function: Handler) -> Handler:
        HANDLERS[kind], TITLES[kind] = function, title
        return function

    return register


def periodic(seconds: float) -> Callable[[Chore], Chore]:
    """Have the scheduler call a function at its start and then at this interval. It must bear repeating."""

    def register(function: Chore) -> Chore:
        PERIOD_SECONDS[function] = seconds
        return function

    return register


def title_of(kind: str) -> str:
    return gettext(TITLES.get(kind, "")) or kind
