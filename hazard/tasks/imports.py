from typing import Any

from core.history import acting
from core.i18n import Message, translatable
from core.jobs import RunningJob, handler
from core.upward import Page
from hazard.models import Draft
from hazard.services import drafts, imports, sites
from hazard.services.imports import Progress, Upload


def _progress(job: RunningJob) -> Progress:
    return lambda share, stage: job.progress(round(100 * share), 100, stage)


def _summary(name: str, is_new: bool) -> dict[str, Any]:
    if is_new:
        return Message("“%(name)s” has been imported.", name=name).to_json()
    return Message(
        "The same content was imported before, as “%(name)s”. Nothing was added.", name=name
    ).to_json()


@handler(drafts.PREVIEW, title=translatable("Preview of a hazard map or of lines"))
def preview(job: RunningJob) -> dict[str, Any]:
    draft = Draft.objects.filter(job=job.row).first()
    if draft is None:  # discarded meanwhile
        return {}
    drafts.make_preview(draft, _progress(job))
    return {"url": Page.SCENARIO_DRAFT.url(draft.pk)}


@handler(imports.IMPORT_MAP, title=translatable("Import of a hazard map"))
def import_map(job: RunningJob) -> dict[str, Any]:
    params = job.params
    uploads = [Upload.from_json(stored) for stored in params["files"]]
    with acting(job.user, job=job.row):
        scenario, is_new = imports.save_scenario(
            job.user, uploads, params["name"], params["activate"], _progress(job)
        )
    Draft.objects.filter(job=job.row).delete()
    return {
        "scenario_id": scenario.pk,
        "is_new": is_new,
        "summary": _summary(scenario.name, is_new),
        "warnings": [
            *(problem.to_json() for problem in sites.missed_city_warnings([scenario])),
            *scenario.warnings,
        ],
        "url": Page.SCENARIO_DETAIL.url(scenario.pk),
    }


@handler(imports.IMPORT_SHORE, title=translatable("Import of coast or river lines"))
def import_shore(job: RunningJob) -> dict[str, Any]:
    params = job.params
    upload = Upload.from_json(params["files"][0])
    with acting(job.user, job=job.row):
        layer, is_new = imports.save_shore(
            job.user, upload, params["kind"], params["name"], params["activate"], _progress(job)
        )
    Draft.objects.filter(job=job.row).delete()
    return {
        "shore_layer_id": layer.pk,
        "is_new": is_new,
        "summary": _summary(layer.name, is_new),
        "warnings": layer.warnings,
        "url": Page.SCENARIO_LIST.url() + "#lines",
    }
