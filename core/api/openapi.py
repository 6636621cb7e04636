"""What every operation of the OpenAPI schema says: who may call it, and how it can fail."""

from http import HTTPStatus
from typing import Any

from drf_spectacular.openapi import AutoSchema

from core.access import Capability
from core.api.authentication import PUBLIC
from core.api.geojson import FEATURE_COLLECTION_SCHEMA, GeoJSONRenderer
from core.api.problems import MEDIA_TYPE, PLACES

READ_STATUSES = (400, 401, 403, 404, 409, 429)
WRITE_STATUSES = (*READ_STATUSES, 412, 413, 415, 428)

TEXT = {"type": "string"}
PROBLEM_ITEM = {
    "type": "object",
    "required": ["detail"],
    "properties": {"detail": TEXT, **dict.fromkeys(PLACES, TEXT), "row": {"type": "integer"}},
}
PROBLEM = {
    "type": "object",
    "description": "An RFC 9457 problem document. `errors` says where each cause lies.",
    "required": ["type", "title", "status", "detail"],
    "properties": {
        "type": TEXT,
        "title": TEXT,
        "status": {"type": "integer"},
        "detail": TEXT,
        "errors": {"type": "array", "items": PROBLEM_ITEM},
    },
}


class ScopedSchema(AutoSchema):
    def get_operation(self, *args: Any, **kwargs: Any) -> Any:
        operation = super().get_operation(*args, **kwargs)
        if operation and self.method == "GET" and GeoJSONRenderer in self.view.renderer_classes:
            content = operation["responses"]["200"]["content"]
            content[GeoJSONRenderer.media_type] = {"schema": FEATURE_COLLECTION_SCHEMA}
        return operation

    def get_description(self) -> str:  # type: ignore[override]  # drf-spectacular's own signature
        needed = getattr(self.view, "required", {})[self.method]
        if needed in (PUBLIC, Capability.SIGNED_IN):
            return super().get_description()
        scopes = " or ".join(f"`{scope}`" for scope in (needed if isinstance(needed, tuple) else [needed]))
        return f"{super().get_description()}\n\nScope: {scopes}.".strip()


def add_problem_responses(result: dict[str, Any], **_: Any) -> dict[str, Any]:
    result.setdefault("components", {}).setdefault("schemas", {})["ProblemDocument"] = PROBLEM
    content = {MEDIA_TYPE: {"schema": {"$ref": "#/components/schemas/ProblemDocument"}}}
    for operations in result["paths"].values():
        for method, operation in operations.items():
            for status in READ_STATUSES if method == "get" else WRITE_STATUSES:
                response = {"description": HTTPStatus(status).phrase, "content": content}
                operation["responses"].setdefault(str(status), response)
    return result
