"""The register. It is served from this layer because each building shows its result and its designation."""

from typing import Any

from django.db.models import QuerySet
from django.shortcuts import get_object_or_404
from drf_spectacular.utils import extend_schema
from rest_framework import generics, serializers
from rest_framework.renderers import JSONRenderer
from rest_framework.request import Request
from rest_framework.response import Response
from rest_framework.views import APIView

from buildings.fields import OVERRIDES
from buildings.models import Building
from buildings.serializers import BuildingChangeSerializer
from buildings.services import register
from core.access import READ_OR_SUBMIT, Capability, user_of
from core.api.base import IF_MATCH, validated, version_from_if_match, with_etag
from core.api.filters import StrictFilterBackend
from core.api.geojson import GeoJSONRenderer
from core.api.parsers import StorableJSONParser
from core.api.renderers import QuickJSONRenderer
from register.api.rows import BuildingSerializer, RowPagination, rows_for
from register.queries.buildings import RegisterFilter


class ArchiveSerializer(serializers.Serializer[Any]):
    archived = serializers.BooleanField(default=True, help_text="False restores the building.")
    reason = serializers.CharField(max_length=1000)


class OverrideSerializer(serializers.Serializer[Any]):
    name = serializers.ChoiceField(list(OVERRIDES))
    value = serializers.FloatField(allow_null=True, help_text="Null goes back to the map's value.")
    reason = serializers.CharField(max_length=1000)


def _answer(request: Request, building_id: int, status: int = 200) -> Response:
    rows: Any = rows_for(user_of(request))  # of dicts, which the stubs do not expect
    row = get_object_or_404(rows, pk=building_id)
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
    pagination_class = RowPagination
    renderer_classes = [QuickJSONRenderer, GeoJSONRenderer]

    def get_queryset(self) -> QuerySet[Building, Any]:
        return (
            Building.objects.none()
            if getattr(self, "swagger_fake_view", False)
            else rows_for(user_of(self.request))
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
