"""The register. It is served from this layer because each building shows its result and its designation."""

from functools import cache
from typing import Any

import orjson
from django.contrib.gis.db.models.functions import AsGeoJSON
from django.db.models import Exists, OuterRef, QuerySet
from django.shortcuts import get_object_or_404
from django.urls import path
from django.utils.timezone import get_default_timezone
from drf_spectacular.utils import extend_schema
from rest_framework import generics, serializers
from rest_framework.renderers import JSONRenderer
from rest_framework.request import Request
from rest_framework.response import Response
from rest_framework.views import APIView

from assessments.models import SubmissionState
from assessments.serializers import ratios_field, status_field
from assessments.services.assignments import visible_assignments
from assessments.services.submissions import visible_submissions
from buildings.fields import FIELDS, OVERRIDES
from buildings.models import Building
from buildings.serializers import BuildingChangeSerializer, FactsSerializer, GeometryField
from buildings.services import register
from core.access import READ_OR_SUBMIT, Capability, can, user_of
from core.api.base import IF_MATCH, validated, version_from_if_match, with_etag
from core.api.filters import StrictFilterBackend
from core.api.geojson import GeoJSONRenderer
from core.api.pagination import IdsFirstPagination
from core.api.parsers import StorableJSONParser
from core.api.renderers import QuickJSONRenderer
from core.models import User
from designations.register import DESIGNATION_STATES, RegisterFilter, register_rows

Row = dict[str, Any]
NOT_FOR_CONSULTANTS = ("manager", "phone", "notes")


def _of_standing(name: str, help_text: str = "") -> dict[str, Any]:
    return {"source": f"standing.{name}", "allow_null": True, "help_text": help_text}


class BuildingSerializer(serializers.Serializer[Any]):
    """A building with its latest result, which is null until it has first been judged."""

    id = serializers.IntegerField()
    external_id = serializers.CharField(allow_blank=True, help_text="The city's own id.")
    name = serializers.CharField(allow_blank=True)
    address = serializers.CharField(allow_blank=True)
    ward = serializers.CharField(allow_blank=True)
    latitude = serializers.FloatField(allow_null=True)
    longitude = serializers.FloatField(allow_null=True)
    geometry = GeometryField(source="geojson", allow_null=True)
    distance_m = serializers.FloatField(required=False, help_text="From `near`, if that was given.")

    overall = status_field(**_of_standing("overall", "`pass` only when all three requirements are met."))
    tsunami = status_field(**_of_standing("tsunami"))
    seismic = status_field(**_of_standing("seismic"))
    refuge = status_field(**_of_standing("refuge"))
    method = serializers.CharField(**_of_standing("method", "`primary` or `secondary`."))
    ratios = ratios_field(**_of_standing("ratios"))
    depth_m = serializers.FloatField(**_of_standing("depth_m", "The design depth."))
    depth_coefficient = serializers.FloatField(**_of_standing("depth_coefficient"))
    required_short_side_m = serializers.FloatField(**_of_standing("required_short_side_m"))
    capacity = serializers.IntegerField(**_of_standing("capacity", "People, on the floors that count."))
    missing = serializers.ListField(child=serializers.CharField(), **_of_standing("missing"))
    assessment = serializers.IntegerField(**_of_standing("assessment_id"))
    stale = serializers.BooleanField(help_text="An input has changed, and the result does not yet show it.")
    designation = serializers.ChoiceField(DESIGNATION_STATES, source="designation_state")
    designation_confirmed = serializers.BooleanField()

    facts = FactsSerializer(source="*")
    sources = serializers.DictField(child=serializers.CharField(), help_text="Where each fact came from.")
    unread = serializers.DictField(
        child=serializers.CharField(), help_text="Imported text that was unreadable."
    )
    overrides = serializers.DictField(child=serializers.DictField())
    archived = serializers.BooleanField()
    version = serializers.IntegerField(help_text="Also sent as the ETag.")
    updated_at = serializers.DateTimeField(source="changed_at")

    def to_representation(self, row: Row) -> dict[str, Any]:
        """Of a row of `_rows`. Most values are JSON already, and asking each field is slow on a long page."""
        shown = {name: row[column] for name, column in _COLUMNS.items() if column in row}
        shown["geometry"] = row["geojson"] and orjson.loads(row["geojson"])
        shown["updated_at"] = row["changed_at"].astimezone(get_default_timezone()).isoformat()
        facts = shown["facts"] = {name: row[name] for name in FIELDS}
        facts["construction_date"] = (day := facts["construction_date"]) and day.isoformat()
        if "is_firms_own" not in row:  # only a consultant's rows have it
            return shown
        facts = {name: value for name, value in facts.items() if name not in NOT_FOR_CONSULTANTS}
        of_another_firm = shown["method"] == "secondary" and not row["is_firms_own"]
        ratios = None if of_another_firm else shown["ratios"]
        return shown | {"facts": facts, "ratios": ratios, "unread": {}, "overrides": {}}


_COLUMNS = {
    name: "id" if field.source == "*" else str(field.source).replace(".", "__")
    for name, field in BuildingSerializer().fields.items()
}


class ArchiveSerializer(serializers.Serializer[Any]):
    archived = serializers.BooleanField(default=True, help_text="False restores the building.")
    reason = serializers.CharField(max_length=1000)


class OverrideSerializer(serializers.Serializer[Any]):
    name = serializers.ChoiceField(list(OVERRIDES))
    value = serializers.FloatField(allow_null=True, help_text="Null goes back to the map's value.")
    reason = serializers.CharField(max_length=1000)


@cache
def _every_row() -> QuerySet[Building, Row]:
    columns = dict.fromkeys(name for name in (*_COLUMNS.values(), *FIELDS) if name != "distance_m")
    return register_rows().annotate(geojson=AsGeoJSON("geometry", precision=9)).values(*columns)


def _rows(user: User) -> QuerySet[Building, Row]:
    if can(user, Capability.READ, Capability.EDIT):
        return _every_row().all()
    accepted = visible_submissions(user).filter(building=OuterRef("pk"), state=SubmissionState.ACCEPTED)
    assigned = _every_row().filter(pk__in=visible_assignments(user).values("pk"))
    return assigned.annotate(is_firms_own=Exists(accepted))


def _answer(request: Request, building_id: int, status: int = 200) -> Response:
    row: Any = get_object_or_404(_rows(user_of(request)), pk=building_id)
    return with_etag(Response(BuildingSerializer(row).data, status), row["version"])


def _version_seen(request: Request, building_id: int) -> int:
    stored = get_object_or_404(Building.objects.only("version"), pk=building_id)
    seen = version_from_if_match(request)
    return stored.version if seen is None else seen


class BuildingList(generics.ListAPIView[Building]):
    required = {"GET": READ_OR_SUBMIT, "POST": Capability.EDIT}
    parser_classes = [StorableJSONParser]
    serializer_class = BuildingSerializer
    filter_backends = [StrictFilterBackend]
    filterset_class = RegisterFilter
    pagination_class = IdsFirstPagination
    renderer_classes = [QuickJSONRenderer, GeoJSONRenderer]

    def get_queryset(self) -> QuerySet[Building, Any]:
        return (
            Building.objects.none()
            if getattr(self, "swagger_fake_view", False)
            else _rows(user_of(self.request))
        )

    @extend_schema(
        summary="List buildings with their results; a consultant sees only their firm's",
    )
    def get(self, request: Request, *args: Any, **kwargs: Any) -> Response:
        return self.list(request)

    @extend_schema(
        summary="Register a building",
        request=BuildingChangeSerializer,
        responses={(201, JSONRenderer.media_type): BuildingSerializer},
    )
    def post(self, request: Request) -> Response:
        values = validated(BuildingChangeSerializer, request.data)
        reason = values.pop("reason", "")
        request.accepted_renderer = JSONRenderer()
        return _answer(request, register.create_building(user_of(request), values, reason).pk, 201)


class BuildingDetail(APIView):
    required = {"GET": READ_OR_SUBMIT, "PATCH": Capability.EDIT}
    parser_classes = [StorableJSONParser]  # a form cannot tell a flag that is left out from one that is off

    @extend_schema(summary="Read a building", responses=BuildingSerializer)
    def get(self, request: Request, pk: int) -> Response:
        return _answer(request, pk)

    @extend_schema(
        summary="Change a building's facts",
        parameters=[IF_MATCH],
        request=BuildingChangeSerializer,
        responses=BuildingSerializer,
    )
    def patch(self, request: Request, pk: int) -> Response:
        version = _version_seen(request, pk)
        values = validated(BuildingChangeSerializer, request.data)
        reason = values.pop("reason", "")
        register.update_building(user_of(request), pk, version, values, reason)
        return _answer(request, pk)


class BuildingArchive(APIView):
    required = {"POST": Capability.EDIT}

    @extend_schema(
        summary="Archive or restore a building",
        parameters=[IF_MATCH],
        request=ArchiveSerializer,
        responses=BuildingSerializer,
    )
    def post(self, request: Request, pk: int) -> Response:
        version = _version_seen(request, pk)
        register.set_archived(user_of(request), pk, version, **validated(ArchiveSerializer, request.data))
        return _answer(request, pk)


class BuildingOverride(APIView):
    required = {"POST": Capability.EDIT}

    @extend_schema(
        summary="Override a site value",
        parameters=[IF_MATCH],
        request=OverrideSerializer,
        responses=BuildingSerializer,
    )
    def post(self, request: Request, pk: int) -> Response:
        version = _version_seen(request, pk)
        register.set_override(user_of(request), pk, version, **validated(OverrideSerializer, request.data))
        return _answer(request, pk)


urlpatterns = [
    path("buildings/", BuildingList.as_view(), name="api-building-list"),
    path("buildings/<int:pk>/", BuildingDetail.as_view(), name="api-building-detail"),
    path("buildings/<int:pk>/archive/", BuildingArchive.as_view(), name="api-building-archive"),
    path("buildings/<int:pk>/overrides/", BuildingOverride.as_view(), name="api-building-override"),
]
