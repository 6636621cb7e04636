"""Outlines that are kept apart from the register, and what officials decided about them."""

from __future__ import annotations

from django.conf import settings
from django.contrib.gis.db import models

from buildings.fields import SOURCES
from buildings.models.building import LONGITUDE_LATITUDE, Building
from core.i18n import gettext
from core.models import StoredFile


class OutlineLayer(models.Model):
    """One upload of PLATEAU or of a polygon layer. It never changes, but it can be removed."""

    file = models.ForeignKey(StoredFile, models.PROTECT, related_name="+")
    source = models.CharField(max_length=10)  # "plateau" or "layer"
    outline_count = models.PositiveIntegerField(default=0)
    created_by = models.ForeignKey(settings.AUTH_USER_MODEL, models.PROTECT, null=True, related_name="+")
    created_at = models.DateTimeField(auto_now_add=True)

    class Meta:
        ordering = ["-pk"]

    def __str__(self) -> str:
        return self.file.name

    @property
    def source_label(self) -> str:
        return gettext(SOURCES[self.source])


class Outline(models.Model):
    layer = models.ForeignKey(OutlineLayer, models.CASCADE, related_name="outlines")
    external_id = models.TextField(blank=True)
    name = models.TextField(blank=True, db_index=True)
    geometry = models.GeometryField(srid=LONGITUDE_LATITUDE)
    centre = models.PointField(srid=LONGITUDE_LATITUDE, spatial_index=False)  # always inside the outline
    facts = models.JSONField(default=dict)  # the known fields of the register, besides the two above
    unread = models.JSONField(default=dict)

    def __str__(self) -> str:
        return self.name or self.external_id or f"#{self.pk}"


class OutlineMatch(models.Model):
    """An official's decision on one entry of the register. Proposals are worked out when they are shown."""

    building = models.OneToOneField(Building, models.PROTECT, primary_key=True, related_name="outline_match")
    is_confirmed = models.BooleanField()  # otherwise none of the outlines is this building
    outline_label = models.TextField(blank=True)  # these outlive the layer
    layer_name = models.TextField(blank=True)
    changes = models.JSONField(default=dict)  # field → the fact before and after, for undoing
    disagreements = models.JSONField(default=list)  # messages
    decided_by = models.ForeignKey(settings.AUTH_USER_MODEL, models.PROTECT, related_name="+")
    decided_at = models.DateTimeField(auto_now=True)

    def __str__(self) -> str:
        return f"{self.building_id}: {self.outline_label}"
