"""Which firm works on which building. For a consultant this is the whole register."""

from typing import Any

from django.db.models import QuerySet
from drf_spectacular.utils import extend_schema, extend_schema_view, inline_serializer
from rest_framework import generics, serializers
from rest_framework.request import Request
from rest_framework.response import Response

from assessments.models import Assignment
from assessments.services.assignments import assign, visible_assignments
from core.access import READ_OR_SUBMIT, Capability, user_of
from core.api.base import MAX_ID, validated
from core.models import Firm


class AssignmentSerializer(serializers.ModelSerializer[Assignment]):
    name = serializers.CharField(source="building.name")
    address = serializers.CharField(source="building.address")
    structure = serializers.CharField(source="building.structure")
    storeys = serializers.IntegerField(source="building.storeys", allow_null=True)
    height_m = serializers.FloatField(source="building.height_m", allow_null=True)
    short_side_m = serializers.FloatField(source="building.short_side_m", allow_null=True)
    depth_m = serializers.FloatField(source="building.standing.depth_m", allow_null=True)
    depth_coefficient = serializers.FloatField(source="building.standing.depth_coefficient", allow_null=True)
    stale = serializers.BooleanField(help_text="An input has changed, and the depth does not yet show it.")
    firm = serializers.CharField(source="firm.name")
    latest_submission = serializers.IntegerField(source="latest_id", allow_null=True)
    latest_state = serializers.CharField(allow_null=True)

    class Meta:
        model = Assignment
        fields = [
            *("building", "name", "address", "structure", "storeys", "height_m", "short_side_m", "depth_m"),
            *(
                "depth_coefficient",
                "stale",
                "firm",
                "note",
                "assigned_at",
                "latest_submission",
                "latest_state",
            ),
        ]


class NewAssignmentsSerializer(serializers.Serializer[Any]):
    buildings = serializers.ListField(
        child=serializers.IntegerField(min_value=1, max_value=MAX_ID), min_length=1, max_length=1000
    )
    firm = serializers.SlugRelatedField(
        "name",
        queryset=Firm.objects.all(),
        allow_null=True,
        help_text="Its name; null takes the buildings back.",
    )
    note = serializers.CharField(max_length=2000, allow_blank=True, default="")


@extend_schema_view(get=extend_schema(summary="List assigned buildings; a consultant sees only their firm's"))
class AssignmentList(generics.ListAPIView[Assignment]):
    required = {"GET": READ_OR_SUBMIT, "POST": Capability.REVIEW}
    serializer_class = AssignmentSerializer

    def get_queryset(self) -> QuerySet[Assignment]:
        if getattr(self, "swagger_fake_view", False):
            return Assignment.objects.none()
        return visible_assignments(user_of(self.request))

    @extend_schema(
        summary="Assign buildings to a firm",
        request=NewAssignmentsSerializer,
        responses={200: inline_serializer("AssignmentsChanged", {"changed": serializers.IntegerField()})},
    )
    def post(self, request: Request) -> Response:
        values = validated(NewAssignmentsSerializer, request.data)
        return Response(
            {"changed": assign(user_of(request), values["buildings"], values["firm"], values["note"])}
        )
