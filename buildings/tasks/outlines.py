from typing import Any

from buildings.services import outline_layers
from core.i18n import translatable
from core.jobs import RunningJob, handler
from core.upward import Page


@handler(outline_layers.IMPORT_OUTLINES, title=translatable("Import of building outlines"))
def import_outlines(job: RunningJob) -> dict[str, Any]:
    layer, warnings = outline_layers.import_layer(job)
    return {
        "layer_id": layer.pk,
        "outlines": layer.outline_count,
        "summary": outline_layers.summary_of(layer).to_json(),
        "warnings": [warning.to_json() for warning in warnings],
        "url": Page.OUTLINE_LIST.url(),
    }
