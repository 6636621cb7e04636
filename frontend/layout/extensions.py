"""What a module of frontend.views may add to the shared pages, in lists that are discovered.

`nav_items` go in the menu, `building_panels` on a building's page, `inbox_sections` on the home page, and
`bulk_actions` and `register_links` on the register. Each is shown only to users who hold its capability,
lowest order first.
"""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from enum import Enum
from functools import cache
from typing import Any

from django.http import HttpRequest
from django.urls import reverse
from django.utils.functional import Promise

from core.access import Capability, capabilities_of
from core.discovery import collect
from core.i18n import translatable

Label = str | Promise  # from `translatable` or `gettext_lazy`
Needs = Capability | tuple[Capability, ...] | None  # any one of several; None is every user

INBOX_ROWS = 5  # of each section


class NavGroup(Enum):
    TOP = ""
    BUILDINGS = translatable("Buildings", "menu group")
    WORKFLOW = translatable("Review and designation", "menu group")
    DATA = translatable("Data", "menu group")
    ADMIN = translatable("Administration", "menu group")
    ACCOUNT = "account"  # under the user's name, not in the side menu


@dataclass(frozen=True)
class NavItem:
    label: Label
    url_name: str
    capability: Needs
    group: NavGroup = NavGroup.TOP
    order: int = 50


@dataclass(frozen=True)
class BuildingPanel:
    """A part of a building's page. `context(request, building)` returns None to leave it out.

    The page draws the heading. Orders under 50 come before the site values and the calculation.
    """

    slug: str  # the anchor
    title: Label
    template: str
    context: Callable[[HttpRequest, Any], Mapping[str, Any] | None]
    capability: Needs
    order: int = 50


@dataclass(frozen=True)
class InboxItem:
    text: str
    url: str
    detail: str = ""


@dataclass(frozen=True)
class Waiting:
    count: int
    items: Sequence[InboxItem]  # the first few
    url: str = ""  # the whole list


@dataclass(frozen=True)
class InboxSection:
    """Work that waits for this user. It is left out while the count is 0."""

    title: Label
    waiting: Callable[[HttpRequest], Waiting]
    capability: Needs
    order: int = 50


@dataclass(frozen=True)
class BulkAction:
    """A button for the ticked rows of the register. It opens the URL with `?building=1&building=2`."""

    label: Label
    url_name: str
    capability: Needs
    order: int = 50


@dataclass(frozen=True)
class RegisterLink:
    """An entry in the register's export menu. Its URL gets the list's filters as its query."""

    label: Label
    url_name: str
    capability: Needs
    order: int = 50
    url_args: tuple[str, ...] = ()

    @property
    def url(self) -> str:
        return reverse(self.url_name, args=self.url_args)


@cache
def _declared(attribute: str) -> list[Any]:
    return sorted(collect("frontend.views", attribute), key=lambda extension: extension.order)


def _allows(capabilities: frozenset[Capability], needs: Needs) -> bool:
    return needs is None or not capabilities.isdisjoint(needs if isinstance(needs, tuple) else (needs,))


def offered_to(attribute: str, capabilities: frozenset[Capability]) -> list[Any]:
    return [extension for extension in _declared(attribute) if _allows(capabilities, extension.capability)]


def offered(attribute: str, user: Any) -> list[Any]:
    """The extensions of one kind that this user may see, in order."""
    return offered_to(attribute, capabilities_of(user))
