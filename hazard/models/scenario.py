from django.contrib.gis.db import models

from core.arrays import Bounds
from hazard.layers.options import BlankIsDry
from hazard.models.imported import Imported


class Scenario(Imported):
    """One hazard map. Every active scenario counts in every judgement."""

    blank_is_dry = models.CharField(max_length=10, choices=[(kind.value, kind.value) for kind in BlankIsDry])
    layers = models.JSONField()  # each layer's bands, bounds and grid: see hazard.services.storage
    extent = models.PolygonField(spatial_index=False)
    summary = models.JSONField()  # see hazard.classes.summary_of
    squares = models.JSONField(default=list)  # see hazard.city_area.squares_of
    unconfirmed = models.JSONField(default=list)  # of hazard.confirmations.Confirmation

    @property
    def bounds(self) -> Bounds:
        west, south, east, north = self.extent.extent
        return west, south, east, north


class Tile(models.Model):
    """Up to 256 × 256 cells of a layer, on the source's own grid."""

    scenario = models.ForeignKey(Scenario, models.PROTECT, related_name="tiles", db_index=False)
    layer = models.PositiveSmallIntegerField()
    key = models.BigIntegerField()
    envelope = models.PolygonField()
    cells = models.BinaryField()

    class Meta:
        constraints = [models.UniqueConstraint(fields=["scenario", "layer", "key"], name="one_tile_a_place")]

    def __str__(self) -> str:
        return f"tile {self.key} of scenario {self.scenario_id}"


class Area(models.Model):
    """A polygon of a layer. Its values are the integers of hazard.quantities."""

    scenario = models.ForeignKey(Scenario, models.PROTECT, related_name="areas")
    layer = models.PositiveSmallIntegerField()
    geometry = models.PolygonField()
    depth = models.SmallIntegerField(null=True)
    depth_lower = models.SmallIntegerField(null=True)
    water_level = models.SmallIntegerField(null=True)
    velocity = models.SmallIntegerField(null=True)
    arrival = models.SmallIntegerField(null=True)

    def __str__(self) -> str:
        return f"area {self.pk} of scenario {self.scenario_id}"
