"""Hazard maps and shore lines: listing, importing, and putting them into use."""

from typing import Any

from django.db import transaction
from django.db.models import QuerySet
from django.urls import reverse
from drf_spectacular.utils import extend_schema, extend_schema_view
from rest_framework import generics
from rest_framework.parsers import MultiPartParser
from rest_framework.request import Request
from rest_framework.response import Response

from core.access import Capability, user_of
from core.api.base import validated
from core.api.jobs import JobSerializer
from core.models import Job, User
from hazard.api import serializers as shapes
from hazard.layers.confirmations import Confirmation
from hazard.layers.options import SEPARATE_LAYERS
from hazard.models import Scenario, ShoreLayer
from hazard.models.draft import MAP
from hazard.services import scenarios
from hazard.services.imports import Upload, start_import
from hazard.services.local_files import store_together

_SCENARIOS = Scenario.objects.select_related("created_by").prefetch_related("files").order_by("pk")
_SHORE_LAYERS = ShoreLayer.objects.select_related("created_by").prefetch_related("files").order_by("pk")


@transaction.atomic
def start_upload(user: User, data: dict[str, Any]) -> Job:
    """From the values of an upload serializer."""
    layers = [layer for layer in SEPARATE_LAYERS if layer in data]
    files = [[data["file"], *data.get("side_files", ())], *(data[layer] for layer in layers)]
    options = shapes.options_in(data).for_files(layers, data.get("water_level_ranks", ""))
    uploads = [Upload(store_together(user, file), own) for file, own in zip(files, options, strict=True)]
    return start_import(user, data.get("kind", MAP), uploads, data["name"], data["activate"])


class _List(generics.ListAPIView[Any]):
    required = {"GET": Capability.READ, "POST": Capability.IMPORT}
    parser_classes = [MultiPartParser]
    upload_serializer: type[shapes.UploadSerializer]

    def filter_queryset(self, queryset: QuerySet[Any]) -> QuerySet[Any]:
        query = validated(shapes.ImportedQuery, self.request.query_params)
        return queryset.filter(**{name: value for name, value in query.items() if value is not None})

    def post(self, request: Request) -> Response:
        job = start_upload(user_of(request), validated(self.upload_serializer, request.data))
        return Response(
            JobSerializer(job).data, 202, headers={"Location": reverse("api-job-detail", args=[job.pk])}
        )


@extend_schema_view(
    get=extend_schema(summary="List hazard maps", parameters=[shapes.ImportedQuery]),
    post=extend_schema(
        summary="Upload a hazard map", request=shapes.ScenarioUploadSerializer, responses={202: JobSerializer}
    ),
)
class ScenarioList(_List):
    """Hazard maps. POST starts an import; its job's result holds `scenario_id`."""

    queryset = _SCENARIOS
    serializer_class = shapes.ScenarioSerializer
    upload_serializer = shapes.ScenarioUploadSerializer


@extend_schema_view(
    get=extend_schema(summary="List coast and river lines", parameters=[shapes.ImportedQuery]),
    post=extend_schema(
        summary="Upload coast or river lines",
        request=shapes.ShoreUploadSerializer,
        responses={202: JobSerializer},
    ),
)
class ShoreLayerList(_List):
    """Coast and river lines. POST starts an import; its job's result holds `shore_layer_id`."""

    queryset = _SHORE_LAYERS
    serializer_class = shapes.ShoreLayerSerializer
    upload_serializer = shapes.ShoreUploadSerializer


@extend_schema(summary="Read what was imported")
class Detail(generics.RetrieveAPIView[Any]):
    """One import, and how its files were read."""

    required = {"GET": Capability.READ}


class Use(generics.GenericAPIView[Any]):
    """Put it into use or out of it, which judges the city again; or archive one that is not in use."""

    required = {"POST": Capability.IMPORT}
    verb = ""

    @extend_schema(summary="Change whether it is in use", request=shapes.ReasonSerializer)
    def post(self, request: Request, pk: int) -> Response:
        reason = validated(shapes.ReasonSerializer, request.data)["reason"]
        scenarios.change_use(user_of(request), self.get_queryset().model, pk, self.verb, reason)
        return Response(self.get_serializer(self.get_object()).data)


class Confirm(generics.GenericAPIView[Scenario]):
    """Vouch for one of a map's `unconfirmed` doubts, which judges the city again."""

    required = {"POST": Capability.IMPORT}
    queryset, serializer_class = _SCENARIOS, shapes.ScenarioSerializer

    @extend_schema(summary="Confirm what was doubted in a map", request=shapes.MapConfirmationSerializer)
    def post(self, request: Request, pk: int) -> Response:
        given = validated(shapes.MapConfirmationSerializer, request.data)
        scenarios.confirm(user_of(request), pk, Confirmation(given["confirmation"]), given["reason"])
        return Response(self.get_serializer(self.get_object()).data)


class RiverWidth(generics.GenericAPIView[ShoreLayer]):
    """Half of the width is taken off every distance to these lines. The city is judged again."""

    required = {"POST": Capability.IMPORT}
    queryset, serializer_class = _SHORE_LAYERS, shapes.ShoreLayerSerializer

    @extend_schema(summary="State the width of rivers", request=shapes.RiverWidthSerializer)
    def post(self, request: Request, pk: int) -> Response:
        given = validated(shapes.RiverWidthSerializer, request.data)
        scenarios.set_river_width(user_of(request), pk, given["river_width_m"], given["reason"])
        return Response(self.get_serializer(self.get_object()).data)
