"""Every REST route of `core`, under /api/v1/."""

from django.urls import path

from core.api import city, jobs, schema

urlpatterns = [
    path("city/", city.CityDetail.as_view(), name="api-city"),
    path("jobs/", jobs.JobList.as_view(), name="api-job-list"),
    path("jobs/<int:pk>/", jobs.JobDetail.as_view(), name="api-job-detail"),
    path("jobs/<int:pk>/cancel/", jobs.JobCancel.as_view(), name="api-job-cancel"),
    path("schema/", schema.SchemaView.as_view(), name="api-schema"),
    path("docs/", schema.DocsView.as_view(url_name="api-schema"), name="api-docs"),
]
