from django.db import models
from django.db.models.functions import Now


class FeedEntry(models.Model):
    """A change to a designated building. Triggers write it, and `designations.services.feed` numbers it."""

    building_id = models.BigIntegerField()
    change = models.CharField(max_length=20)  # designated, changed or revoked
    at = models.DateTimeField(db_default=Now())
    position = models.BigIntegerField(null=True, unique=True)

    def __str__(self) -> str:
        return f"{self.position}: {self.change}"
