"""Every route of this area."""

from django.urls import path

from frontend.views.importing import candidates, lists, outlines

urlpatterns = [
    path("candidates/", candidates.candidate_list, name="candidate-list"),
    path("candidates/search/", candidates.search_again, name="candidate-search"),
    path("candidates/add/", candidates.add, name="candidate-add"),
    path("exports/candidates.xlsx", candidates.export, name="candidate-export"),
    path("imports/", lists.start, name="building-import"),
    path("imports/template/", lists.template, name="building-import-template"),
    path("imports/<int:pk>/", lists.detail, name="building-import-detail"),
    path("imports/<int:pk>/columns/", lists.columns, name="building-import-columns"),
    path("imports/<int:pk>/revert/", lists.revert, name="building-import-revert"),
    path("imports/<int:pk>/report/", lists.report, name="building-import-report"),
    path("imports/<int:pk>/file/", lists.original, name="building-import-file"),
    path("outlines/", outlines.overview, name="outline-list"),
    path("outlines/import/", outlines.upload, name="outline-import"),
    path("outlines/<int:pk>/remove/", outlines.remove, name="outline-remove"),
    path("outlines/next/", outlines.go_on, name="outline-next"),
    path("outlines/clear/", outlines.clear_matches, name="outline-clear"),
    path("buildings/<int:pk>/outline-match/", outlines.match, name="outline-match"),
    path("buildings/<int:pk>/outline-match/undo/", outlines.undo, name="outline-undo"),
]
