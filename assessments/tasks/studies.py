"""Studies are calculated by a worker."""

from typing import Any

from assessments.services import studies
from core.i18n import translatable
from core.jobs import RunningJob, handler
from core.upward import Page


@handler(studies.RUN, title=translatable("Calculation of a study"))
def run_study(job: RunningJob) -> dict[str, Any]:
    study = studies.run(job)
    return {"study": study.pk, "url": Page.STUDY_DETAIL.url(study.pk)}
