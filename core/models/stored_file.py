import re
from pathlib import Path

from django.conf import settings
from django.db import models


def store_dir() -> Path:
    return Path(settings.DATA_DIR) / "files"


class StoredFile(models.Model):
    """A file that was uploaded or produced. Its content never changes; see core/files.py."""

    name = models.CharField(max_length=255)
    size_bytes = models.BigIntegerField()
    sha256 = models.CharField(max_length=64, db_index=True)
    uploaded_by = models.ForeignKey(settings.AUTH_USER_MODEL, models.PROTECT, null=True, related_name="+")
    created_at = models.DateTimeField(auto_now_add=True)

    def __str__(self) -> str:
        return self.name

    @property
    def path(self) -> Path:
        """Named by its checksum. Of the user's name only a plain suffix is kept, since readers go by it."""
        suffix = re.search(r"\.[a-z0-9]{1,10}\Z", self.name.lower())
        return store_dir() / self.sha256[:2] / (self.sha256 + (suffix[0] if suffix else ""))
