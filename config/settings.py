"""Django settings. What differs between installations comes from the environment: see docs/operations.md."""

import os
import secrets
import tempfile
from urllib.parse import urlsplit

import dj_database_url

from config.api import *
from config.api import API_APPS
from config.environment import data_dir, flag
from config.geolibs import bundled_library
from config.security import *
from config.security import MIDDLEWARE, PUBLIC_URL, SECURITY_APPS

DEBUG = flag("TAKADAI_DEBUG")
DEMO = flag("TAKADAI_DEMO")
DATA_DIR = data_dir()
# `takadai` keeps a generated key in the data directory. Checks and tests get one that lasts for the process.
SECRET_KEY = os.environ.get("TAKADAI_SECRET_KEY") or secrets.token_urlsafe(50)

ALLOWED_HOSTS = [
    *("localhost", "127.0.0.1", "[::1]"),
    *filter(None, [urlsplit(PUBLIC_URL).hostname]),
    *os.environ.get("TAKADAI_ALLOWED_HOSTS", "").replace(",", " ").split(),
]
SITE_URL = PUBLIC_URL or os.environ.get("TAKADAI_LOCAL_URL", "http://127.0.0.1:8000")  # for links in e-mail

PROJECT_APPS = ["frontend", "register", "designations", "assessments", "buildings", "hazard", "core"]
INSTALLED_APPS = [
    *PROJECT_APPS,
    "config",  # for the commands that operate an installation
    "django.contrib.auth",
    "django.contrib.contenttypes",
    "django.contrib.sessions",
    "django.contrib.messages",
    "django.contrib.staticfiles",
    "django.contrib.humanize",
    "django.contrib.gis",
    "django.contrib.postgres",
    "django.forms",
    *SECURITY_APPS,
    *API_APPS,
]
MIDDLEWARE = ["core.web.logs.RequestLogMiddleware", *MIDDLEWARE]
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
# core/apps.py compiles our Japanese into this for a moment. LOCALE_PATHS wins over the wording of every app.
COMPILED_LOCALE_DIR = os.path.join(tempfile.gettempdir(), f"takadai-locale-{secrets.token_hex(16)}")
LOCALE_PATHS = [COMPILED_LOCALE_DIR]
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
CSRF_FAILURE_VIEW = "frontend.requests.errors.csrf_failure"
FORM_RENDERER = "frontend.forms.rendering.FormRenderer"

# WhiteNoise serves each app's static files where they lie, so there is no collectstatic step.
STATIC_URL = "/static/"
WHITENOISE_USE_FINDERS = True

FILE_UPLOAD_HANDLERS = ["django.core.files.uploadhandler.MemoryFileUploadHandler", "core.files.UploadHandler"]
DATA_UPLOAD_MAX_NUMBER_FIELDS = 10_000  # a form for a tall building, or for many buildings at once

EMAIL_HOST = os.environ.get("TAKADAI_SMTP_HOST", "")
EMAIL_ENABLED = bool(EMAIL_HOST)
EMAIL_PORT = int(os.environ.get("TAKADAI_SMTP_PORT", "587"))
EMAIL_HOST_USER = os.environ.get("TAKADAI_SMTP_USER", "")
EMAIL_HOST_PASSWORD = os.environ.get("TAKADAI_SMTP_PASSWORD", "")
EMAIL_USE_TLS = flag("TAKADAI_SMTP_STARTTLS", default=True)
EMAIL_TIMEOUT = 20
DEFAULT_FROM_EMAIL = os.environ.get("TAKADAI_MAIL_FROM", "takadai@localhost")

LOGGING = {
    "version": 1,
    "disable_existing_loggers": False,
    "formatters": {"json": {"()": "core.web.logs.JsonFormatter"}},
    "handlers": {"stderr": {"class": "logging.StreamHandler", "formatter": "json"}},
    "root": {"handlers": ["stderr"], "level": os.environ.get("TAKADAI_LOG_LEVEL", "WARNING").upper()},
    "loggers": {
        "django": {"handlers": [], "level": "WARNING"},
        "django.request": {"level": "ERROR"},  # refusals are in the access log, at INFO
        "celery": {"level": "WARNING"},
    },
}
