"""Every REST route of `designations`, under /api/v1/."""

from django.urls import path

from designations.api import paperwork, workflow

urlpatterns = [
    path("buildings/<int:pk>/papers/", paperwork.PaperList.as_view(), name="api-paper-list"),
    path("papers/<int:pk>/file/", paperwork.PaperFile.as_view(), name="api-paper-file"),
    path("papers/<int:pk>/withdraw/", paperwork.PaperWithdrawal.as_view(), name="api-paper-withdraw"),
    path(
        "buildings/<int:pk>/change-reports/",
        paperwork.ChangeReportList.as_view(),
        name="api-change-report-list",
    ),
    path(
        "change-reports/<int:pk>/file/", paperwork.ChangeReportFile.as_view(), name="api-change-report-file"
    ),
    path("buildings/<int:pk>/unlocking/", paperwork.UnlockingDetail.as_view(), name="api-unlocking"),
    path(
        "designations/<int:pk>/notices/<slug:kind>/",
        paperwork.Notice.as_view(),
        name="api-designation-notice",
    ),
    path("designations/ledger/", paperwork.Ledger.as_view(), name="api-designation-ledger"),
    path("designations/", workflow.DesignationList.as_view(), name="api-designation-list"),
    path("designations/approve/", workflow.Approvals.as_view(), name="api-designation-approve-many"),
    path("designations/pre-existing/", workflow.PreExisting.as_view(), name="api-designation-pre-existing"),
    path("designations/<int:pk>/", workflow.DesignationDetail.as_view(), name="api-designation-detail"),
    *(
        path(f"designations/<int:pk>/{verb}/", view, name=f"api-designation-{verb}")
        for verb, view in workflow.STEPS.items()
    ),
]
