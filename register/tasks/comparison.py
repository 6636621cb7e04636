"""A comparison of maps, in chunks that any worker may take."""

from typing import Any

from assessments.tasks import judging
from buildings.models import Building
from core.i18n import translatable
from core.jobs import RunningJob, handler
from core.upward import Page
from hazard.services.sites import missed_city_warnings
from register.models import Comparison
from register.services.comparisons import COMPARE, compare_buildings

COMPARE_SOME = "compare_buildings"
TITLE = translatable("Comparison of hazard maps")


@handler(COMPARE, title=TITLE)
def compare_city(job: RunningJob) -> dict[str, Any]:
    comparison = Comparison.objects.get(job=job.id)
    chunks = judging.chunks_of(Building.objects.active())
    job.fan_out(COMPARE_SOME, [{"comparison_id": comparison.pk, "building_ids": ids} for ids in chunks])
    return {
        "comparison_id": comparison.pk,
        "url": Page.COMPARISON_DETAIL.url(comparison.pk),
        # A misplaced map changes nothing, which would read as good news.
        "warnings": [problem.to_json() for problem in missed_city_warnings([comparison.scenario])],
    }


@handler(COMPARE_SOME, title=TITLE)
def compare_some(job: RunningJob) -> dict[str, Any]:
    building_ids = job.params["building_ids"]
    job.progress(0, len(building_ids))
    compare_buildings(Comparison.objects.get(pk=job.params["comparison_id"]), building_ids)
    return {"compared": len(building_ids)}
