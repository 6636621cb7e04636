"""The jobs of a list import."""

from collections.abc import Callable
from typing import Any

from django.urls import reverse

from buildings.models import ListImport
from buildings.services import list_imports, list_revert, list_work
from core.i18n import noted
from core.jobs import RunningJob, handler


def _run(job: RunningJob, step: Callable[[RunningJob, ListImport], None]) -> dict[str, Any]:
    upload = ListImport.objects.select_for_update().get(pk=job.params["import_id"])
    step(job, upload)
    url = reverse("building-import-detail", args=[upload.pk])
    summary = upload.summary.to_json() if not upload.is_open else None
    return {
        **upload.counts,
        "import_id": upload.pk,
        "summary": summary,
        "warnings": upload.stored_questions,
        "url": url,
    }


@handler(list_imports.CHECK, title=noted("Preview of a building list"))
def check(job: RunningJob) -> dict[str, Any]:
    return _run(job, list_work.check)


@handler(list_imports.COMMIT, title=noted("Import of a building list"))
def commit(job: RunningJob) -> dict[str, Any]:
    return _run(job, list_work.commit)


@handler(list_imports.REVERT, title=noted("Revert of a building list"))
def revert(job: RunningJob) -> dict[str, Any]:
    return _run(job, list_revert.revert)
