"""All that a lower layer may ask of a higher one by name. An import would point the wrong way.

Jobs and signals are the other two ways up. Ruff bans `reverse` and `apps` elsewhere in the lower layers.
"""

from enum import StrEnum
from typing import Any

from django.apps import apps
from django.db.models import QuerySet
from django.urls import reverse


class Page(StrEnum):
    """The pages that a notification, an e-mail or a job's result may link to."""

    ASSIGNMENT_LIST = "assignment-list"
    BUILDING_IMPORT_DETAIL = "building-import-detail"
    CANDIDATE_LIST = "candidate-list"
    COMPARISON_DETAIL = "comparison-detail"
    DESIGNATION_DETAIL = "designation-detail"
    DESIGNATION_EXPIRING = "designation-expiring"
    DESIGNATION_LIST = "designation-list"
    OUTLINE_LIST = "outline-list"
    PASSWORD_SET = "password-set"
    SCENARIO_DETAIL = "scenario-detail"
    SCENARIO_DRAFT = "scenario-draft"
    SCENARIO_LIST = "scenario-list"
    STUDY_DETAIL = "study-detail"
    SUBMISSION_DETAIL = "submission-detail"
    SUBMISSION_LIST = "submission-list"

    def url(self, *arguments: object) -> str:
        return reverse(self.value, args=arguments)


def registered_buildings() -> QuerySet[Any]:
    """Every building, archived ones too."""
    buildings: QuerySet[Any] = apps.get_model("buildings.Building").objects.all()
    return buildings
