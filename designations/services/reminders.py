"""Consents and agreements that are running out."""

from datetime import timedelta

from django.db import transaction
from django.db.models import Exists, OuterRef, Q, QuerySet
from django.utils import timezone

from core.access import Capability, users_who_can
from core.i18n import Message
from core.services.notifications import notify
from core.upward import Page
from designations.models import Designation, Paper, State
from designations.models.paperwork import PAPER_NAMES, PaperKind

REMINDER_DAYS = (90, 30, 0)


def expiring_papers() -> QuerySet[Paper]:
    """Expired or soon to expire, not renewed, and of a building that is designated or proposed."""
    kept = Paper.objects.filter(withdrawn_at=None)
    outlasts = Q(expires_on=None) | Q(expires_on__gt=OuterRef("expires_on"))
    renewal = kept.filter(outlasts, building=OuterRef("building"), kind=OuterRef("kind"))
    live = Designation.objects.filter(
        building=OuterRef("building"), state__in=[State.PROPOSED, State.DESIGNATED]
    )
    horizon = timezone.localdate() + timedelta(days=max(REMINDER_DAYS))
    return (
        kept.filter(Exists(live), ~Exists(renewal), expires_on__lte=horizon)
        .exclude(kind=PaperKind.GOVERNOR_CONSULTATION)
        .select_related("building")
        .order_by("expires_on", "pk")
    )


@transaction.atomic
def send_reminders() -> None:
    """Each reminder goes once, however often this runs."""
    today = timezone.localdate()
    for paper in expiring_papers().select_for_update(of=["self"], skip_locked=True):
        last_day = paper.expires_on or today
        stage = min(days for days in REMINDER_DAYS if (last_day - today).days <= days)
        if stage != paper.reminded_at_days:
            paper.reminded_at_days = stage
            paper.save(update_fields=["reminded_at_days"])
            text = Message(
                "%(name)s: %(kind)s is valid until %(day)s. Please renew it.",
                name=str(paper.building),
                kind=Message(PAPER_NAMES[paper.kind]),
                day=f"{last_day:%Y/%m/%d}",
            )
            notify(users_who_can(Capability.PROPOSE), text, Page.DESIGNATION_EXPIRING.url())
