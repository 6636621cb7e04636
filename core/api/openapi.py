"""Adds the problem documents to the OpenAPI schema."""

from http import HTTPStatus
from typing import Any

from core.api.problems import MEDIA_TYPE, PLACES

READ_STATUSES = (400, 401, 403, 404, 406, 429)
WRITE_STATUSES = (*READ_STATUSES, 409, 412, 413, 415, 428)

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


def add_problem_responses(result: dict[str, Any], **_: Any) -> dict[str, Any]:
    result.setdefault("components", {}).setdefault("schemas", {})["ProblemDocument"] = PROBLEM
    content = {MEDIA_TYPE: {"schema": {"$ref": "#/components/schemas/ProblemDocument"}}}
    for operations in result["paths"].values():
        for method, operation in operations.items():
            for status in READ_STATUSES if method == "get" else WRITE_STATUSES:
                response = {"description": HTTPStatus(status).phrase, "content": content}
                operation["responses"].setdefault(str(status), response)
    return result
