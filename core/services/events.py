"""Reading the history."""

import datetime

import django_filters as filters
from django.db.models import QuerySet
from django.utils import timezone
from django.utils.translation import gettext_lazy as _
from django.utils.translation import pgettext_lazy

from core.access import Capability, can
from core.models import Event, User

TOPICS = {
    "building": pgettext_lazy("history", "Building data"),
    "import": pgettext_lazy("history", "Imports"),
    "judgement": pgettext_lazy("history", "Judgements"),
    "submission": pgettext_lazy("history", "Submissions"),
    "designation": pgettext_lazy("history", "Designations"),
    "study": pgettext_lazy("history", "Studies"),
    "scenario": pgettext_lazy("history", "Hazard maps"),
    "settings": pgettext_lazy("history", "City settings"),
    "account": pgettext_lazy("history", "Accounts"),
}
EARLIEST_DAY, LATEST_DAY = datetime.date(2000, 1, 1), datetime.date(2999, 12, 31)


def city_events() -> QuerySet[Event]:
    """What every reader may see, the newest first."""
    return Event.objects.exclude(kind__startswith="account.").order_by("-id")


def events_for(user: User) -> QuerySet[Event]:
    """Logins and accounts are for administrators alone."""
    events = Event.objects.order_by("-id") if can(user, Capability.ADMINISTER) else city_events()
    return events.prefetch_related("actor")


def end_of(day: datetime.date) -> datetime.datetime:
    """The midnight in Japan that ends this day."""
    following = min(max(day, EARLIEST_DAY), LATEST_DAY) + datetime.timedelta(days=1)
    return timezone.make_aware(datetime.datetime.combine(following, datetime.time.min))


class EventFilter(filters.FilterSet):
    topic = filters.ChoiceFilter(
        method="about",
        label=pgettext_lazy("history", "Topic"),
        choices=list(TOPICS.items()),
        empty_label=_("All"),
    )
    actor = filters.CharFilter("actor__username", label=pgettext_lazy("history", "User name"))
    since = filters.DateFilter(method="from_day", label=pgettext_lazy("history", "From"))
    until = filters.DateFilter(method="to_day", label=pgettext_lazy("history", "Until"))
    building = filters.NumberFilter("building_id", min_value=1)
    job = filters.NumberFilter("job_id", min_value=1)

    def about(self, events: QuerySet[Event], name: str, topic: str) -> QuerySet[Event]:
        return events.filter(kind__startswith=f"{topic}.")

    def from_day(self, events: QuerySet[Event], name: str, day: datetime.date) -> QuerySet[Event]:
        return events.filter(at__gte=end_of(day) - datetime.timedelta(days=1))

    def to_day(self, events: QuerySet[Event], name: str, day: datetime.date) -> QuerySet[Event]:
        return events.filter(at__lt=end_of(day))
