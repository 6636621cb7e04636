"""Results as the API gives them."""

from typing import Any

from rest_framework import serializers

from assessments.engine.status import Status
from assessments.explain.judged_by import JUDGED_BY_LABELS
from assessments.models import Assessment
from assessments.screening import assumption_text

METHOD_HELP = "`primary`, or `secondary` for any accepted submission. `judged_by` tells those apart."
STALE_HELP = "An input or the rules have changed. The result is null until it has been judged again."


def status_field(**options: Any) -> serializers.ChoiceField:
    return serializers.ChoiceField([status.value for status in Status], **options)


def judged_by_field(**options: Any) -> serializers.ChoiceField:
    options["help_text"] = "The check that set `tsunami`. Only `secondary` covers scour and debris."
    return serializers.ChoiceField(list(JUDGED_BY_LABELS), **options)


def listed_capacity_field() -> serializers.IntegerField:
    help_text = "People, as the register lists them or one a m² of refuge area."
    return serializers.IntegerField(allow_null=True, help_text=help_text)


def usable_capacity_field(**options: Any) -> serializers.IntegerField:
    options.setdefault("help_text", "People, on floors that are high enough. Null is unknown, and is not 0.")
    return serializers.IntegerField(allow_null=True, **options)


def ratios_field(**options: Any) -> serializers.DictField:
    options["help_text"] = "Resistance ÷ load for each check. A null ratio has no load."
    return serializers.DictField(child=serializers.FloatField(allow_null=True), **options)


class AssessmentSerializer(serializers.Serializer[Assessment]):
    id = serializers.IntegerField()
    building = serializers.IntegerField(source="building_id")
    created_at = serializers.DateTimeField()
    author = serializers.CharField(source="author.username", allow_null=True)
    job = serializers.IntegerField(source="job_id", allow_null=True)
    method = serializers.ChoiceField(["primary", "secondary"], help_text=METHOD_HELP)
    judged_by = judged_by_field()
    current = serializers.BooleanField(help_text="It is the building's latest result, and is not stale.")
    rule_version = serializers.CharField()
    input_hash = serializers.CharField()
    tsunami = status_field()
    seismic = status_field()
    refuge = status_field()
    ratios = ratios_field(allow_null=True)
    depth_m = serializers.FloatField(source="typed_record.site.depth_m", allow_null=True)
    depth_coefficient = serializers.FloatField(source="typed_record.site.depth_coefficient", allow_null=True)
    required_short_side_m = serializers.FloatField(
        source="typed_record.required_short_side_m", allow_null=True
    )
    missing = serializers.ListField(source="typed_record.missing", child=serializers.CharField())
    assumptions = serializers.SerializerMethodField()
    record = serializers.DictField(help_text="Every input and intermediate value, as stored.")

    def get_assumptions(self, assessment: Assessment) -> list[str]:
        return [assumption_text(assumption) for assumption in assessment.typed_record["assumptions"]]
