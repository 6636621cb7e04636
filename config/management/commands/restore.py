from argparse import ArgumentParser
from pathlib import Path
from typing import Any

from django.core.management.base import BaseCommand

from config.backups import restore, secret_key_place
from config.environment import data_dir
from config.launcher.installation import Installation
from core.i18n import gettext as _


class Command(BaseCommand):
    help = "Load a backup into an empty installation that is not running, and migrate it to this release."

    def add_arguments(self, parser: ArgumentParser) -> None:
        parser.add_argument("file", type=Path)

    def handle(self, *args: Any, **options: Any) -> None:
        with Installation(data_dir()).serving_alone():
            restore(options["file"])
        self.stdout.write(f"Restored {options['file']}")
        notice = _(
            "A backup holds no secret key. Before you start Takadai, make sure that %(place)s holds the old "
            "one. Without it, authenticator apps stop working: their users need a recovery code, or "
            "`takadai reset_login NAME --second-factor`."
        )
        self.stderr.write(notice % {"place": secret_key_place()}, style_func=str)
