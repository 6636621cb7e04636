"""The jobs of a list import."""

from collections.abc import Callable
from typing import Any

from buildings.models import ListImport
from buildings.services import list_imports, list_revert, list_work
from core.i18n import translatable
from core.jobs import RunningJob, handler
from core.upward import Page


def _run(job: RunningJob, step: Callable[[RunningJob, ListImport], None]) -> dict[str, Any]:
    upload = ListImport.objects.select_for_update().get(pk=job.params["import_id"])
    step(job, upload)
    url = Page.BUILDING_IMPORT_DETAIL.url(upload.pk)
    summary = upload.summary.to_json() if not upload.is_open else None
    return {
        **upload.counts,
        "import_id": upload.pk,
        "summary": summary,
        "warnings": upload.stored_questions,
        "url": url,
    }


@handler(list_imports.CHECK, title=translatable("Preview of a building list"))
def check(job: RunningJob) -> dict[str, Any]:
    return _run(job, list_work.check)


@handler(list_imports.COMMIT, title=translatable("Import of a building list"))
def commit(job: RunningJob) -> dict[str, Any]:
    return _run(job, list_work.commit)


@handler(list_imports.REVERT, title=translatable("Revert of a building list"))
def revert(job: RunningJob) -> dict[str, Any]:
    return _run(job, list_revert.revert)
