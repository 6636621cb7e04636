from django.conf import settings
from django.db import models
from django.db.models.functions import Now

from assessments.models.submission import Submission
from buildings.models import Building


class Study(models.Model):
    """A what-if on an accepted submission. No judgement reads it, and the database refuses to change it."""

    building = models.ForeignKey(Building, models.PROTECT, related_name="studies")
    submission = models.ForeignKey(Submission, models.PROTECT, related_name="studies")
    method = models.CharField(max_length=20)  # "study" or "fragility", as in `takadai judge`
    title = models.CharField(max_length=100, blank=True)
    author = models.ForeignKey(settings.AUTH_USER_MODEL, models.PROTECT, related_name="+")
    created_at = models.DateTimeField(db_default=Now())
    rule_version = models.CharField(max_length=20)
    document = models.JSONField()  # the whole case, with the city's values of that day
    result = models.JSONField()

    class Meta:
        ordering = ["-pk"]
        verbose_name_plural = "studies"

    def __str__(self) -> str:
        return f"ST-{self.pk}"
