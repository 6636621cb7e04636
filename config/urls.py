"""Gathers the route list of each API and of each area of the pages."""

from django.urls import include, path

urlpatterns = [
    path("api/v1/", include("register.api.urls")),
    path("api/v1/", include("designations.api.urls")),
    path("api/v1/", include("assessments.api.urls")),
    path("api/v1/", include("buildings.api.urls")),
    path("api/v1/", include("hazard.api.urls")),
    path("api/v1/", include("core.api.urls")),
    path("", include("frontend.views.accounts.urls")),
    path("", include("frontend.views.building.urls")),
    path("", include("frontend.views.designations.urls")),
    path("", include("frontend.views.importing.urls")),
    path("", include("frontend.views.operation.urls")),
    path("", include("frontend.views.overview.urls")),
    path("", include("frontend.views.register.urls")),
    path("", include("frontend.views.scenarios.urls")),
    path("", include("frontend.views.submissions.urls")),
]

handler400 = "frontend.requests.errors.bad_request"
handler403 = "frontend.requests.errors.forbidden"
handler404 = "frontend.requests.errors.not_found"
handler500 = "frontend.requests.errors.server_error"
