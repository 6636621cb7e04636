from django.contrib.gis.db import models

from core.i18n import translatable
from hazard.models.imported import Imported

SHORE_KINDS = {"coast": translatable("Coast", "shore"), "river": translatable("River", "shore")}


class ShoreLayer(Imported):
    """The lines of one file. A building's distance is to the nearest line of any active layer."""

    kind = models.CharField(max_length=10, choices=[(kind, kind) for kind in SHORE_KINDS])
    length_km = models.FloatField()
    river_width_m = models.FloatField(default=0)  # half of it is taken off every distance to these lines
    width_is_assumed = models.BooleanField(default=False)

    @property
    def kind_label(self) -> str:
        return SHORE_KINDS[self.kind]


class ShoreLine(models.Model):
    layer = models.ForeignKey(ShoreLayer, models.PROTECT, related_name="lines")
    geometry = models.LineStringField()

    def __str__(self) -> str:
        return f"line {self.pk} of layer {self.layer_id}"
