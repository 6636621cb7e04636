"""Any paged list whose results have an `id` and a `geometry`, as GeoJSON: `?format=geojson`."""

from collections.abc import Mapping
from typing import Any

from rest_framework.renderers import JSONRenderer

FEATURE_COLLECTION_SCHEMA = {
    "type": "object",
    "required": ["type", "features", "next"],
    "properties": {
        "type": {"type": "string", "enum": ["FeatureCollection"]},
        "features": {"type": "array", "items": {"type": "object"}},
        "next": {"type": "string", "format": "uri", "nullable": True},
    },
}


class GeoJSONRenderer(JSONRenderer):
    media_type = "application/geo+json"
    format = "geojson"

    def render(
        self,
        data: Any,
        accepted_media_type: str | None = None,
        renderer_context: Mapping[str, Any] | None = None,
    ) -> bytes:
        if "results" in data:  # a problem document stays as it is
            features = [
                {"type": "Feature", "id": row["id"], "geometry": row.pop("geometry"), "properties": row}
                for row in data["results"]
            ]
            data = {"type": "FeatureCollection", "features": features, "next": data["next"]}
        rendered: bytes = super().render(data, accepted_media_type, renderer_context)
        return rendered
