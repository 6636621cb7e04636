from django.db import models

from buildings.models import Building
from core.models import Job
from hazard.models import Scenario


class Comparison(models.Model):
    """The city judged on a map that is not in use yet, against the maps that are. It makes no assessment."""

    scenario = models.ForeignKey(Scenario, models.PROTECT, related_name="+")
    kept = models.ManyToManyField(Scenario, related_name="+")
    replaced = models.ManyToManyField(Scenario, related_name="+")
    job = models.OneToOneField(Job, models.PROTECT, related_name="+")
    # What it was made from. Versions only rise and no building is deleted, so any edit moves their sum.
    city_revision = models.BigIntegerField()
    sum_of_versions = models.BigIntegerField()
    rule_version = models.CharField(max_length=20)

    class Meta:
        app_label = "designations"

    def __str__(self) -> str:
        return f"C-{self.pk}"

    @property
    def is_complete(self) -> bool:
        return self.job.state == Job.State.SUCCEEDED

    @property
    def scenarios_before(self) -> list[Scenario]:
        return [*self.kept.all(), *self.replaced.all()]

    @property
    def scenarios_after(self) -> list[Scenario]:
        return [self.scenario, *self.kept.all()]


class ResultChange(models.Model):
    """A building whose status or refuge capacity would differ. No map bears on the seismic requirement."""

    comparison = models.ForeignKey(Comparison, models.CASCADE, related_name="changes", db_index=False)
    building = models.ForeignKey(Building, models.PROTECT, related_name="result_changes", db_index=False)
    overall_before = models.CharField(max_length=20)
    overall_after = models.CharField(max_length=20)
    tsunami_before = models.CharField(max_length=20)
    tsunami_after = models.CharField(max_length=20)
    refuge_before = models.CharField(max_length=20)
    refuge_after = models.CharField(max_length=20)
    depth_m_before = models.FloatField(null=True)
    depth_m_after = models.FloatField(null=True)
    capacity_before = models.IntegerField(null=True)  # people, on the floors that count
    capacity_after = models.IntegerField(null=True)
    # Capacity counts only while the building passes. Negative for a gain.
    capacity_lost = models.IntegerField()

    class Meta:
        app_label = "designations"
        constraints = [
            models.UniqueConstraint(fields=["comparison", "building"], name="one_change_a_building")
        ]

    def __str__(self) -> str:
        return f"{self.overall_before} → {self.overall_after}"
