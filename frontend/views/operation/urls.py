"""Every route of this area."""

from django.urls import path

from frontend.views.operation import health, jobs, settings

urlpatterns = [
    path("healthz", health.healthz, name="healthz"),
    path("system/", health.system_health, name="system-health"),
    path("jobs/", jobs.job_list, name="job-list"),
    path("jobs/<int:pk>/", jobs.job_detail, name="job-detail"),
    path("jobs/<int:pk>/cancel/", jobs.cancel_job, name="job-cancel"),
    path("settings/", settings.city_settings, name="city-settings"),
]
