from pathlib import Path
from typing import Any

from django.core.management.base import BaseCommand, CommandError, CommandParser

from buildings.importing.plan import Outcome
from buildings.models import ListImport
from buildings.readers.options import add_arguments, from_arguments, naming_flags
from buildings.services.list_imports import import_list
from core.accounts import users
from core.errors import InputError, Problem, RefusalError
from core.i18n import Message


class Command(BaseCommand):
    help = "Import a building list into the register, all or nothing. The worker then judges the buildings."

    def add_arguments(self, parser: CommandParser) -> None:
        parser.add_argument(
            "file", type=Path, help="CSV, TSV, XLSX, XLS, GeoJSON, GeoPackage, zipped Shapefile or CityGML"
        )
        parser.add_argument("--user", help="the account to record as the author")
        parser.add_argument("--dry-run", action="store_true", help="only say what would change")
        parser.add_argument(
            "--designated", action="store_true", help="these buildings are already designated"
        )
        parser.add_argument(
            "--ignore-saved-layout", action="store_true", help="do not use the wizard's saved corrections"
        )
        add_arguments(parser)

    def handle(self, *args: Any, **options: Any) -> None:
        try:
            upload = _imported(options)
        except RefusalError as error:
            raise CommandError(error, returncode=2) from error
        for note in upload.notes:
            self.stderr.write(str(note), style_func=str)
        for line in upload.lines.filter(outcome__in=(Outcome.PROBLEM, Outcome.SKIPPED, Outcome.DROPPED)):
            assert line.problem
            # The notes already count the rows that the reader skipped.
            if line.outcome != Outcome.SKIPPED or line.problem.row:
                place = ", ".join(filter(None, (line.problem.place, line.name)))
                self.stderr.write(f"{place}: {line.problem.message}", style_func=str)
        self.stdout.write(
            f"{upload.status_label}: {upload.summary}" if upload.is_open else str(upload.summary)
        )


def _imported(options: dict[str, Any]) -> ListImport:
    path = options["file"]
    if not path.is_file():
        raise InputError(Problem(Message("There is no such file."), file=str(path)))
    user = users.named(options["user"]) if options["user"] else None
    upload = import_list(
        user,
        path,
        from_arguments(options),
        commit=not options["dry_run"],
        as_designated=options["designated"],
        ignore_saved_layout=options["ignore_saved_layout"],
    )
    if upload.questions:
        raise naming_flags([*map(Problem, upload.saved_settings), *upload.questions])
    return upload
