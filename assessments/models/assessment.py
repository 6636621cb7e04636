from django.conf import settings
from django.contrib.postgres.fields import ArrayField
from django.db import models
from django.db.models.functions import Now

from assessments.explain.judged_by import judged_by
from assessments.records.assessment import Record
from assessments.records.screening import Ratios
from assessments.records.versions import read_record
from buildings.models import Building


def governing_ratios(record: Record) -> Ratios | None:
    """The ratios of the judgement that sets the status: the secondary one, where there is one."""
    secondary = record.get("secondary")
    return secondary["ratios"] if secondary else record["ratios"]


class Verdicts(models.Model):
    """The three requirements, each a value of `assessments.engine.status.Status`."""

    method = models.CharField(max_length=20)  # "primary", or "secondary" for any accepted submission
    rule_version = models.CharField(max_length=20)
    input_hash = models.CharField(max_length=64)
    tsunami = models.CharField(max_length=20)
    seismic = models.CharField(max_length=20)
    refuge = models.CharField(max_length=20)

    class Meta:
        abstract = True


class Assessment(Verdicts):
    """One judgement, with its inputs and intermediate values. The database refuses to change or remove it."""

    building = models.ForeignKey(Building, models.PROTECT, related_name="assessments")
    created_at = models.DateTimeField(db_default=Now())
    author = models.ForeignKey(
        settings.AUTH_USER_MODEL, models.DO_NOTHING, null=True, db_constraint=False, related_name="+"
    )
    job_id = models.BigIntegerField(null=True)
    record = models.JSONField()  # as its rule version wrote it; read it through `typed_record`

    def __str__(self) -> str:
        return f"A-{self.pk}"

    @property
    def typed_record(self) -> Record:
        return read_record(self.record)

    @property
    def ratios(self) -> Ratios | None:
        return governing_ratios(self.typed_record)

    @property
    def judged_by(self) -> str:
        return judged_by(self.typed_record)


class Standing(Verdicts):
    """A building's latest assessment, with the figures that lists filter and sort by."""

    building = models.OneToOneField(Building, models.PROTECT, primary_key=True, related_name="standing")
    assessment = models.ForeignKey(Assessment, models.PROTECT, related_name="+", db_index=False)
    overall = models.CharField(max_length=20)
    depth_m = models.FloatField(null=True)
    depth_coefficient = models.FloatField(null=True)
    ratios = models.JSONField(null=True)
    least_ratio = models.FloatField(null=True)
    required_short_side_m = models.FloatField(null=True)
    capacity = models.IntegerField(null=True)  # people, on the floors that count
    missing = ArrayField(models.TextField(), default=list)
    changed_at = models.DateTimeField()  # when the assessment last changed, or stopped being stale
    # What it was last checked against; see core.basis.
    building_version = models.PositiveIntegerField()
    city_revision = models.BigIntegerField()

    class Meta:
        indexes = [models.Index(fields=["overall", "building"], name="standing_by_overall")]

    def __str__(self) -> str:
        return self.overall


class EstimateConfirmation(models.Model):
    """An official's statement that a building's estimated inputs are right. It lapses when they change."""

    assessment = models.ForeignKey(Assessment, models.PROTECT, related_name="confirmations")
    fingerprint = models.CharField(max_length=64)
    user = models.ForeignKey(settings.AUTH_USER_MODEL, models.PROTECT, related_name="+")
    created_at = models.DateTimeField(db_default=Now())
    note = models.TextField(blank=True)

    def __str__(self) -> str:
        return f"{self.assessment} {self.user}"
