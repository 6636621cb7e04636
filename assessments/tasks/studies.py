"""Studies are calculated by a worker."""

from typing import Any

from django.urls import reverse

from assessments.services import studies
from core.i18n import noted
from core.jobs import RunningJob, handler


@handler(studies.RUN, title=noted("Calculation of a study"))
def run_study(job: RunningJob) -> dict[str, Any]:
    study = studies.run(job)
    return {"study": study.pk, "url": reverse("study-detail", args=[study.pk])}
