"""Every REST route of `assessments`, under /api/v1/."""

from django.urls import path

from assessments.api import assessments, assignments, history, reports, studies, submissions, workbooks

urlpatterns = [
    path("assessments/", assessments.AssessmentList.as_view(), name="api-assessment-list"),
    path("assessments/<int:pk>/", assessments.AssessmentDetail.as_view(), name="api-assessment-detail"),
    path(
        "assessments/<int:pk>/confirm/",
        assessments.AssessmentConfirmation.as_view(),
        name="api-assessment-confirm",
    ),
    path(
        "buildings/<int:pk>/assessments/",
        assessments.BuildingAssessments.as_view(),
        name="api-building-assessments",
    ),
    path("judgements/", assessments.Judgements.as_view(), name="api-judgements"),
    path("assignments/", assignments.AssignmentList.as_view(), name="api-assignment-list"),
    path("history/", history.CityHistory.as_view(), name="api-history"),
    path("buildings/<int:pk>/history/", history.BuildingHistory.as_view(), name="api-building-history"),
    path("assessments/<int:pk>/report/", reports.AssessmentReport.as_view(), name="api-assessment-report"),
    path("submissions/<int:pk>/report/", reports.SubmissionReport.as_view(), name="api-submission-report"),
    path("studies/", studies.StudyList.as_view(), name="api-study-list"),
    path("studies/workbook/", studies.StudyWorkbook.as_view(), name="api-study-workbook"),
    path("studies/<int:pk>/", studies.StudyDetail.as_view(), name="api-study-detail"),
    path("studies/<int:pk>/report/", studies.StudyReport.as_view(), name="api-study-report"),
    path("submissions/", submissions.SubmissionList.as_view(), name="api-submission-list"),
    path("submissions/<int:pk>/", submissions.SubmissionDetail.as_view(), name="api-submission-detail"),
    path("submissions/<int:pk>/files/", submissions.Attach.as_view(), name="api-submission-attach"),
    path(
        "submissions/<int:pk>/files/<int:file_pk>/",
        submissions.FileContent.as_view(),
        name="api-submission-file",
    ),
    path("submissions/<int:pk>/submit/", submissions.Submit.as_view(), name="api-submission-submit"),
    path("submissions/<int:pk>/accept/", submissions.Accept.as_view(), name="api-submission-accept"),
    path("submissions/<int:pk>/return/", submissions.Return.as_view(), name="api-submission-return"),
    path(
        "submissions/<int:pk>/acknowledge/",
        submissions.Acknowledge.as_view(),
        name="api-submission-acknowledge",
    ),
    path("submissions/<int:pk>/withdraw/", submissions.Withdraw.as_view(), name="api-submission-withdraw"),
    path("submissions/<int:pk>/close/", submissions.Close.as_view(), name="api-submission-close"),
    path(
        "submissions/<int:pk>/set-aside/",
        submissions.SetResultAside.as_view(),
        name="api-submission-set-aside",
    ),
    path("submissions/workbook/", workbooks.Workbook.as_view(), name="api-workbook"),
]
