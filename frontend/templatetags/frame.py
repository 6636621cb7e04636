"""What base.html shows around every page."""

from dataclasses import dataclass
from functools import cache
from typing import Any

from django import template
from django.http import HttpRequest
from django.urls import reverse

from core.i18n import gettext
from core.models import CitySettings
from core.services.notifications import unread_count
from frontend.extensions import NavGroup, offered

register = template.Library()


@dataclass
class Link:
    label: str
    url: str
    group: NavGroup
    current: bool = False


_address_of = cache(reverse)


def _links(request: HttpRequest) -> list[Link]:
    links = [
        Link(gettext(str(item.label)), _address_of(item.url_name), item.group)
        for item in offered("nav_items", request.user)
    ]
    # The closest entry above this page is the current one; "/" is above them all, so it must match whole.
    above = [
        link
        for link in links
        if request.path.startswith(link.url) and (link.url != "/" or request.path == "/")
    ]
    if above:
        max(above, key=lambda link: len(link.url)).current = True
    return links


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
    links = _links(request)
    groups = {group: [link for link in links if link.group is group] for group in NavGroup}
    return frame | {
        "user": request.user,
        "unread": unread_count(request.user),
        "account_links": groups.pop(NavGroup.ACCOUNT),
        "menu": [(gettext(group.value), members) for group, members in groups.items() if members],
    }
