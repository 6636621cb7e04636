from django.conf import settings
from django.db import models

NAME_LENGTH = 200


class Imported(models.Model):
    """Geographic data that judgements rest on. Its content never changes, and it is never deleted."""

    name = models.CharField(max_length=NAME_LENGTH)
    is_active = models.BooleanField(default=False)
    archived = models.BooleanField(default=False)
    fingerprint = models.CharField(max_length=64, unique=True)  # of the content as it was read
    files = models.ManyToManyField("core.StoredFile", related_name="+")
    detected = models.JSONField(default=list)  # hazard.maps.Detected, for each file
    warnings = models.JSONField(default=list)
    created_by = models.ForeignKey(settings.AUTH_USER_MODEL, models.PROTECT, null=True, related_name="+")
    created_at = models.DateTimeField(auto_now_add=True)

    class Meta:
        abstract = True
        constraints = [
            models.CheckConstraint(
                condition=~models.Q(is_active=True, archived=True), name="%(class)s_archived_is_unused"
            )
        ]

    def __str__(self) -> str:
        return self.name
