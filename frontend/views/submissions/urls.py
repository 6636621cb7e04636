"""Every route of this area."""

from django.urls import path

from frontend.views.submissions import assignments, decisions, form, studies, versions, workbook
from frontend.views.submissions.decisions import review

urlpatterns = [
    path("assignments/", assignments.assignment_list, name="assignment-list"),
    path("assignments/add/", assignments.add_assignment, name="assignment-add"),
    path("assignments/<int:pk>/", assignments.assignment_detail, name="assignment-detail"),
    path("assignments/<int:pk>/end/", assignments.end_assignment, name="assignment-end"),
    path("submissions/<int:pk>/set-aside/", decisions.set_aside, name="submission-set-aside"),
    path("assignments/<int:pk>/edit/", form.edit, name="submission-edit"),
    path("submissions/<int:pk>/studies/<slug:method>/", studies.study_add, name="study-add"),
    path(
        "submissions/<int:pk>/studies/<slug:method>/workbook/", studies.study_workbook, name="study-workbook"
    ),
    path("submissions/<int:pk>/studies/<slug:method>/upload/", studies.study_upload, name="study-upload"),
    path("studies/<int:pk>/", studies.study_detail, name="study-detail"),
    path("studies/<int:pk>/report/", studies.study_report, name="study-report"),
    path("submissions/", versions.submission_list, name="submission-list"),
    path("submissions/submit/", versions.submit, name="submission-submit"),
    path("submissions/<int:pk>/", versions.submission_detail, name="submission-detail"),
    path("submissions/<int:pk>/review/", review, name="submission-review"),
    path("submissions/<int:pk>/files/", versions.attach, name="submission-attach"),
    path("submissions/<int:pk>/files/<int:file_pk>/", versions.download_file, name="submission-file"),
    path("submissions/<int:pk>/files/<int:file_pk>/remove/", versions.detach, name="submission-detach"),
    path("submissions/<int:pk>/document.json", versions.download_document, name="submission-document"),
    path("submissions/workbook/", workbook.download, name="workbook-download"),
    path("submissions/upload/", workbook.upload, name="workbook-upload"),
]
