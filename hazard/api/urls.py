"""Every REST route of `hazard`, under /api/v1/."""

from django.urls import URLPattern, path

from hazard.api import scenarios
from hazard.services.scenarios import VERBS


def _routes(
    prefix: str, name: str, listing: type[scenarios.ScenarioList | scenarios.ShoreLayerList]
) -> list[URLPattern]:
    shared = {"queryset": listing.queryset, "serializer_class": listing.serializer_class}
    return [
        path(f"{prefix}/", listing.as_view(), name=f"api-{name}-list"),
        path(f"{prefix}/<int:pk>/", scenarios.Detail.as_view(**shared), name=f"api-{name}-detail"),
        *(
            path(
                f"{prefix}/<int:pk>/{verb}/",
                scenarios.Use.as_view(verb=verb, **shared),
                name=f"api-{name}-{verb}",
            )
            for verb in VERBS
        ),
    ]


urlpatterns = [
    *_routes("scenarios", "scenario", scenarios.ScenarioList),
    *_routes("shore-lines", "shore", scenarios.ShoreLayerList),
    path("scenarios/<int:pk>/confirm/", scenarios.Confirm.as_view(), name="api-scenario-confirm"),
    path("shore-lines/<int:pk>/width/", scenarios.RiverWidth.as_view(), name="api-shore-width"),
]
