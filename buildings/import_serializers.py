"""List imports as the API takes and gives them."""

from typing import Any

from rest_framework import serializers

from buildings.importing.plan import Outcome
from buildings.models import ImportLine, ListImport
from buildings.models.list_import import STATUS_LABELS
from buildings.readers.options import AXIS_ORDERS
from core.api.jobs import JobSerializer
from core.api.problems import describe
from core.japanese.ranks import NOT_RANKS, RANK_LEGENDS
from hazard.models.shore import SHORE_KINDS

BUILDINGS = "buildings"


class ImportKind(serializers.Serializer[Any]):
    kind = serializers.ChoiceField([BUILDINGS, "hazard", *SHORE_KINDS], default=BUILDINGS)


class _TextPairs(serializers.JSONField):
    """An object of texts, which a multipart form sends as JSON."""

    def to_internal_value(self, data: Any) -> dict[str, str]:
        texts = serializers.DictField(child=serializers.CharField(allow_blank=True, max_length=500))
        return dict(texts.run_validation(super().to_internal_value(data)))


class ListOptionsSerializer(serializers.Serializer[Any]):
    encoding = serializers.CharField(max_length=40, allow_blank=True, required=False)
    sheet = serializers.CharField(max_length=500, allow_blank=True, required=False, help_text="Or a layer.")
    header_row = serializers.IntegerField(
        min_value=0, max_value=1_048_576, allow_null=True, required=False, help_text="0 if there is none."
    )
    columns = _TextPairs(
        required=False, help_text='Such as {"name": "SAFIELD001", "capacity": "H", "notes": ""}.'
    )
    crs = serializers.CharField(
        max_length=60, allow_blank=True, required=False, help_text="Such as EPSG:6675."
    )
    axis_order = serializers.ChoiceField(list(AXIS_ORDERS), allow_blank=True, required=False)
    units = _TextPairs(required=False, help_text='Such as {"depth_m": "cm"}.')
    all_rows = serializers.BooleanField(required=False, help_text="Also the rows not marked for tsunami.")
    ranks = serializers.CharField(
        max_length=2000,
        allow_blank=True,
        required=False,
        help_text=f"The legend of a column of depth ranks: {', '.join(RANK_LEGENDS)}, or such as "
        f"1=0-0.3;2=0.3-1;3=1m+. `{NOT_RANKS}` if they are depths.",
    )
    confirm_shallow = serializers.BooleanField(
        required=False, help_text="The unit is right, although it leaves every depth tiny."
    )
    skip_hidden = serializers.BooleanField(
        required=False, help_text="Leave out the rows and columns that Excel hides."
    )
    open_ground_by_name = serializers.BooleanField(
        required=False, help_text="Sites named like a park, with no structure or floors, are open ground."
    )


class ListUploadSerializer(ImportKind, ListOptionsSerializer):
    """Whatever is left out is detected."""

    file = serializers.FileField()
    commit = serializers.BooleanField(default=False, help_text="Import at once, without a preview.")
    as_designated = serializers.BooleanField(default=False, help_text="The buildings are already designated.")
    ignore_saved_layout = serializers.BooleanField(
        default=False, help_text="Do not use the options that were saved for these headings."
    )


class ListRevisionSerializer(ListOptionsSerializer):
    remember = serializers.BooleanField(
        required=False, help_text="Use these for files with the same headings."
    )


class ListCommitSerializer(serializers.Serializer[Any]):
    as_designated = serializers.BooleanField(allow_null=True, default=None, help_text="Default: as uploaded.")


class ListImportSerializer(serializers.ModelSerializer[ListImport]):
    file = serializers.CharField(source="file.name")
    created_by = serializers.CharField(source="created_by.username", allow_null=True)
    status = serializers.ChoiceField(list(STATUS_LABELS))
    job = JobSerializer(help_text="The latest job.")
    layout = serializers.DictField(help_text="What was detected, and each column's first values.")
    counts = serializers.DictField(child=serializers.IntegerField(), help_text="Lines by outcome.")
    notes = serializers.ListField(child=serializers.CharField())
    warnings = serializers.ListField(
        child=serializers.CharField(), help_text="Those of the notes that may make a result wrong."
    )
    problems = serializers.SerializerMethodField(help_text="Why it cannot go on; a `code` names an option.")

    class Meta:
        model = ListImport
        fields = (
            *("id", "file", "status", "counts", "notes", "problems", "options", "as_designated", "layout"),
            *("job", "version", "created_by", "created_at", "committed_at", "warnings"),
        )

    def get_problems(self, upload: ListImport) -> list[dict[str, Any]]:
        return [describe(problem) for problem in upload.questions]


class ImportLineQuery(serializers.Serializer[Any]):
    outcome = serializers.ChoiceField([outcome.value for outcome in Outcome], required=False)


class ImportLineSerializer(serializers.ModelSerializer[ImportLine]):
    cell = serializers.CharField(source="problem.cell", default="")
    column = serializers.CharField(source="problem.column", default="")
    field = serializers.CharField(source="problem.field", default="")
    details = serializers.ListField(source="sentences", child=serializers.CharField())

    class Meta:
        model = ImportLine
        fields = ("outcome", "row", "name", "building_id", "cell", "column", "field", "details")
