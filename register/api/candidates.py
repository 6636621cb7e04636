"""Candidates found among the outlines."""

from functools import cached_property
from typing import Any

from django.db.models import QuerySet
from django.http.response import HttpResponseBase
from django.urls import reverse
from drf_spectacular.utils import extend_schema, inline_serializer
from rest_framework import generics, serializers
from rest_framework.request import Request
from rest_framework.response import Response
from rest_framework.views import APIView

from assessments.models import Candidate
from assessments.services import candidates
from core.access import Capability, user_of
from core.api.base import MAX_ID, validated
from core.api.filters import StrictFilterBackend
from core.api.jobs import JobSerializer
from core.files import ANY_BYTES, attachment
from register.queries.candidates import CandidateFilter, candidate_rows, candidates_workbook


class CandidateSerializer(serializers.ModelSerializer[Candidate]):
    external_id = serializers.CharField(source="outline.external_id")
    name = serializers.CharField(source="outline.name")
    longitude = serializers.FloatField(source="outline.centre.x")
    latitude = serializers.FloatField(source="outline.centre.y")
    facts = serializers.DictField(source="outline.facts")
    unknown = serializers.ListField(child=serializers.CharField())
    building_id = serializers.IntegerField(allow_null=True, help_text="Its entry in the register.")
    nearby_name = serializers.CharField(allow_null=True, help_text="An entry that may be the same building.")
    out_of_date = serializers.SerializerMethodField(help_text="If true, it may no longer pass: search again.")

    class Meta:
        model = Candidate
        exclude = ("search", "outline")

    @cached_property
    def _is_out_of_date(self) -> bool:
        search = candidates.latest_search()
        return not search or candidates.is_out_of_date(search)

    def get_out_of_date(self, candidate: Candidate) -> bool:
        return self._is_out_of_date


class CandidateSearchSerializer(serializers.Serializer[Any]):
    latest = JobSerializer(allow_null=True, help_text="The search that the list comes from.")
    running = JobSerializer(allow_null=True)
    out_of_date = serializers.BooleanField(help_text="A map, a setting or the outlines have changed since.")


class ChosenCandidatesSerializer(serializers.Serializer[Any]):
    candidates = serializers.ListField(child=serializers.IntegerField(min_value=1, max_value=MAX_ID))


class _Filtered(generics.GenericAPIView[Candidate]):
    required = {"GET": Capability.READ}
    serializer_class = CandidateSerializer
    queryset = Candidate.objects.none()
    filter_backends = [StrictFilterBackend]
    filterset_class = CandidateFilter

    def get_queryset(self) -> QuerySet[Candidate]:
        if getattr(self, "swagger_fake_view", False):
            return Candidate.objects.none()
        return candidate_rows(candidates.latest_search())


class CandidateList(_Filtered, generics.ListAPIView[Candidate]):
    """Undesignated buildings that would pass the tsunami check, as of the latest search."""


class CandidateExport(_Filtered):
    """The same list as an Excel workbook."""

    @extend_schema(responses={(200, ANY_BYTES): bytes}, filters=True)
    def get(self, request: Request) -> HttpResponseBase:
        rows = self.filter_queryset(self.get_queryset())
        return attachment(candidates_workbook(candidates.latest_search(), rows), "candidates.xlsx")


class Search(APIView):
    required = {"GET": Capability.READ, "POST": (Capability.EDIT, Capability.IMPORT)}

    @extend_schema(responses=CandidateSearchSerializer)
    def get(self, request: Request) -> Response:
        """When the list was made, and whether it still holds."""
        search = candidates.latest_search()
        state = {
            "latest": search and search.job,
            "running": candidates.running_search(),
            "out_of_date": bool(search and candidates.is_out_of_date(search)),
        }
        return Response(CandidateSearchSerializer(state).data)

    @extend_schema(request=None, responses={202: JobSerializer})
    def post(self, request: Request) -> Response:
        """Screen every outline again."""
        job = candidates.start_search(user_of(request))
        location = reverse("api-job-detail", args=[job.pk])
        return Response(JobSerializer(job).data, 202, headers={"Location": location})


class Add(APIView):
    """Add candidates to the register. Those that are in it already are passed over."""

    required = {"POST": Capability.EDIT}

    @extend_schema(
        request=ChosenCandidatesSerializer,
        responses=inline_serializer(
            "AddedCandidates", {"buildings": serializers.ListField(child=serializers.IntegerField())}
        ),
    )
    def post(self, request: Request) -> Response:
        chosen = validated(ChosenCandidatesSerializer, request.data)["candidates"]
        return Response({"buildings": candidates.add_to_register(user_of(request), chosen)})
