from pathlib import Path
from typing import Any

from django.core.management.base import BaseCommand, CommandParser

from assessments.services import candidates
from core.accounts import users
from core.errors import InputError, Problem
from core.i18n import Message, in_language
from core.jobs import wait_for
from register.queries.candidates import candidate_rows, candidates_workbook


class Command(BaseCommand):
    help = "List the undesignated buildings among the imported outlines that would pass the tsunami check."

    def add_arguments(self, parser: CommandParser) -> None:
        parser.add_argument("--user", help="the account to record as the author")
        parser.add_argument("--out", type=Path, metavar="FILE.xlsx", help="write the list as a workbook")

    def handle(self, *args: Any, **options: Any) -> None:
        job = wait_for(candidates.start_search(users.named(options["user"]) if options["user"] else None))
        search = candidates.latest_search()
        rows = candidate_rows(search)
        if out := options["out"]:
            try:
                with in_language("ja"):
                    out.write_bytes(candidates_workbook(search, rows))
            except OSError as error:
                cause = Message("The file cannot be written: %(cause)s.", cause=error.strerror)
                raise InputError(Problem(cause, file=str(out))) from None
        found = Message(
            "Would pass: %(known)s. Would pass if RC: %(assumed)s.",
            known=rows.filter(assumes_rc=False).count(),
            assumed=rows.filter(assumes_rc=True).count(),
        )
        self.stdout.write(f"{candidates.summary_of(job)}\n{found}")
