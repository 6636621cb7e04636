"""What base.html shows around every page."""

from dataclasses import dataclass
from functools import cache
from typing import Any

from django import template
from django.template.loader import render_to_string
from django.urls import reverse
from django.utils.safestring import SafeString

from core.access import Capability, capabilities_of
from core.i18n import active_language, gettext
from core.models import CitySettings
from core.services.notifications import unread_count
from frontend.layout.extensions import NavGroup, offered_to

register = template.Library()


@dataclass(frozen=True)
class Link:
    label: str
    url: str
    group: NavGroup


@cache
def _links(capabilities: frozenset[Capability], language: str) -> list[Link]:
    items = offered_to("nav_items", capabilities)
    return [Link(gettext(str(item.label)), reverse(item.url_name), item.group) for item in items]


@cache
def _menu(capabilities: frozenset[Capability], language: str, current_url: str) -> SafeString:
    links = [link for link in _links(capabilities, language) if link.group is not NavGroup.ACCOUNT]
    groups = [(gettext(group.value), [link for link in links if link.group is group]) for group in NavGroup]
    context = {"menu": [group for group in groups if group[1]], "current_url": current_url}
    return render_to_string("components/navigation.html", context)


def _current_url(links: list[Link], path: str) -> str:
    """That of the closest entry above this page; "/" is above them all, so it must match whole."""
    above = [link.url for link in links if path.startswith(link.url) and (link.url != "/" or path == "/")]
    return max(above, key=len, default="")


@register.simple_tag(takes_context=True)
def site_frame(context: template.Context) -> dict[str, Any]:
    """Empty without a request, so that the page for a server error needs no database."""
    request = getattr(context, "request", None)
    if request is None or not hasattr(request, "user"):
        return {}
    city = CitySettings.current()
    frame = {"city_name": city.name, "is_demo": city.is_demo}
    if not request.user.is_authenticated:
        return frame
    capabilities, language = capabilities_of(request.user), active_language()
    links = _links(capabilities, language)
    return frame | {
        "user": request.user,
        "unread": unread_count(request.user),
        "account_links": [link for link in links if link.group is NavGroup.ACCOUNT],
        "menu": _menu(capabilities, language, _current_url(links, request.path)),
    }
