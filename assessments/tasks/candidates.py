from typing import Any

from django.urls import reverse

from assessments.services import candidates
from core.i18n import noted
from core.jobs import RunningJob, handler


@handler(candidates.SEARCH, title=noted("Search for candidates"))
def search(job: RunningJob) -> dict[str, Any]:
    candidates.plan_search(job)
    return {"url": reverse("candidate-list")}


@handler(candidates.SEARCH_PART, title=noted("Search for candidates"))
def search_part(job: RunningJob) -> dict[str, Any]:
    return candidates.search_part(**job.params)
