"""A building's facts as the API takes and gives them."""

import json
from typing import Any

import shapely
from drf_spectacular.utils import extend_schema_field
from rest_framework import serializers
from shapely.errors import GEOSException
from shapely.geometry.base import BaseGeometry

from buildings.fields import FIELDS, Field
from core.i18n import gettext as _

GEOMETRY_SCHEMA = {
    "type": "object",
    "description": "GeoJSON, in longitude and latitude.",
    "required": ["type", "coordinates"],
    "properties": {
        "type": {"type": "string", "enum": ["Point", "Polygon", "MultiPolygon"]},
        "coordinates": {"type": "array", "items": {}},
    },
}


@extend_schema_field(GEOMETRY_SCHEMA)
class GeometryField(serializers.Field[Any, Any, Any, Any]):
    """Takes GeoJSON as a shapely geometry."""

    def to_internal_value(self, data: Any) -> BaseGeometry:
        try:
            return shapely.from_geojson(json.dumps(data))
        except (GEOSException, TypeError, NotImplementedError) as error:
            raise serializers.ValidationError(_("This is not a GeoJSON geometry.")) from error


def _serializer_field(spec: Field) -> serializers.Field[Any, Any, Any, Any]:
    options: dict[str, Any] = {"required": False, "allow_null": True}
    if spec.limits:
        options |= {"min_value": spec.limits[0], "max_value": spec.limits[1]}
    match spec.type:
        case "text":
            return serializers.CharField(max_length=spec.max_length, allow_blank=True, **options)
        case "choice":
            return serializers.ChoiceField(list(spec.choices), allow_blank=True, **options)
        case "number":
            return serializers.FloatField(**options)
        case "integer":
            return serializers.IntegerField(**options)
        case "flag":
            return serializers.BooleanField(**options)
        case "date":
            return serializers.DateField(**options)


class FactsSerializer(serializers.Serializer[Any]):
    """What the register knows of a building. Unknown is null, or "" for a text or a choice."""

    def get_fields(self) -> dict[str, serializers.Field[Any, Any, Any, Any]]:
        return {name: _serializer_field(spec) for name, spec in FIELDS.items()} | super().get_fields()


class BuildingChangeSerializer(FactsSerializer):
    """The facts to set. Give the position as `geometry`, or as `latitude` and `longitude`."""

    geometry = GeometryField(required=False, allow_null=True)
    latitude = serializers.FloatField(required=False, min_value=-90, max_value=90)
    longitude = serializers.FloatField(required=False, min_value=-180, max_value=180)
    reason = serializers.CharField(required=False, allow_blank=True, max_length=1000)

    def validate(self, attrs: dict[str, Any]) -> dict[str, Any]:
        # A misspelt depth that was ignored could end in a false pass.
        if unknown := sorted(set(self.initial_data) - set(self.fields)):
            raise serializers.ValidationError(
                dict.fromkeys(unknown, _("This is not a field that can be set."))
            )
        point = [attrs.pop(name) for name in ("longitude", "latitude") if name in attrs]
        if len(point) == 1 or (point and "geometry" in attrs):
            raise serializers.ValidationError(_("Give either a geometry, or both latitude and longitude."))
        return attrs | ({"geometry": shapely.Point(point)} if point else {})
