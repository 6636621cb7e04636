"""Each role's first page: what waits for them, and on a new installation what to do first."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any

from django.db.models import Count, Q
from django.http import HttpRequest, HttpResponse
from django.shortcuts import render

from assessments.engine.status import Status
from assessments.services.present import present
from buildings.models import Building
from core.access import Capability, can, requires, user_of
from core.i18n import gettext as _
from core.i18n import translatable
from core.models import CitySettings, Notification, User
from core.services.notifications import mark_read
from frontend.layout.extensions import NavItem, offered
from frontend.requests.parameters import page_of
from hazard.models import Scenario
from register.queries.cache import cached_figure


@dataclass(frozen=True)
class GuideStep:
    title: str
    advice: str
    done: bool
    url_name: str
    allowed: bool


def _tallies() -> list[Mapping[str, Any]]:
    """The buildings by overall result, None being the stale ones, in one pass over the register."""
    by_result = Building.objects.active().values(overall=present("overall"))
    return list(
        by_result.annotate(
            count=Count("pk"),
            judged=Count("standing"),
            lacking_depth=Count("pk", filter=Q(standing__depth_m=None)),
        )
    )


def _guide(user: User, tallies: list[Mapping[str, Any]]) -> list[GuideStep]:
    """Empty once everything is done."""
    may_import = can(user, Capability.IMPORT)
    is_judged = any(tally["judged"] for tally in tallies)
    needs_no_map = is_judged and not any(tally["lacking_depth"] for tally in tallies)  # the list has depths
    steps = [
        GuideStep(
            _("Enter the city's settings"),
            _("The city's name, and the rules that it judges by. An administrator does this."),
            CitySettings.current().version > 0,
            "city-settings",
            can(user, Capability.ADMINISTER),
        ),
        GuideStep(
            _("Load a hazard map"),
            _("The prefecture's tsunami inundation data, as CSV, Shapefile, GeoJSON or GeoTIFF."),
            needs_no_map or Scenario.objects.filter(is_active=True).exists(),
            "scenario-import",
            may_import,
        ),
        GuideStep(
            _("Load your list of buildings"),
            _("The Excel or CSV file that you already keep will do. Gaps can be filled later."),
            bool(tallies),
            "building-import",
            may_import,
        ),
        GuideStep(
            _("Look at the results"),
            _("Every building is judged automatically, and its page says why."),
            is_judged,
            "building-list",
            bool(tallies),
        ),
    ]
    return [] if all(step.done for step in steps) else steps


@requires(Capability.SIGNED_IN)
def home(request: HttpRequest) -> HttpResponse:
    user = user_of(request)
    sections = [(section.title, section.waiting(request)) for section in offered("inbox_sections", user)]
    context: dict[str, object] = {"inbox": [(title, waiting) for title, waiting in sections if waiting.count]}
    if can(user, Capability.READ):
        tallies = cached_figure("tallies", _tallies)
        counts = {tally["overall"]: tally["count"] for tally in tallies}
        guide = _guide(user, tallies) if can(user, Capability.IMPORT) or not tallies else []
        context |= {
            "guide": guide,
            "next_step": next((step for step in guide if not step.done and step.allowed), None),
            "total": sum(counts.values()),
            "statuses": [(status.value, counts[status]) for status in Status if status in counts],
            "stale_count": counts.get(None, 0),
        }
    return render(request, "home/home.html", context)


@requires(Capability.SIGNED_IN)
def notifications(request: HttpRequest) -> HttpResponse:
    """Seeing a notification reads it. This once, it is still marked as new."""
    user = user_of(request)
    page = page_of(request, Notification.objects.filter(user=user))
    mark_read(user, [notification.pk for notification in page])
    return render(request, "home/notifications.html", {"page": page})


nav_items = [NavItem(translatable("Home"), "home", None, order=10)]
