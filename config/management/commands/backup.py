from argparse import ArgumentParser
from pathlib import Path
from typing import Any

from django.conf import settings
from django.core.management.base import BaseCommand, CommandError

from config.backups import back_up, secret_key_place
from core.i18n import gettext as _
from core.models import Event, User


class Command(BaseCommand):
    help = (
        "Save the database and all stored files, but not the secret key. The installation may keep running."
    )

    def add_arguments(self, parser: ArgumentParser) -> None:
        parser.add_argument("file", type=Path)

    def handle(self, *args: Any, **options: Any) -> None:
        lost = back_up(options["file"])
        self.stdout.write(f"Saved {options['file']}")
        if User.objects.exists() or Event.objects.exists():
            notice = _(
                "The backup leaves out the secret key, which authenticator apps need after a restore. "
                "Keep a copy of %(place)s somewhere else."
            ) % {"place": secret_key_place()}
        else:
            notice = _("Warning: the installation in %(place)s holds no data. Check --data-dir.") % {
                "place": settings.DATA_DIR
            }
        self.stderr.write(notice, style_func=str)
        if lost:
            listed = "".join(f"\n  {stored.name}: {stored.path}" for stored in lost)
            raise CommandError(f"These files are missing from the disk, and so from the backup:{listed}")
