"""Every REST route of `buildings`, under /api/v1/."""

from django.urls import path

from buildings.api import imports, outlines

urlpatterns = [
    path("imports/", imports.ImportList.as_view(), name="api-import-list"),
    path("imports/<int:pk>/", imports.ImportDetail.as_view(), name="api-import-detail"),
    path("imports/<int:pk>/commit/", imports.ImportCommit.as_view(), name="api-import-commit"),
    path("imports/<int:pk>/revert/", imports.ImportRevert.as_view(), name="api-import-revert"),
    path("imports/<int:pk>/lines/", imports.ImportLines.as_view(), name="api-import-lines"),
    path("imports/<int:pk>/report/", imports.ImportReport.as_view(), name="api-import-report"),
    path("outline-layers/", outlines.LayerList.as_view(), name="api-outline-layer-list"),
    path("outline-layers/<int:pk>/", outlines.LayerDetail.as_view(), name="api-outline-layer-detail"),
    path("outline-matches/", outlines.MatchList.as_view(), name="api-outline-match-list"),
    path(
        "buildings/<int:pk>/outline-match/", outlines.MatchDetail.as_view(), name="api-outline-match-detail"
    ),
]
