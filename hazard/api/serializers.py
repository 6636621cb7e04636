import math
from dataclasses import fields
from typing import Any

from rest_framework import serializers

from core.api.problems import describe
from core.errors import Problem
from core.japanese.ranks import RANK_LEGENDS
from core.models import StoredFile
from core.tables.encoding import ENCODINGS
from hazard.layers import options
from hazard.layers.confirmations import Confirmation
from hazard.layers.options import HazardOptions
from hazard.models import Scenario, ShoreLayer
from hazard.models.imported import NAME_LENGTH, Imported
from hazard.models.shore import SHORE_KINDS

_SHARED = ("id", "name", "is_active", "archived", "files", "detected", "warnings", "created_by", "created_at")
_CONFIRMATIONS = [each.value for each in Confirmation]
_RIVER_WIDTH = "Of the widest river that is drawn as a centre line; 0 for banks."


class MapFileSerializer(serializers.ModelSerializer[StoredFile]):
    class Meta:
        model = StoredFile
        fields = ("name", "size_bytes", "sha256")


class ImportedSerializer(serializers.ModelSerializer[Any]):
    files = MapFileSerializer(many=True, read_only=True)
    detected = serializers.ListField(child=serializers.DictField(), help_text="How each file was read.")
    warnings = serializers.SerializerMethodField()
    created_by = serializers.CharField(source="created_by.username", allow_null=True, read_only=True)

    def get_warnings(self, row: Imported) -> list[dict[str, Any]]:
        return [describe(Problem.from_json(stored)) for stored in row.warnings]


class ScenarioSerializer(ImportedSerializer):
    bounds = serializers.ListField(child=serializers.FloatField(), help_text="West, south, east and north.")
    summary = serializers.DictField(
        help_text="The quantities, the greatest depth, and hectares by depth class."
    )
    unconfirmed = serializers.ListField(
        child=serializers.CharField(), help_text="Doubts that leave depths unknown until they are confirmed."
    )

    class Meta:
        model = Scenario
        fields = (*_SHARED, "blank_is_dry", "bounds", "summary", "unconfirmed")


class ShoreLayerSerializer(ImportedSerializer):
    class Meta:
        model = ShoreLayer
        fields = (*_SHARED, "kind", "length_km", "river_width_m", "width_is_assumed")


class ReasonSerializer(serializers.Serializer[Any]):
    reason = serializers.CharField(max_length=500, allow_blank=True, default="")


class MapConfirmationSerializer(ReasonSerializer):
    confirmation = serializers.ChoiceField(_CONFIRMATIONS)


class _Metres(serializers.FloatField):
    def __init__(self, limits_m: tuple[float, float], **more: Any) -> None:
        super().__init__(min_value=limits_m[0], max_value=limits_m[1], **more)

    def to_internal_value(self, data: Any) -> float:
        if math.isnan(value := super().to_internal_value(data)):
            self.fail("invalid")
        return value


class RiverWidthSerializer(ReasonSerializer):
    river_width_m = _Metres(options.RIVER_WIDTH_RANGE_M, help_text=_RIVER_WIDTH)


class ImportedQuery(serializers.Serializer[Any]):
    is_active = serializers.BooleanField(allow_null=True, default=None)
    archived = serializers.BooleanField(allow_null=True, default=None)


class UploadSerializer(serializers.Serializer[Any]):
    """Whatever is left out is detected. What cannot be fails the job, with the field's name as its code."""

    file = serializers.FileField()
    side_files = serializers.ListField(
        child=serializers.FileField(allow_empty_file=True),
        max_length=20,
        required=False,
        help_text="The files that came with `file`, such as its .aux.xml or .prj.",
    )
    name = serializers.CharField(max_length=NAME_LENGTH, allow_blank=True, default="")
    activate = serializers.BooleanField(default=False, help_text="Put it into use once it is imported.")
    crs = serializers.CharField(max_length=60, required=False, help_text="Such as EPSG:6675.")
    axis_order = serializers.ChoiceField(list(options.AXIS_ORDER_LABELS), required=False)
    encoding = serializers.ChoiceField(["utf-8", *ENCODINGS], required=False)
    sheet = serializers.CharField(
        max_length=500, required=False, help_text="A sheet, a layer or a file in a zip."
    )


class ShoreUploadSerializer(UploadSerializer):
    kind = serializers.ChoiceField(list(SHORE_KINDS), default="coast")
    river_width_m = _Metres(options.RIVER_WIDTH_RANGE_M, required=False, help_text=_RIVER_WIDTH)


def _column() -> serializers.CharField:
    return serializers.CharField(max_length=200, required=False, help_text="A heading, or a number from 1.")


class ScenarioUploadSerializer(UploadSerializer):
    water_level = serializers.FileField(required=False, help_text="A separate layer.")
    velocity = serializers.FileField(required=False, help_text="A separate layer.")
    arrival = serializers.FileField(required=False, help_text="A separate layer.")
    blank_is_dry = serializers.ChoiceField([kind.value for kind in options.BlankIsDry], required=False)
    units = serializers.ChoiceField(list(options.UNIT_LABELS), required=False)
    ranks = serializers.CharField(
        max_length=2000,
        required=False,
        help_text=f"What depth ranks stand for: {', '.join(RANK_LEGENDS)}, or a table such as "
        "`1=0-0.3;2=0.3-1;3=1+`. `metres` says that whole numbers are depths.",
    )
    water_level_ranks = serializers.CharField(max_length=2000, required=False, help_text="For that layer.")
    confirmed = serializers.ListField(
        child=serializers.ChoiceField(_CONFIRMATIONS), max_length=len(_CONFIRMATIONS), required=False
    )
    arrival_units = serializers.ChoiceField(list(options.ARRIVAL_UNIT_LABELS), required=False)
    negatives = serializers.ChoiceField(list(options.NEGATIVE_LABELS), required=False)
    blank_values = serializers.ListField(
        child=serializers.IntegerField(min_value=-(10**9), max_value=10**9), max_length=10, required=False
    )
    cell_size_m = _Metres(options.CELL_SIZE_RANGE_M, required=False)
    quantity = serializers.ChoiceField(options.MAIN_QUANTITIES, required=False)
    x_column, y_column, depth_column = _column(), _column(), _column()
    water_level_column, velocity_column, arrival_column = _column(), _column(), _column()

    def validate_cell_size_m(self, value: float) -> float:
        """A hook for programs that extend this class. The field itself refuses NaN."""
        return value


def options_in(data: dict[str, Any]) -> HazardOptions:
    given = {field.name: data[field.name] for field in fields(HazardOptions) if field.name in data}
    columns = {role: name for role in options.COLUMN_ROLES if (name := data.get(f"{role}_column"))}
    return HazardOptions.from_json({**given, "columns": columns})
