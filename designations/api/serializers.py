"""Designations and their paperwork, as the API reads and writes them."""

from functools import cached_property
from typing import Any

from drf_spectacular.utils import extend_schema_field
from rest_framework import serializers

from core.api.base import MAX_ID
from core.api.problems import describe
from core.models import CitySettings
from designations.models import Basis, ChangeReport, Designation, Paper, Review, State, Unlocking
from designations.models.designation import PROPOSABLE_BASES
from designations.models.paperwork import PAPER_NAMES
from designations.models.review import CHANGE_NAMES
from designations.reasons import reason_for
from designations.services import lists
from designations.services.steps import MAX_AT_ONCE

MAX_TEXT = 2000


def _id(**options: Any) -> serializers.IntegerField:
    return serializers.IntegerField(min_value=1, max_value=MAX_ID, **options)


def _optional_text(**options: Any) -> serializers.CharField:
    return serializers.CharField(max_length=MAX_TEXT, allow_blank=True, default="", **options)


class ObstacleSerializer(serializers.Serializer[Any]):
    detail = serializers.CharField()
    code = serializers.CharField(required=False)


class ReviewReasonSerializer(serializers.Serializer[Any]):
    opened_at = serializers.DateTimeField(source="review.opened_at")
    assessment = serializers.IntegerField(source="review.assessment_id", allow_null=True)
    change_report = serializers.IntegerField(source="review.report_id", allow_null=True)
    changes = serializers.ListField(child=serializers.CharField(), help_text="What changed, in words.")
    findings = serializers.ListField(child=serializers.CharField(), help_text="What stands against it now.")

    def to_representation(self, review: Review) -> dict[str, Any]:
        return super().to_representation(reason_for(review))


class DesignationSerializer(serializers.Serializer[Any]):
    id = serializers.IntegerField()
    building = serializers.IntegerField(source="building_id")
    building_name = serializers.CharField(source="building")
    basis = serializers.ChoiceField([str(basis) for basis in Basis])
    state = serializers.ChoiceField([str(state) for state in State])
    assessment = serializers.IntegerField(source="assessment_id", allow_null=True)
    pre_existing = serializers.BooleanField(source="is_pre_existing", help_text="It predates any check.")
    confirmed = serializers.BooleanField(source="is_confirmed")
    under_review = serializers.BooleanField()
    review_reasons = ReviewReasonSerializer(source="open_reviews", many=True)
    obstacles = serializers.SerializerMethodField(
        help_text="Why it could not be approved now, or kept after a review."
    )
    in_warning_zone = serializers.BooleanField()
    note = serializers.CharField(allow_blank=True)
    created_by = serializers.CharField(source="created_by.username", allow_null=True)
    created_at = serializers.DateTimeField()
    decided_by = serializers.CharField(source="decided_by.username", allow_null=True)
    decided_at = serializers.DateTimeField(allow_null=True)
    decision_reason = serializers.CharField(allow_blank=True)
    designated_on = serializers.DateField(allow_null=True)
    ended_by = serializers.CharField(source="ended_by.username", allow_null=True)
    ended_at = serializers.DateTimeField(allow_null=True)
    end_reason = serializers.CharField(allow_blank=True)
    version = serializers.IntegerField(help_text="Also sent as the ETag.")

    @cached_property
    def city(self) -> CitySettings:
        return CitySettings.current()

    @extend_schema_field(ObstacleSerializer(many=True))
    def get_obstacles(self, designation: Designation) -> list[dict[str, Any]]:
        return [describe(problem) for problem in lists.obstacles(designation, self.city)]


class ProposalSerializer(serializers.Serializer[Any]):
    building = _id()
    basis = serializers.ChoiceField([str(basis) for basis in PROPOSABLE_BASES])
    assessment = _id(required=False, help_text="The result that you saw. If it is not the latest: 409.")
    in_warning_zone = serializers.BooleanField(default=False, help_text="Needed for `evacuation_facility`.")
    note = _optional_text()


class ExistingDesignationsSerializer(serializers.Serializer[Any]):
    buildings = serializers.ListField(child=_id(), min_length=1, max_length=MAX_AT_ONCE)
    basis = serializers.ChoiceField([str(basis) for basis in Basis], default=Basis.UNRECORDED.value)
    designated_on = serializers.DateField(required=False, allow_null=True)


class DecisionReasonSerializer(serializers.Serializer[Any]):
    reason = serializers.CharField(max_length=MAX_TEXT)


class KeepSerializer(DecisionReasonSerializer):
    still_open = serializers.BooleanField(default=False, help_text="A reported closure is not taking place.")


class SeenDesignationSerializer(serializers.Serializer[Any]):
    id = _id()
    version = _id()


class ApprovalsSerializer(serializers.Serializer[Any]):
    designations = serializers.ListField(
        child=SeenDesignationSerializer(), min_length=1, max_length=MAX_AT_ONCE
    )


class RefusedApprovalSerializer(serializers.Serializer[Any]):
    id = serializers.IntegerField()
    errors = ObstacleSerializer(many=True)  # type: ignore[assignment]


class ApprovalOutcomesSerializer(serializers.Serializer[Any]):
    approved = serializers.ListField(child=serializers.IntegerField())
    refused = RefusedApprovalSerializer(many=True)


class PaperSerializer(serializers.Serializer[Paper]):
    id = serializers.IntegerField(read_only=True)
    kind = serializers.ChoiceField([str(kind) for kind in PAPER_NAMES])
    file = serializers.FileField(write_only=True)
    file_name = serializers.CharField(source="file.name", read_only=True)
    party = serializers.CharField(max_length=200, allow_blank=True, default="")
    signed_on = serializers.DateField()
    expires_on = serializers.DateField(required=False, allow_null=True)
    all_owners_consent = serializers.BooleanField(default=False)
    inspection_from = serializers.DateField(required=False, allow_null=True)
    withdrawn_at = serializers.DateTimeField(read_only=True, allow_null=True)


class ChangeReportSerializer(serializers.Serializer[ChangeReport]):
    id = serializers.IntegerField(read_only=True)
    kind = serializers.ChoiceField([str(kind) for kind in CHANGE_NAMES])
    reported_on = serializers.DateField()
    description = serializers.CharField(max_length=MAX_TEXT)
    file = serializers.FileField(write_only=True, required=False)
    file_name = serializers.CharField(source="file.name", read_only=True, allow_null=True)


class UnlockingSerializer(serializers.Serializer[Unlocking]):
    by_day = serializers.CharField(max_length=MAX_TEXT, allow_blank=True)
    by_night = serializers.CharField(max_length=MAX_TEXT, allow_blank=True)
    version = serializers.IntegerField(read_only=True, help_text="0 while nothing is on record.")
