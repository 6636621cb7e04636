"""What must be on file before a building can be designated."""

from enum import StrEnum

from django.db import models
from django.db.models import F, Q
from django.db.models.functions import Now
from django.utils import timezone

from buildings.models import Building
from core.i18n import gettext, translatable
from core.models import StoredFile, User


class PaperKind(StrEnum):
    CONSENT = "consent"
    AGREEMENT = "agreement"
    MANAGEMENT_AGREEMENT = "management_agreement"
    GOVERNOR_CONSULTATION = "governor_consultation"


PAPER_NAMES: dict[str, str] = {
    PaperKind.CONSENT: translatable("Manager's consent", "paper"),
    PaperKind.AGREEMENT: translatable("Agreement", "paper"),
    PaperKind.MANAGEMENT_AGREEMENT: translatable("Management agreement", "paper"),
    PaperKind.GOVERNOR_CONSULTATION: translatable("Record of consulting the governor", "paper"),
}


class Paper(models.Model):
    """A signed document. One filed by mistake, or ended early, is withdrawn and kept."""

    building = models.ForeignKey(Building, models.PROTECT, related_name="papers")
    kind = models.CharField(max_length=30)
    file = models.ForeignKey(StoredFile, models.PROTECT, related_name="+")
    party = models.CharField(max_length=200, blank=True)
    signed_on = models.DateField()
    expires_on = models.DateField(null=True)  # its last valid day
    # A management agreement's own conditions.
    all_owners_consent = models.BooleanField(default=False)
    inspection_from = models.DateField(null=True)
    filed_by = models.ForeignKey(User, models.PROTECT, related_name="+")
    filed_at = models.DateTimeField(db_default=Now())
    withdrawn_at = models.DateTimeField(null=True)
    reminded_at_days = models.SmallIntegerField(null=True)  # the last reminder's days before expiry

    class Meta:
        ordering = ["-signed_on", "-id"]
        constraints = [
            models.CheckConstraint(condition=Q(kind__in=list(map(str, PaperKind))), name="paper_has_a_kind"),
            models.CheckConstraint(condition=Q(expires_on__gte=F("signed_on")), name="paper_expires_later"),
            models.CheckConstraint(
                condition=~Q(kind="management_agreement")
                | Q(all_owners_consent=True, inspection_from__isnull=False, expires_on__isnull=False),
                name="management_agreement_is_complete",
            ),
        ]

    def __str__(self) -> str:
        return gettext(PAPER_NAMES[self.kind])

    @property
    def has_expired(self) -> bool:
        return self.expires_on is not None and self.expires_on < timezone.localdate()

    @property
    def is_in_force(self) -> bool:
        return self.withdrawn_at is None and not self.has_expired


class Unlocking(models.Model):
    """How people get in. It may hold door codes, so it enters no history, export or open data."""

    building = models.OneToOneField(Building, models.PROTECT, primary_key=True, related_name="unlocking")
    by_day = models.TextField()
    by_night = models.TextField()
    version = models.PositiveIntegerField(default=1)

    class Meta:
        constraints = [
            models.CheckConstraint(condition=~Q(by_day="") & ~Q(by_night=""), name="unlocking_covers_nights")
        ]

    def __str__(self) -> str:
        return f"unlocking of building {self.pk}"
