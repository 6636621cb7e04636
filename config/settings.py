"""Django settings. Whatever differs between installations comes from the environment: see docs/operations.md."""

import os
import secrets

import dj_database_url

from config.environment import data_dir, flag
from config.geolibs import bundled_library

DEBUG = flag("TAKADAI_DEBUG")
DEMO = flag("TAKADAI_DEMO")
DATA_DIR = data_dir()
# `takadai` keeps a generated key in the data directory. Checks and tests get one that lasts for the process.
SECRET_KEY = os.environ.get("TAKADAI_SECRET_KEY") or secrets.token_urlsafe(50)

INSTALLED_APPS = [
    "frontend",
    "designations",
    "assessments",
    "buildings",
    "hazard",
    "core",
    "django.contrib.auth",
    "django.contrib.contenttypes",
    "django.contrib.sessions",
    "django.contrib.messages",
    "django.contrib.staticfiles",
    "django.contrib.humanize",
    "django.contrib.gis",
    "django.contrib.postgres",
    "django.forms",
    "django_filters",
    "rest_framework",
    "drf_spectacular",
    "drf_spectacular_sidecar",
]
ROOT_URLCONF = "config.urls"
WSGI_APPLICATION = "config.wsgi.application"

DATABASES = {
    "default": dj_database_url.parse(
        # `takadai` sets DATABASE_URL to the private server. The fallback reaches no server at all.
        os.environ.get("DATABASE_URL") or "postgres://%2Fnonexistent/takadai",
        engine="django.contrib.gis.db.backends.postgis",
        conn_max_age=600,
        conn_health_checks=True,
    )
}
DATABASES["default"].setdefault("OPTIONS", {}).setdefault("connect_timeout", 5)
DEFAULT_AUTO_FIELD = "django.db.models.BigAutoField"
GDAL_LIBRARY_PATH = bundled_library("rasterio", "libgdal")
GEOS_LIBRARY_PATH = bundled_library("shapely", "libgeos_c")

# Without a broker, jobs wait in the database until a scheduler delivers them.
REDIS_URL = os.environ.get("REDIS_URL", "")

LANGUAGE_CODE = "ja"
LANGUAGES = [("ja", "日本語"), ("en", "English")]
TIME_ZONE = "Asia/Tokyo"
USE_TZ = True

TEMPLATES = [
    {
        "BACKEND": "django.template.backends.django.DjangoTemplates",
        "APP_DIRS": True,
        "OPTIONS": {
            "context_processors": [
                "django.template.context_processors.request",
                "django.template.context_processors.i18n",
                "django.contrib.auth.context_processors.auth",
                "django.contrib.messages.context_processors.messages",
            ]
        },
    }
]
FORM_RENDERER = "django.forms.renderers.TemplatesSetting"

# WhiteNoise serves each app's static files where they lie, so there is no collectstatic step.
STATIC_URL = "/static/"
WHITENOISE_USE_FINDERS = True
