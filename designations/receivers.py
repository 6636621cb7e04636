"""How the layers below reach designations. Each receiver only calls a service."""

from collections.abc import Sequence
from typing import Any

from django.dispatch import receiver

from assessments.signals import judged
from buildings.signals import archiving, listed_as_designated
from core.models import User
from designations.services import pre_existing, review, steps


@receiver(listed_as_designated)
def adopt_listed(user: User | None, building_ids: Sequence[int], **_: Any) -> None:
    pre_existing.adopt(user, building_ids)


@receiver(judged)
def watch_judged(user: User | None, building_ids: Sequence[int], **_: Any) -> None:
    review.watch_results(user, building_ids)


@receiver(archiving)
def guard_archiving(building_id: int, **_: Any) -> None:
    steps.refuse_archiving(building_id)
