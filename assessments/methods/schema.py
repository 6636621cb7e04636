"""The JSON Schema of `takadai judge`."""

from typing import Any

from pydantic.json_schema import models_json_schema

from assessments.methods.catalogue import METHODS
from core.i18n import CONTEXT_SEPARATOR


def json_schema() -> dict[str, Any]:
    references, definitions = models_json_schema(
        [(method.model, "validation") for method in METHODS.values()]
    )
    one_case = {"$ref": "#/$defs/Case"}
    return {
        "$schema": "https://json-schema.org/draft/2020-12/schema",
        "title": "Input of takadai judge",
        "description": "One case, or an array of cases. Rules that span fields are checked by the command.",
        "oneOf": [one_case, {"type": "array", "items": one_case}],
        "$defs": {"Case": {"oneOf": list(references.values())}, **_in_english(definitions["$defs"])},
    }


def _in_english(node: Any) -> Any:
    """Drop the contexts that labels carry for translation."""
    if isinstance(node, dict):
        return {key: _in_english(value) for key, value in node.items()}
    if isinstance(node, list):
        return [_in_english(value) for value in node]
    return node.rpartition(CONTEXT_SEPARATOR)[2] if isinstance(node, str) else node
