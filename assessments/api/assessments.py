"""Every judgement that was ever made, and asking for a new one."""

from typing import Any

from django.db.models import Exists, OuterRef, QuerySet
from django.shortcuts import get_object_or_404
from drf_spectacular.utils import extend_schema
from rest_framework import generics, serializers
from rest_framework.request import Request
from rest_framework.response import Response
from rest_framework.views import APIView

from assessments.models import Assessment
from assessments.serializers import AssessmentSerializer
from assessments.services.judging import judge_again
from assessments.services.present import with_result
from assessments.services.standing import confirm_estimates
from buildings.models import Building
from core.access import Capability, user_of
from core.api.base import validated
from core.api.jobs import JobSerializer
from core.staleness import QUICK_BUILDINGS

ASSESSMENTS = Assessment.objects.select_related("author").annotate(
    current=Exists(Building.objects.filter(with_result(assessment=OuterRef("pk")), pk=OuterRef("building")))
)


class JudgementSerializer(serializers.Serializer[Any]):
    buildings = serializers.ListField(
        child=serializers.IntegerField(min_value=1, max_value=2**53),
        required=False,
        min_length=1,
        max_length=QUICK_BUILDINGS,
        help_text="Leave out for the whole city.",
    )


class ConfirmationSerializer(serializers.Serializer[Any]):
    note = serializers.CharField(default="", allow_blank=True, max_length=1000)


@extend_schema(summary="List every judgement in the city, the newest first")
class AssessmentList(generics.ListAPIView[Assessment]):
    required = {"GET": Capability.READ}
    serializer_class = AssessmentSerializer
    queryset = ASSESSMENTS.order_by("-id")


@extend_schema(summary="List a building's judgements, the newest first")
class BuildingAssessments(AssessmentList):
    def get_queryset(self) -> QuerySet[Assessment]:
        building = get_object_or_404(Building, pk=self.kwargs["pk"])
        return ASSESSMENTS.filter(building=building).order_by("-created_at", "-id")


@extend_schema(summary="Read a judgement")
class AssessmentDetail(generics.RetrieveAPIView[Assessment]):
    required = {"GET": Capability.READ}
    serializer_class = AssessmentSerializer
    queryset = ASSESSMENTS


class AssessmentConfirmation(APIView):
    required = {"POST": Capability.EDIT}

    @extend_schema(
        summary="Confirm the estimated inputs", request=ConfirmationSerializer, responses={204: None}
    )
    def post(self, request: Request, pk: int) -> Response:
        assessment = get_object_or_404(Assessment, pk=pk)
        confirm_estimates(user_of(request), assessment.pk, **validated(ConfirmationSerializer, request.data))
        return Response(status=204)


class Judgements(APIView):
    required = {"POST": Capability.EDIT}

    @extend_schema(summary="Judge again", request=JudgementSerializer, responses={202: JobSerializer})
    def post(self, request: Request) -> Response:
        job = judge_again(user_of(request), validated(JudgementSerializer, request.data).get("buildings"))
        return Response(JobSerializer(job, context={"request": request}).data, 202)
