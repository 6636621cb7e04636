"""Every route of this area."""

from django.urls import path

from frontend.views.overview import dashboard, history, home

urlpatterns = [
    path("dashboard/", dashboard.dashboard, name="dashboard"),
    path("dashboard/summary.pdf", dashboard.summary, name="dashboard-summary"),
    path("history/", history.log, name="history"),
    path("history/export/", history.log_export, name="history-export"),
    path("history/register/", history.past_register, name="past-register"),
    path("history/register/export/", history.past_register_export, name="past-register-export"),
    path("", home.home, name="home"),
    path("notifications/", home.notifications, name="notification-list"),
]
