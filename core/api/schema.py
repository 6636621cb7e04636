"""The OpenAPI schema, and a browser for it that needs no internet."""

from django.urls import path
from drf_spectacular.utils import extend_schema
from drf_spectacular.views import SpectacularAPIView, SpectacularSwaggerSplitView

from core.access import Capability


@extend_schema(exclude=True)
class SchemaView(SpectacularAPIView):
    required = {"GET": Capability.SIGNED_IN}


class DocsView(SpectacularSwaggerSplitView):
    template_name = "api/docs.html"
    required = {"GET": Capability.SIGNED_IN}


urlpatterns = [
    path("schema/", SchemaView.as_view(), name="api-schema"),
    path("docs/", DocsView.as_view(url_name="api-schema"), name="api-docs"),
]
