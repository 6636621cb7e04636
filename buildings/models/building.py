from __future__ import annotations

from collections.abc import Mapping
from typing import Any

from django.contrib.gis.db import models
from django.contrib.postgres.indexes import GinIndex
from django.db.models.functions import Left, Now

from buildings.fields import FIELDS
from core.db.sql import Fold

LONGITUDE_LATITUDE = 4326
SEARCHED_CHARACTERS = 600  # at four bytes each, they still fit an entry of a B-tree


def _text(name: str) -> Any:
    return models.CharField(max_length=FIELDS[name].max_length, blank=True, default="")


def _coordinate(function: str) -> Any:
    template = f"{function}(ST_PointOnSurface(%(expressions)s))"
    expression = models.Func("geometry", template=template, output_field=models.FloatField())
    return models.GeneratedField(expression=expression, output_field=models.FloatField(), db_persist=True)


def _vocabulary_holds() -> models.Q:
    condition = models.Q()
    for name, spec in FIELDS.items():
        if spec.limits:
            condition &= models.Q(**{f"{name}__range": spec.limits})
        elif spec.choices:
            condition &= models.Q(**{f"{name}__in": ["", *spec.choices]})
    return condition


class BuildingQuerySet(models.QuerySet["Building"]):
    def active(self) -> BuildingQuerySet:
        return self.filter(archived=False)


class Building(models.Model):
    """A place of refuge. `buildings.fields` describes each fact; unknown is None or "".

    On every update the database moves `version` and `updated_at` and logs what changed. It refuses deletion.
    """

    external_id = _text("external_id")
    name = _text("name")
    name_kana = _text("name_kana")
    address = _text("address")
    ward = _text("ward")
    geometry = models.GeometryField(srid=LONGITUDE_LATITUDE, null=True, blank=True)

    kind = _text("kind")
    use = _text("use")
    structure = _text("structure")
    base_isolated = models.BooleanField(null=True, blank=True)
    storeys = models.SmallIntegerField(null=True, blank=True)
    basement_storeys = models.SmallIntegerField(null=True, blank=True)
    height_m = models.FloatField(null=True, blank=True)
    short_side_m = models.FloatField(null=True, blank=True)

    depth_m = models.FloatField(null=True, blank=True)
    depth_lower_m = models.FloatField(null=True, blank=True)
    water_level_m = models.FloatField(null=True, blank=True)
    velocity_m_s = models.FloatField(null=True, blank=True)
    shore_distance_m = models.FloatField(null=True, blank=True)
    shielded = models.BooleanField(null=True, blank=True)

    construction_date = models.DateField(null=True, blank=True)
    completion_year = models.SmallIntegerField(null=True, blank=True)
    seismic = _text("seismic")
    seismic_is = models.FloatField(null=True, blank=True)
    seismic_q = models.FloatField(null=True, blank=True)
    seismic_ctu_sd = models.FloatField(null=True, blank=True)
    diagnosis_level = models.SmallIntegerField(null=True, blank=True)

    refuge_floor = _text("refuge_floor")
    refuge_height_m = models.FloatField(null=True, blank=True)
    refuge_route = models.BooleanField(null=True, blank=True)
    refuge_area_m2 = models.FloatField(null=True, blank=True)
    capacity = models.IntegerField(null=True, blank=True)

    manager = _text("manager")
    city_managed = models.BooleanField(null=True, blank=True)
    phone = _text("phone")
    notes = _text("notes")

    sources = models.JSONField(default=dict, blank=True)  # field → a key of SOURCES
    unread = models.JSONField(default=dict, blank=True)  # field → imported text that could not be read
    overrides = models.JSONField(default=dict, blank=True)  # site value → value, reason, by, at
    archived = models.BooleanField(default=False)
    version = models.PositiveIntegerField(db_default=1, editable=False)
    updated_at = models.DateTimeField(db_default=Now(), editable=False)

    longitude = _coordinate("ST_X")
    latitude = _coordinate("ST_Y")
    search_text = models.GeneratedField(
        expression=Left(
            Fold(
                models.Func(
                    *("external_id", "name", "ward", "address", "name_kana"),
                    template="%(expressions)s",
                    arg_joiner=" || '|' || ",
                    output_field=models.TextField(),
                )
            ),
            SEARCHED_CHARACTERS,
        ),
        output_field=models.TextField(),
        db_persist=True,
    )

    objects = BuildingQuerySet.as_manager()

    class Meta:
        constraints = [models.CheckConstraint(condition=_vocabulary_holds(), name="building_facts_in_range")]
        indexes = [
            models.Index(fields=["name", "id"], name="building_by_name"),
            models.Index(fields=["ward"], name="building_by_ward"),
            # Counting and skipping read this small index in place of the wide table.
            models.Index(
                fields=["id"], include=["ward"], condition=models.Q(archived=False), name="building_active"
            ),
            GinIndex(fields=["search_text"], opclasses=["gin_trgm_ops"], name="building_search"),
            # A word under three characters has no trigram, and is looked for here in place of the wide table.
            models.Index(
                fields=["id"],
                include=["search_text"],
                condition=models.Q(archived=False),
                name="building_words",
            ),
        ]

    def __str__(self) -> str:
        return self.name or self.external_id or f"#{self.pk}"

    @property
    def facts(self) -> Mapping[str, Any]:
        return {name: getattr(self, name) for name in FIELDS}
