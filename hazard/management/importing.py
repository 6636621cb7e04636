"""What the two import commands share."""

from collections.abc import Sequence
from pathlib import Path
from typing import Any

from django.core.management.base import BaseCommand, CommandError, CommandParser

from core.accounts import users
from core.errors import RefusalError
from core.jobs import wait_for
from hazard.commands.arguments import naming_flags, with_flag
from hazard.layers.options import HazardOptions
from hazard.models.draft import MAP
from hazard.services.imports import Upload, start_import
from hazard.services.local_files import store_with_side_files

Files = Sequence[tuple[Path, HazardOptions]]


class ImportCommand(BaseCommand):
    def add_arguments(self, parser: CommandParser) -> None:
        parser.add_argument("file")
        parser.add_argument("--name", default="", help="default: the file's name")
        parser.add_argument("--user", help="the account to record as the author")

    def files(self, given: dict[str, Any]) -> Files:
        raise NotImplementedError

    def handle(self, *args: Any, **given: Any) -> None:
        kind = given.get("kind", MAP)
        try:
            with naming_flags(shore=kind != MAP):
                user = users.named(given["user"]) if given["user"] else None
                uploads = [
                    Upload(store_with_side_files(user, path), options) for path, options in self.files(given)
                ]
                job = wait_for(start_import(user, kind, uploads, given["name"], given["activate"]))
        except RefusalError as error:
            raise CommandError(error, returncode=2) from error
        for warning in job.warnings:
            self.stderr.write(str(with_flag(warning, shore=kind != MAP)))
        self.stdout.write(str(job.summary))
