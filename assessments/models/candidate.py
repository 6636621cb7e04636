"""Buildings outside the register that would pass the tsunami check. These are leads, not judgements."""

from django.db import models

from buildings.models import Outline
from core.models import Job


class CandidateSearch(models.Model):
    """What a search started from, by which it is later known to be out of date."""

    job = models.OneToOneField(Job, models.PROTECT, related_name="+")
    city_revision = models.BigIntegerField()
    rule_version = models.CharField(max_length=20)
    layer_ids = models.JSONField()

    def __str__(self) -> str:
        return f"search {self.pk}"


class Candidate(models.Model):
    search = models.ForeignKey(CandidateSearch, models.CASCADE, related_name="candidates")
    # Without a constraint, removing a city's outlines is one statement. Every listing joins them.
    outline = models.ForeignKey(Outline, models.DO_NOTHING, related_name="+", db_constraint=False)
    assumes_rc = models.BooleanField()  # its structure is unknown, and it would pass if that is RC
    depth_m = models.FloatField()
    least_ratio = models.FloatField(null=True)  # None is no load
    short_side_m = models.FloatField()
    floor_area_m2 = models.FloatField()  # the outline's area times the storeys
    seismic = models.CharField(max_length=20)
    unknown = models.JSONField(default=list)  # field names

    def __str__(self) -> str:
        return str(self.outline)
