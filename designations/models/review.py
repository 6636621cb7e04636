"""Reasons to look at a designation again."""

from enum import StrEnum

from django.db import models
from django.db.models import Q
from django.db.models.functions import Now

from assessments.models import Assessment
from buildings.models import Building
from core.i18n import gettext, translatable
from core.models import StoredFile, User
from designations.models.designation import Designation


class Change(StrEnum):
    CLOSURE = "closure"
    STRUCTURE = "structure"
    REFUGE_AREA = "refuge_area"
    ROUTE = "route"


CHANGE_NAMES: dict[str, str] = {
    Change.CLOSURE: translatable("Closure of the facility", "change"),
    Change.STRUCTURE: translatable("Change to main structural parts", "change"),
    Change.REFUGE_AREA: translatable("Change of a tenth or more in the refuge area", "change"),
    Change.ROUTE: translatable("Removal of a stair or route", "change"),
}


class ChangeReport(models.Model):
    """What a building's manager has told the city. The database refuses to change or remove it."""

    building = models.ForeignKey(Building, models.PROTECT, related_name="change_reports")
    kind = models.CharField(max_length=20)
    reported_on = models.DateField()
    description = models.TextField()
    file = models.ForeignKey(StoredFile, models.PROTECT, null=True, related_name="+")
    recorded_by = models.ForeignKey(User, models.PROTECT, related_name="+")

    class Meta:
        ordering = ["-id"]

    def __str__(self) -> str:
        return gettext(CHANGE_NAMES[self.kind])


class Review(models.Model):
    """One reason that a designation is on the review list: a result that turned, or a manager's report."""

    designation = models.ForeignKey(Designation, models.PROTECT, related_name="reviews")
    assessment = models.ForeignKey(Assessment, models.PROTECT, null=True, related_name="+")
    # The result that `assessment` replaced, if the designation had one.
    before = models.ForeignKey(Assessment, models.PROTECT, null=True, related_name="+", db_index=False)
    report = models.ForeignKey(ChangeReport, models.PROTECT, null=True, related_name="+")
    opened_at = models.DateTimeField(db_default=Now())
    closed_at = models.DateTimeField(null=True)

    class Meta:
        ordering = ["id"]
        constraints = [
            models.CheckConstraint(
                condition=Q(assessment__isnull=True) ^ Q(report__isnull=True), name="review_has_one_cause"
            )
        ]

    def __str__(self) -> str:
        return str(self.report) if self.report else gettext(translatable("The result changed", "review"))
