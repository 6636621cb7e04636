from django.conf import settings
from django.db import models
from django.db.models.functions import Now


class Event(models.Model):
    """One line of the history. The database refuses to change or remove it.

    A trigger writes `before` and `after` for a tracked table; `core.history.record` writes `message`.
    """

    at = models.DateTimeField(db_default=Now(), db_index=True)
    # Users are never deleted, and checking the key would slow a city-wide import.
    actor = models.ForeignKey(
        settings.AUTH_USER_MODEL, models.DO_NOTHING, null=True, db_constraint=False, related_name="+"
    )
    job_id = models.BigIntegerField(null=True, db_index=True)  # set when a worker acted for the actor
    reason = models.TextField(db_default="")
    kind = models.CharField(max_length=60)  # "topic.verb"
    building_id = models.BigIntegerField(null=True, db_index=True)
    subject_id = models.BigIntegerField(null=True)  # the row that was added or changed
    message = models.JSONField(null=True)
    before = models.JSONField(null=True)
    after = models.JSONField(null=True)
    details = models.JSONField(null=True)

    def __str__(self) -> str:
        return f"{self.kind} {self.pk}"

    @property
    def topic(self) -> str:
        return self.kind.partition(".")[0]
