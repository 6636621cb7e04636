"""Every route of this area."""

from django.urls import path

from frontend.views.designations import lists, paperwork, steps

urlpatterns = [
    path("designations/", lists.designation_list, name="designation-list"),
    path("designations/expiring/", lists.expiring_list, name="designation-expiring"),
    path("designations/ledger/", lists.ledger_file, name="designation-ledger"),
    path("designations/notices/<slug:kind>/", lists.notice, name="designation-notice"),
    path("designations/<int:pk>/", lists.designation_detail, name="designation-detail"),
    path("buildings/<int:pk>/papers/add/", paperwork.add_paper, name="paper-add"),
    path("papers/<int:pk>/withdraw/", paperwork.withdraw_paper, name="paper-withdraw"),
    path("papers/<int:pk>/file/", paperwork.paper_file, name="paper-file"),
    path("buildings/<int:pk>/unlocking/", paperwork.edit_unlocking, name="unlocking-edit"),
    path("buildings/<int:pk>/change-reports/add/", paperwork.report_change, name="change-report-add"),
    path("change-reports/<int:pk>/file/", paperwork.report_file, name="change-report-file"),
    path("designations/propose/", steps.propose, name="designation-propose"),
    path("designations/pre-existing/", steps.record_existing, name="designation-pre-existing"),
    path("designations/approve/", steps.approve, name="designation-approve"),
    *(
        path(
            f"designations/<int:pk>/{verb}/", steps.decision_view(verb, decision), name=f"designation-{verb}"
        )
        for verb, decision in steps.DECISIONS.items()
    ),
]
