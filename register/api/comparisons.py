"""What a hazard map would change, before it is put into use."""

from typing import Any

from django.db.models import QuerySet
from django.shortcuts import get_object_or_404
from django.urls import reverse
from drf_spectacular.utils import extend_schema, extend_schema_field, extend_schema_view
from rest_framework import generics, serializers
from rest_framework.request import Request
from rest_framework.response import Response

from core.access import Capability, user_of
from core.api.base import validated
from core.api.jobs import JobSerializer
from hazard.api.serializers import ReasonSerializer
from register.models import Comparison, ResultChange
from register.services import comparisons


class ComparisonSummarySerializer(serializers.Serializer[Any]):
    compared = serializers.IntegerField(help_text="Buildings judged.")
    changed = serializers.IntegerField(help_text="Buildings whose status or capacity would differ.")
    stop_passing = serializers.IntegerField()
    start_passing = serializers.IntegerField()
    designated_stop_passing = serializers.IntegerField()
    designated_capacity_lost = serializers.IntegerField(help_text="People. Gains are not subtracted.")
    designated_capacity_gained = serializers.IntegerField()
    designated_capacity_unknown = serializers.IntegerField(
        help_text="Designated buildings that stop passing and have no known capacity."
    )
    designated_start_failing = serializers.IntegerField(
        help_text="Designated buildings that neither pass nor fail now, and would fail."
    )


class ComparisonSerializer(serializers.ModelSerializer[Comparison]):
    job = JobSerializer(read_only=True)

    class Meta:
        model = Comparison
        fields: tuple[str, ...] = ("id", "scenario", "kept", "replaced", "job")
        read_only_fields = ("scenario", "kept", "replaced")


class ComparisonResultSerializer(ComparisonSerializer):
    out_of_date = serializers.SerializerMethodField()
    summary = serializers.SerializerMethodField(help_text="Null until the job has succeeded.")

    class Meta(ComparisonSerializer.Meta):
        fields = (*ComparisonSerializer.Meta.fields, "out_of_date", "summary")

    def get_out_of_date(self, comparison: Comparison) -> bool:
        return comparisons.is_out_of_date(comparison)

    @extend_schema_field(ComparisonSummarySerializer(allow_null=True))
    def get_summary(self, comparison: Comparison) -> dict[str, int] | None:
        return comparisons.summary_of(comparison) if comparison.is_complete else None


class ResultChangeSerializer(serializers.ModelSerializer[ResultChange]):
    name = serializers.CharField(source="building.name")
    designated = serializers.BooleanField()

    class Meta:
        model = ResultChange
        exclude = ("id", "comparison")


class NewComparisonSerializer(serializers.Serializer[Any]):
    scenario = serializers.IntegerField(min_value=1, help_text="A scenario that is not active.")
    replaced = serializers.ListField(
        child=serializers.IntegerField(min_value=1),
        default=list,
        help_text="The active scenarios that it would take the place of. The others stay.",
    )


class ChangesQuery(serializers.Serializer[Any]):
    part = serializers.ChoiceField(list(comparisons.PARTS), default="all")


@extend_schema_view(
    post=extend_schema(request=NewComparisonSerializer, responses={202: ComparisonResultSerializer})
)
class ComparisonList(generics.ListAPIView[Comparison]):
    """Comparisons, newest first. POST starts one; its job can be cancelled."""

    required = {"GET": Capability.READ, "POST": Capability.IMPORT}
    queryset = comparisons.comparisons()
    serializer_class = ComparisonSerializer

    def post(self, request: Request) -> Response:
        given = validated(NewComparisonSerializer, request.data)
        comparison = comparisons.start(user_of(request), given["scenario"], given["replaced"])
        location = reverse("api-comparison-detail", args=[comparison.pk])
        return Response(ComparisonResultSerializer(comparison).data, 202, headers={"Location": location})


class ComparisonDetail(generics.RetrieveAPIView[Comparison]):
    """Poll this until `job.is_finished`."""

    required = {"GET": Capability.READ}
    queryset = comparisons.comparisons()
    serializer_class = ComparisonResultSerializer


@extend_schema_view(get=extend_schema(parameters=[ChangesQuery]))
class ComparisonChanges(generics.ListAPIView[ResultChange]):
    """The buildings that would change, designated ones first. 409 until the job has succeeded."""

    required = {"GET": Capability.READ}
    queryset = ResultChange.objects.none()
    serializer_class = ResultChangeSerializer

    def get_queryset(self) -> QuerySet[ResultChange]:
        comparison = get_object_or_404(Comparison, pk=self.kwargs["pk"])
        part = validated(ChangesQuery, self.request.query_params)["part"]
        return comparisons.changes_of(comparison, part).select_related("building")


class ComparisonActivate(generics.GenericAPIView[Comparison]):
    """Activate the scenario and deactivate those that it replaces. 409 if the comparison is out of date."""

    required = {"POST": Capability.IMPORT}
    queryset = comparisons.comparisons()
    serializer_class = ComparisonResultSerializer

    @extend_schema(request=ReasonSerializer)
    def post(self, request: Request, pk: int) -> Response:
        comparison = self.get_object()
        comparisons.activate(
            user_of(request), comparison, validated(ReasonSerializer, request.data)["reason"]
        )
        return Response(self.get_serializer(comparison).data)
