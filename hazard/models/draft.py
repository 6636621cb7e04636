from django.conf import settings
from django.db import models

from hazard.models.imported import NAME_LENGTH

MAP = "map"


class Draft(models.Model):
    """Uploaded files on their way through the import wizard. No judgement ever reads a draft."""

    kind = models.CharField(max_length=10)  # MAP, or a kind of shore line
    name = models.CharField(max_length=NAME_LENGTH)
    files = models.JSONField()  # [{"file": a StoredFile's id, "options": …}], the main file first
    preview = models.JSONField(null=True)  # None until the files have been read with these options
    picture = models.BinaryField(null=True)
    job = models.ForeignKey("core.Job", models.SET_NULL, null=True, related_name="+")  # the latest
    created_by = models.ForeignKey(settings.AUTH_USER_MODEL, models.PROTECT, related_name="+")
    created_at = models.DateTimeField(auto_now_add=True)

    def __str__(self) -> str:
        return self.name

    @property
    def is_map(self) -> bool:
        return self.kind == MAP
