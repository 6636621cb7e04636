"""Each role's first page: what waits for them, and on a new installation what to do first."""

from dataclasses import dataclass

from django.core.paginator import Paginator
from django.db.models import Count
from django.http import HttpRequest, HttpResponse
from django.shortcuts import render
from django.urls import path

from assessments.engine.status import Status
from buildings.models import Building
from core.access import Capability, can, requires, user_of
from core.i18n import gettext as _
from core.i18n import noted
from core.models import CitySettings, Notification, User
from core.services.notifications import mark_read
from frontend.extensions import NavItem, offered
from frontend.views.register import stale_count
from hazard.models import Scenario

NOTIFICATIONS_A_PAGE = 50


@dataclass(frozen=True)
class GuideStep:
    title: str
    advice: str
    done: bool
    url_name: str
    allowed: bool


def _guide(user: User, counts: dict[str | None, int]) -> list[GuideStep]:
    """Empty once everything is done."""
    may_import = can(user, Capability.IMPORT)
    # A list that gives every depth itself needs no map.
    lacking_depth = Building.objects.active().filter(standing__depth_m=None)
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
            Scenario.objects.filter(is_active=True).exists() or (any(counts) and not lacking_depth.exists()),
            "scenario-import",
            may_import,
        ),
        GuideStep(
            _("Load your list of buildings"),
            _("The Excel or CSV file that you already keep will do. Gaps can be filled later."),
            bool(counts),
            "building-import",
            may_import,
        ),
        GuideStep(
            _("Look at the results"),
            _("Every building is judged automatically, and its page says why."),
            any(counts),
            "building-list",
            bool(counts),
        ),
    ]
    return [] if all(step.done for step in steps) else steps


@requires(Capability.SIGNED_IN)
def home(request: HttpRequest) -> HttpResponse:
    user = user_of(request)
    sections = [(section.title, section.waiting(request)) for section in offered("inbox_sections", user)]
    context: dict[str, object] = {"inbox": [(title, waiting) for title, waiting in sections if waiting.count]}
    if can(user, Capability.READ):
        buildings = Building.objects.active()
        counts = dict(buildings.values_list("standing__overall").annotate(Count("pk")))
        guide = _guide(user, counts) if can(user, Capability.IMPORT) or not counts else []
        context |= {
            "guide": guide,
            "next_step": next((step for step in guide if not step.done and step.allowed), None),
            "total": sum(counts.values()),
            "statuses": [(status.value, counts[status]) for status in Status if status in counts],
            "stale_count": stale_count(),
        }
    return render(request, "home/home.html", context)


@requires(Capability.SIGNED_IN)
def notifications(request: HttpRequest) -> HttpResponse:
    """Seeing a notification reads it. This once, it is still marked as new."""
    user = user_of(request)
    page = Paginator(Notification.objects.filter(user=user), NOTIFICATIONS_A_PAGE).get_page(
        request.GET.get("page")
    )
    mark_read(user, [notification.pk for notification in page])
    return render(request, "home/notifications.html", {"page": page})


urlpatterns = [
    path("", home, name="home"),
    path("notifications/", notifications, name="notification-list"),
]
nav_items = [NavItem(noted("Home"), "home", None, order=10)]
