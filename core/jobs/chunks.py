"""A job that has fanned out ends when all of its chunks have."""

from typing import Any

from django.db import transaction
from django.db.models import Count, Q
from django.utils import timezone

from core.models import Job
from core.models.job import UNFINISHED


@transaction.atomic
def settle(parent_id: int) -> None:
    """Bring a waiting job up to date with its chunks."""
    parent = Job.objects.select_for_update(no_key=True).filter(pk=parent_id, state=Job.State.WAITING).first()
    if parent is None:
        return
    counts = parent.chunks.aggregate(total=Count("pk"), done=Count("pk", filter=~Q(state__in=UNFINISHED)))
    parent.done, parent.total = counts["done"], counts["total"]
    if parent.done == parent.total:
        _conclude(parent, list(parent.chunks.defer("params").order_by("pk")))
    parent.save()


def _conclude(parent: Job, chunks: list[Job]) -> None:
    parent.finished_at = timezone.now()
    parent.result = _summed([parent.result, *(chunk.result for chunk in chunks)])
    if failed := next((chunk for chunk in chunks if chunk.state == Job.State.FAILED), None):
        parent.state, parent.stored_problems = Job.State.FAILED, failed.stored_problems
    elif any(chunk.state == Job.State.CANCELLED for chunk in chunks):
        parent.state = Job.State.CANCELLED
    else:
        parent.state = Job.State.SUCCEEDED


def _summed(results: list[dict[str, Any]]) -> dict[str, Any]:
    total = dict(results[0])
    for result in results[1:]:
        for key, value in result.items():
            if type(value) in (int, float):
                total[key] = total.get(key, 0) + value
    return total
