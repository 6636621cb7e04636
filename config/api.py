"""Settings of the HTTP API."""

import os

API_APPS = ["rest_framework", "django_filters", "drf_spectacular", "drf_spectacular_sidecar"]

TOKEN_REQUESTS_PER_MINUTE = int(os.environ.get("TAKADAI_TOKEN_REQUESTS_PER_MINUTE", "6000"))

REST_FRAMEWORK = {
    "DEFAULT_AUTHENTICATION_CLASSES": [
        "core.api.authentication.BearerAuthentication",
        "rest_framework.authentication.SessionAuthentication",
    ],
    "DEFAULT_PERMISSION_CLASSES": ["core.api.authentication.DeclaredCapability"],
    "DEFAULT_THROTTLE_CLASSES": ["core.api.authentication.TokenRateLimit"],
    "DEFAULT_RENDERER_CLASSES": ["rest_framework.renderers.JSONRenderer"],
    "DEFAULT_PARSER_CLASSES": [
        "core.api.parsers.StorableJSONParser",
        "rest_framework.parsers.MultiPartParser",
    ],
    "DEFAULT_CONTENT_NEGOTIATION_CLASS": "core.api.negotiation.LenientNegotiation",
    "DEFAULT_PAGINATION_CLASS": "core.api.pagination.Pagination",
    "DEFAULT_SCHEMA_CLASS": "core.api.openapi.ScopedSchema",
    "EXCEPTION_HANDLER": "core.api.problems.handle_exception",
    "TEST_REQUEST_DEFAULT_FORMAT": "json",
}

SPECTACULAR_SETTINGS = {
    "TITLE": "Takadai",
    "DESCRIPTION": "A city's tsunami evacuation buildings: their data, judgements and designations.",
    "VERSION": "1",
    "SCHEMA_PATH_PREFIX": "/api/v1/",
    "COMPONENT_SPLIT_REQUEST": True,
    "SERVE_INCLUDE_SCHEMA": False,
    "SERVE_PERMISSIONS": ["core.api.authentication.DeclaredCapability"],
    "AUTHENTICATION_WHITELIST": ["core.api.authentication.BearerAuthentication"],
    "SWAGGER_UI_DIST": "SIDECAR",
    "SWAGGER_UI_FAVICON_HREF": "SIDECAR",
    "SWAGGER_UI_SETTINGS": {"deepLinking": True, "validatorUrl": None},
    # Choices stay inline: many resources have a `status` or a `kind`, each with its own values.
    "POSTPROCESSING_HOOKS": ["core.api.openapi.add_problem_responses"],
}
