"""Every REST route of `register`, under /api/v1/."""

from django.urls import path

from register.api import buildings, candidates, comparisons, designated, exports

urlpatterns = [
    path("buildings/", buildings.BuildingList.as_view(), name="api-building-list"),
    path("buildings/<int:pk>/", buildings.BuildingDetail.as_view(), name="api-building-detail"),
    path("buildings/<int:pk>/archive/", buildings.BuildingArchive.as_view(), name="api-building-archive"),
    path("buildings/<int:pk>/overrides/", buildings.BuildingOverride.as_view(), name="api-building-override"),
    path("candidates/", candidates.CandidateList.as_view(), name="api-candidate-list"),
    path("candidates/search/", candidates.Search.as_view(), name="api-candidate-search"),
    path("candidates/add/", candidates.Add.as_view(), name="api-candidate-add"),
    path("exports/candidates.xlsx", candidates.CandidateExport.as_view(), name="api-candidate-export"),
    path("comparisons/", comparisons.ComparisonList.as_view(), name="api-comparison-list"),
    path("comparisons/<int:pk>/", comparisons.ComparisonDetail.as_view(), name="api-comparison-detail"),
    path(
        "comparisons/<int:pk>/changes/",
        comparisons.ComparisonChanges.as_view(),
        name="api-comparison-changes",
    ),
    path(
        "comparisons/<int:pk>/activate/",
        comparisons.ComparisonActivate.as_view(),
        name="api-comparison-activate",
    ),
    path("designated-buildings/", designated.SiteList.as_view(), name="api-site-list"),
    path("designated-buildings/changes/", designated.Feed.as_view(), name="api-site-changes"),
    path("open-data/", designated.OpenData.as_view(), name="api-open-data"),
    path("exports/buildings.<slug:suffix>", exports.BuildingExport.as_view(), name="api-building-export"),
    path(
        "exports/designated.<slug:suffix>", exports.DesignatedExport.as_view(), name="api-designated-export"
    ),
]
