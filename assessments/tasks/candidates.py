from typing import Any

from assessments.services import candidates
from core.i18n import translatable
from core.jobs import RunningJob, handler
from core.upward import Page


@handler(candidates.SEARCH, title=translatable("Search for candidates"))
def search(job: RunningJob) -> dict[str, Any]:
    candidates.plan_search(job)
    return {"url": Page.CANDIDATE_LIST.url()}


@handler(candidates.SEARCH_PART, title=translatable("Search for candidates"))
def search_part(job: RunningJob) -> dict[str, Any]:
    return candidates.search_part(**job.params)
