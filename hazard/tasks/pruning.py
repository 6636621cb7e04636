from django.db import transaction
from django.utils import timezone

from core.jobs import periodic
from core.services.pruning import UNUSED_LIFETIME, prune_files
from hazard.models import Draft


@periodic(60 * 60)
def prune_uploads() -> None:
    """Discard the drafts that nobody went on with, and then every unused file but those of the others."""
    with transaction.atomic():
        abandoned = Draft.objects.filter(job__finished_at__lt=timezone.now() - UNUSED_LIFETIME)
        ids = abandoned.select_for_update(of=["self"], skip_locked=True).values_list("pk", flat=True)
        Draft.objects.filter(pk__in=list(ids)).delete()
    uploads = Draft.objects.values_list("files", flat=True)
    prune_files(keep_ids={upload["file"] for of_draft in uploads for upload in of_draft})
