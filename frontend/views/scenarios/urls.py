"""Every route of this area."""

from django.urls import path

from frontend.views.scenarios import compare, maps, wizard
from hazard.models import Scenario, ShoreLayer
from hazard.services import scenarios

urlpatterns = [
    path("scenarios/<int:pk>/compare/", compare.scenario_compare, name="scenario-compare"),
    path("scenarios/comparisons/<int:pk>/", compare.comparison_detail, name="comparison-detail"),
    path("scenarios/comparisons/<int:pk>/changes.xlsx", compare.comparison_export, name="comparison-export"),
    path("scenarios/comparisons/<int:pk>/activate/", compare.comparison_activate, name="comparison-activate"),
    path("scenarios/", maps.scenario_list, name="scenario-list"),
    path("scenarios/<int:pk>/", maps.scenario_detail, name="scenario-detail"),
    path("scenarios/<int:pk>/picture.png", maps.scenario_picture, name="scenario-picture"),
    path("scenarios/<int:pk>/confirm/", maps.confirm, name="scenario-confirm"),
    path("scenarios/lines/<int:pk>/width/", maps.river_width, name="shore-width"),
    *(
        path(
            f"{prefix}/<int:pk>/{verb}/",
            maps.change_use,
            {"model": model, "verb": verb},
            name=f"{name}-{verb}",
        )
        for prefix, name, model in (
            ("scenarios", "scenario", Scenario),
            ("scenarios/lines", "shore", ShoreLayer),
        )
        for verb in scenarios.VERBS
    ),
    path("scenarios/import/", wizard.upload, {"is_map": True}, name="scenario-import"),
    path("scenarios/lines/import/", wizard.upload, {"is_map": False}, name="shore-import"),
    path("scenarios/import/<int:pk>/", wizard.review, name="scenario-draft"),
    path("scenarios/import/<int:pk>/picture.png", wizard.picture, name="scenario-draft-picture"),
    path("scenarios/import/<int:pk>/discard/", wizard.discard, name="scenario-draft-discard"),
]
