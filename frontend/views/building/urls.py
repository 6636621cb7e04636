"""Every route of this area."""

from django.urls import path

from frontend.views.building import changes, detail, judgement_chart, position, reports

urlpatterns = [
    path("buildings/add/", changes.building_add, name="building-add"),
    path("buildings/<int:pk>/edit/", changes.building_edit, name="building-edit"),
    path("buildings/<int:pk>/archive/", changes.building_archive, {"archive": True}, name="building-archive"),
    path(
        "buildings/<int:pk>/restore/", changes.building_archive, {"archive": False}, name="building-restore"
    ),
    path("buildings/<int:pk>/override/<slug:name>/", changes.building_override, name="building-override"),
    path("buildings/<int:pk>/settle/<slug:name>/", changes.building_settle, name="building-settle"),
    path("buildings/<int:pk>/", detail.building_detail, name="building-detail"),
    path("buildings/<int:pk>/status/", detail.building_status, name="building-status"),
    path("buildings/assessments/<int:pk>/", detail.assessment_detail, name="assessment-detail"),
    path("buildings/assessments/<int:pk>/confirm/", detail.assessment_confirm, name="assessment-confirm"),
    path("judgement-chart/", judgement_chart.calculator, name="judgement-chart"),
    path("judgement-chart/set/", judgement_chart.chart_set, name="judgement-chart-set"),
    path("buildings/<int:pk>/cells/", position.building_cells, name="building-cells"),
    path("buildings/<int:pk>/position/", position.building_position, name="building-position"),
    path("buildings/assessments/<int:pk>/report/", reports.assessment_report, name="assessment-report"),
    path("submissions/<int:pk>/report/", reports.submission_report, name="submission-report"),
]
