from __future__ import annotations

from django.conf import settings
from django.db import models

from core.errors import Problem
from core.i18n import Message, gettext, translatable


class JobState(models.TextChoices):
    QUEUED = "queued"
    RUNNING = "running"
    WAITING = "waiting"  # for its chunks
    SUCCEEDED = "succeeded"
    FAILED = "failed"
    CANCELLED = "cancelled"


UNFINISHED = (JobState.QUEUED, JobState.RUNNING, JobState.WAITING)
STATE_LABELS: dict[str, str] = {
    JobState.QUEUED: translatable("Waiting to start", "job"),
    JobState.RUNNING: translatable("Running", "job"),
    JobState.WAITING: translatable("Running", "job"),
    JobState.SUCCEEDED: translatable("Finished", "job"),
    JobState.FAILED: translatable("Failed", "job"),
    JobState.CANCELLED: translatable("Cancelled", "job"),
}


class Job(models.Model):
    """Work for a worker. This row is the truth: the broker only wakes workers up."""

    State = JobState

    kind = models.CharField(max_length=60)
    queue = models.CharField(max_length=10)
    params = models.JSONField(default=dict)
    user = models.ForeignKey(settings.AUTH_USER_MODEL, models.PROTECT, null=True, related_name="jobs")
    parent = models.ForeignKey("self", models.PROTECT, null=True, related_name="chunks")
    request_id = models.CharField(max_length=64, blank=True)

    state = models.CharField(max_length=10, choices=JobState, default=JobState.QUEUED)
    attempts = models.PositiveSmallIntegerField(default=0)
    cancel_requested = models.BooleanField(default=False)
    done = models.BigIntegerField(default=0)
    total = models.BigIntegerField(default=0)  # 0 while unknown
    stored_message = models.JSONField(null=True)
    result = models.JSONField(default=dict)
    stored_problems = models.JSONField(default=list)

    created_at = models.DateTimeField(auto_now_add=True)
    started_at = models.DateTimeField(null=True)
    heartbeat_at = models.DateTimeField(null=True)
    finished_at = models.DateTimeField(null=True)

    class Meta:
        indexes = [
            models.Index(
                fields=["queue", "id"], condition=models.Q(state__in=UNFINISHED), name="job_unfinished"
            )
        ]

    def __str__(self) -> str:
        return f"{self.kind} #{self.pk}"

    @property
    def is_finished(self) -> bool:
        return self.state not in UNFINISHED

    @property
    def state_label(self) -> str:
        return gettext(STATE_LABELS[self.state])

    @property
    def message(self) -> Message | None:
        """What the job is doing now."""
        return Message.from_json(self.stored_message) if self.stored_message else None

    @property
    def summary(self) -> Message | None:
        return Message.from_json(self.result["summary"]) if self.result.get("summary") else None

    @property
    def problems(self) -> list[Problem]:
        return [Problem.from_json(stored) for stored in self.stored_problems]

    @property
    def warnings(self) -> list[Problem]:
        return [Problem.from_json(stored) for stored in self.result.get("warnings", [])]

    @property
    def percent(self) -> int | None:
        """How far it has come, its running chunks included; None when that is unknown."""
        if self.state == JobState.SUCCEEDED:
            return 100
        if not self.total:
            return None
        done = float(self.done)
        if self.state == JobState.WAITING:
            running = self.chunks.filter(state=JobState.RUNNING, total__gt=0)
            done += sum(part / whole for part, whole in running.values_list("done", "total"))
        return min(100, int(100 * done / self.total))
