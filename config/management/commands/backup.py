from argparse import ArgumentParser
from pathlib import Path
from typing import Any

from django.core.management.base import BaseCommand, CommandError

from config.backups import back_up


class Command(BaseCommand):
    help = "Save the database and all stored files in one tar file. The installation may keep running."

    def add_arguments(self, parser: ArgumentParser) -> None:
        parser.add_argument("file", type=Path)

    def handle(self, *args: Any, **options: Any) -> None:
        lost = back_up(options["file"])
        self.stdout.write(f"Saved {options['file']}")
        if lost:
            listed = "".join(f"\n  {stored.name}: {stored.path}" for stored in lost)
            raise CommandError(f"These files are missing from the disk, and so from the backup:{listed}")
