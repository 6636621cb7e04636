"""Proposing, deciding and revoking."""

from collections.abc import Callable
from typing import Any

import django_filters as filters
from django.db.models import QuerySet
from django.shortcuts import get_object_or_404
from drf_spectacular.utils import extend_schema, extend_schema_view
from rest_framework import generics, serializers
from rest_framework.request import Request
from rest_framework.response import Response
from rest_framework.views import APIView

from core.access import Capability, user_of
from core.api.base import IF_MATCH, validated, version_from_if_match, with_etag
from core.api.filters import StrictFilterBackend
from core.api.problems import describe
from designations.api import serializers as shapes
from designations.api.serializers import DesignationSerializer
from designations.models import Basis, Designation, State
from designations.services import decisions, lists, pre_existing, proposals, review


class DesignationFilter(filters.FilterSet):
    building = filters.NumberFilter(min_value=1, max_value=shapes.MAX_ID, decimal_places=0)
    state = filters.MultipleChoiceFilter(choices=[(str(state),) * 2 for state in State], distinct=False)
    basis = filters.MultipleChoiceFilter(choices=[(str(basis),) * 2 for basis in Basis], distinct=False)
    ward = filters.CharFilter("building__ward")
    pre_existing = filters.BooleanFilter("assessment", "isnull")
    under_review = filters.BooleanFilter(help_text="True gives the review list.")


def _answer(pk: int, status: int = 200) -> Response:
    designation = get_object_or_404(lists.designations(), pk=pk)
    return with_etag(Response(DesignationSerializer(designation).data, status), designation.version)


@extend_schema_view(get=extend_schema(summary="List proposals and designations"))
class DesignationList(generics.ListCreateAPIView[Designation]):
    required = {"GET": Capability.READ, "POST": Capability.PROPOSE}
    serializer_class = DesignationSerializer
    filter_backends = [StrictFilterBackend]
    filterset_class = DesignationFilter

    def get_queryset(self) -> QuerySet[Designation]:
        return (
            Designation.objects.none() if getattr(self, "swagger_fake_view", False) else lists.designations()
        )

    @extend_schema(
        summary="Propose a designation",
        request=shapes.ProposalSerializer,
        responses={201: DesignationSerializer},
    )
    def post(self, request: Request, *args: Any, **kwargs: Any) -> Response:
        values = validated(shapes.ProposalSerializer, request.data)
        building_id, assessment_id = values.pop("building"), values.pop("assessment", None)
        proposal = proposals.propose(user_of(request), building_id, proposals.Terms(**values), assessment_id)
        return _answer(proposal.pk, 201)


class DesignationDetail(APIView):
    required = {"GET": Capability.READ}

    @extend_schema(summary="Read a designation", responses=DesignationSerializer)
    def get(self, request: Request, pk: int) -> Response:
        return _answer(pk)


def _step(
    summary: str,
    capability: Capability,
    service: Callable[..., Designation],
    body: type[serializers.Serializer[Any]] | None,
) -> Any:
    class Step(APIView):
        required = {"POST": capability}

        @extend_schema(summary=summary, parameters=[IF_MATCH], request=body, responses=DesignationSerializer)
        def post(self, request: Request, pk: int) -> Response:
            get_object_or_404(Designation, pk=pk)
            version = version_from_if_match(request, required=False)
            service(user_of(request), pk, version, **(validated(body, request.data) if body else {}))
            return _answer(pk)

    return Step.as_view()


class Approvals(APIView):
    required = {"POST": Capability.APPROVE}

    @extend_schema(
        summary="Approve many proposals, each checked on its own",
        operation_id="designations_approve_many",
        request=shapes.ApprovalsSerializer,
        responses=shapes.ApprovalOutcomesSerializer,
    )
    def post(self, request: Request) -> Response:
        seen = validated(shapes.ApprovalsSerializer, request.data)["designations"]
        outcomes = decisions.approve_many(user_of(request), {item["id"]: item["version"] for item in seen})
        refused = [{"id": pk, "errors": list(map(describe, why))} for pk, why in outcomes.refused.items()]
        return Response({"approved": [designation.pk for designation in outcomes.done], "refused": refused})


class PreExisting(APIView):
    required = {"POST": Capability.PROPOSE}

    @extend_schema(
        summary="Record buildings as already designated, unconfirmed",
        description="Returns the new records. A building that is or was designated is left as it is.",
        request=shapes.ExistingDesignationsSerializer,
        responses=DesignationSerializer(many=True),
    )
    def post(self, request: Request) -> Response:
        values = validated(shapes.ExistingDesignationsSerializer, request.data)
        adopted = pre_existing.record_existing(user_of(request), values.pop("buildings"), **values)
        rows = lists.designations().filter(pk__in=[designation.pk for designation in adopted])
        return Response(DesignationSerializer(rows, many=True).data)


_REASON = shapes.DecisionReasonSerializer
STEPS = {
    "approve": _step("Approve a proposal", Capability.APPROVE, decisions.approve, None),
    "return": _step("Return a proposal", Capability.APPROVE, decisions.send_back, _REASON),
    "withdraw": _step("Withdraw a proposal", Capability.PROPOSE, proposals.withdraw, _REASON),
    "revoke": _step("Revoke a designation", Capability.APPROVE, decisions.revoke, _REASON),
    "keep": _step(
        "End a review, keeping the designation", Capability.APPROVE, review.keep, shapes.KeepSerializer
    ),
}
