"""What each step of the demo is given."""

import time
from dataclasses import dataclass, field
from datetime import datetime, timedelta
from pathlib import Path
from typing import Any

from django.conf import settings
from django.contrib.gis.geos import GEOSGeometry
from django.utils import timezone

from assessments.engine.site import NEAR_SHORE_M
from buildings.models import Building
from buildings.models.building import LONGITUDE_LATITUDE
from buildings.services.register import create_building
from core.errors import InputError
from core.jobs import wait_for
from core.models import Firm, Job, User
from core.models.job import UNFINISHED
from frontend.demo import town

_PATIENCE_WITH_WORKERS = timedelta(seconds=20)
_CLEAR_OF_THE_RULE_M = 60  # so that no corner of an outline falls on the other side of 500 m


@dataclass(frozen=True)
class Demo:
    admin: User
    official: User
    approver: User
    consultant: User
    viewer: User
    firm: Firm
    directory: Path  # for files to import; removed afterwards
    started_at: datetime = field(default_factory=timezone.now)

    def settle(self) -> None:
        """Wait until every job has ended, those that other jobs start included. Raises if one failed."""
        while job := Job.objects.filter(state__in=UNFINISHED, parent=None).order_by("pk").first():
            if settings.REDIS_URL and job.created_at > timezone.now() - _PATIENCE_WITH_WORKERS:
                time.sleep(0.1)
            else:
                wait_for(job)  # runs it here if no worker has
        if failed := Job.objects.filter(state=Job.State.FAILED, created_at__gte=self.started_at).first():
            raise InputError(*failed.problems)

    def add_building(
        self,
        name: str,
        depth_m: float,
        long_side_m: float,
        short_side_m: float,
        near_shore: bool | None = None,
        **facts: Any,
    ) -> Building:
        """Register a building on the vacant lot whose depth is nearest to `depth_m`."""
        if existing := Building.objects.filter(name=name).first():
            return existing
        suitable = [
            lot
            for lot in town.lots()[1]
            if abs(lot.shore_m - NEAR_SHORE_M) > _CLEAR_OF_THE_RULE_M
            and near_shore in (None, lot.shore_m < NEAR_SHORE_M)
        ]
        for lot in sorted(suitable, key=lambda lot: abs(lot.depth_m - depth_m)):
            outline = lot.outline(long_side_m, short_side_m)
            place = GEOSGeometry(outline.wkt, LONGITUDE_LATITUDE)
            if not Building.objects.filter(geometry__intersects=place).exists():
                break
        values = {"name": name, "address": lot.address, "ward": lot.ward, "kind": "building"}
        return create_building(
            self.official, values | {"geometry": outline, "short_side_m": short_side_m} | facts
        )
