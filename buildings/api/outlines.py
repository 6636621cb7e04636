"""Outline layers, and matching the register to them."""

from typing import Any

from django.shortcuts import get_object_or_404
from django.urls import reverse
from drf_spectacular.utils import extend_schema, inline_serializer
from rest_framework import generics, serializers
from rest_framework.parsers import MultiPartParser
from rest_framework.request import Request
from rest_framework.response import Response
from rest_framework.views import APIView
from shapely.geometry import mapping

from buildings.importing.proposals import Option, Proposal
from buildings.models import Building, OutlineLayer, OutlineMatch
from buildings.readers.options import AXIS_ORDERS, ListOptions
from buildings.services import outline_layers, outline_matches
from buildings.services.outline_matches import Choice
from core.access import Capability, user_of
from core.api.base import IF_MATCH, MAX_ID, validated, version_from_if_match, with_etag
from core.api.jobs import JobSerializer


def _id(**options: Any) -> serializers.IntegerField:
    return serializers.IntegerField(min_value=1, max_value=MAX_ID, **options)


class OutlineLayerSerializer(serializers.ModelSerializer[OutlineLayer]):
    name = serializers.CharField(source="file.name")

    class Meta:
        model = OutlineLayer
        fields = ("id", "name", "source", "outline_count", "created_at")


class OutlineUploadSerializer(serializers.Serializer[Any]):
    file = serializers.FileField(help_text="CityGML, a zip of it, GeoJSON, GeoPackage or a zipped Shapefile.")
    crs = serializers.CharField(max_length=60, required=False, help_text="For a layer that names none.")
    axis_order = serializers.ChoiceField(list(AXIS_ORDERS), required=False)


class OutlineOptionSerializer(serializers.Serializer[Option]):
    id = serializers.IntegerField()
    layer_name = serializers.CharField()
    geometry = serializers.SerializerMethodField()
    facts = serializers.DictField()
    distance_m = serializers.FloatField(allow_null=True)
    area_m2 = serializers.FloatField()
    is_ruled_out = serializers.BooleanField()
    doubts = serializers.ListField(child=serializers.CharField())

    def get_geometry(self, option: Option) -> dict[str, Any]:
        return mapping(option.geometry)


class OutlineProposalSerializer(serializers.Serializer[Proposal]):
    building_id = serializers.IntegerField(source="building.id")
    version = serializers.IntegerField(source="building.version")
    name = serializers.CharField(source="building.name")
    decision = serializers.SerializerMethodField(help_text="confirmed, rejected or null.")
    is_clear = serializers.BooleanField(help_text="The first option may be confirmed in bulk.")
    options = OutlineOptionSerializer(many=True, help_text="The likeliest first.")

    def get_decision(self, proposal: Proposal) -> str | None:
        match = OutlineMatch.objects.filter(pk=proposal.building["id"]).first()
        return None if match is None else "confirmed" if match.is_confirmed else "rejected"


class OutlineDecisionSerializer(serializers.Serializer[Any]):
    outline_id = _id(allow_null=True, help_text="null says that none of them is this building.")
    despite_doubts = serializers.BooleanField(default=False)


class OutlineChoiceSerializer(serializers.Serializer[Any]):
    building_id = _id()
    version = _id()
    outline_id = _id()


class OutlineChoicesSerializer(serializers.Serializer[Any]):
    matches = serializers.ListField(child=OutlineChoiceSerializer(), max_length=500)


class LayerList(generics.ListAPIView[OutlineLayer]):
    """PLATEAU and other polygon layers. They are kept apart from the register."""

    required = {"GET": Capability.READ, "POST": Capability.IMPORT}
    parser_classes = [MultiPartParser]
    serializer_class = OutlineLayerSerializer
    queryset = OutlineLayer.objects.select_related("file")

    @extend_schema(request=OutlineUploadSerializer, responses={202: JobSerializer})
    def post(self, request: Request) -> Response:
        data = validated(OutlineUploadSerializer, request.data)
        job = outline_layers.start_import(user_of(request), data["file"], ListOptions.from_json(data))
        location = reverse("api-job-detail", args=[job.pk])
        return Response(JobSerializer(job).data, 202, headers={"Location": location})


class LayerDetail(generics.RetrieveDestroyAPIView[OutlineLayer]):
    required = {"GET": Capability.READ, "DELETE": Capability.IMPORT}
    serializer_class = OutlineLayerSerializer
    queryset = OutlineLayer.objects.select_related("file")

    def perform_destroy(self, instance: OutlineLayer) -> None:
        outline_layers.remove_layer(user_of(self.request), instance.pk)


class MatchList(generics.GenericAPIView[Any]):
    required = {"GET": Capability.READ, "POST": Capability.EDIT}
    serializer_class = OutlineProposalSerializer
    queryset = Building.objects.none()

    @extend_schema(responses=OutlineProposalSerializer(many=True))
    def get(self, request: Request) -> Response:
        """The buildings that wait for a decision, each with the outlines around it."""
        page = self.paginate_queryset(outline_matches.waiting()) or []
        buildings = Building.objects.filter(pk__in=[building.pk for building in page]).order_by("pk")
        proposals = outline_matches.proposals_for(buildings)
        return self.get_paginated_response([OutlineProposalSerializer(one).data for one in proposals])

    @extend_schema(
        request=OutlineChoicesSerializer,
        responses=inline_serializer(
            "ConfirmedOutlines", {"confirmed": serializers.ListField(child=serializers.IntegerField())}
        ),
    )
    def post(self, request: Request) -> Response:
        """Confirm clear proposals in bulk. Any that is not clear, or has changed, is passed over."""
        choices = [Choice(**one) for one in validated(OutlineChoicesSerializer, request.data)["matches"]]
        return Response({"confirmed": outline_matches.confirm_clear(user_of(request), choices)})


class MatchDetail(APIView):
    required = {"GET": Capability.READ, "POST": Capability.EDIT, "DELETE": Capability.EDIT}

    @extend_schema(responses=OutlineProposalSerializer)
    def get(self, request: Request, pk: int) -> Response:
        get_object_or_404(Building, pk=pk)
        (proposal,) = outline_matches.proposals_for(Building.objects.filter(pk=pk))
        return with_etag(Response(OutlineProposalSerializer(proposal).data), proposal.building["version"])

    @extend_schema(
        request=OutlineDecisionSerializer, responses=OutlineProposalSerializer, parameters=[IF_MATCH]
    )
    def post(self, request: Request, pk: int) -> Response:
        """Confirm an outline, or reject them all."""
        building = get_object_or_404(Building, pk=pk)
        data = validated(OutlineDecisionSerializer, request.data)
        version = version_from_if_match(request)
        version = building.version if version is None else version
        if data["outline_id"] is None:
            outline_matches.reject(user_of(request), pk, version)
        else:
            choice = Choice(pk, version, data["outline_id"])
            outline_matches.confirm(user_of(request), choice, data["despite_doubts"])
        return self.get(request, pk)

    @extend_schema(responses={204: None})
    def delete(self, request: Request, pk: int) -> Response:
        """Undo the decision."""
        outline_matches.undo(user_of(request), get_object_or_404(Building, pk=pk).pk)
        return Response(status=204)
