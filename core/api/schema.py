"""The OpenAPI schema, and a browser for it that needs no internet."""

from drf_spectacular.utils import extend_schema
from drf_spectacular.views import SpectacularAPIView, SpectacularSwaggerSplitView

from core.access import Capability


@extend_schema(exclude=True)
class SchemaView(SpectacularAPIView):
    required = {"GET": Capability.SIGNED_IN}


class DocsView(SpectacularSwaggerSplitView):
    template_name = "api/docs.html"
    required = {"GET": Capability.SIGNED_IN}
