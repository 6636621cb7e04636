from typing import Any

from django.core.management.base import BaseCommand, CommandError, CommandParser

from core.accounts import tokens, users
from core.errors import RefusalError


class Command(BaseCommand):
    help = "Print a new API token for an account, alone, on standard output."

    def add_arguments(self, parser: CommandParser) -> None:
        parser.add_argument("username")
        parser.add_argument("--name", default="command line", help="what the token is for")
        parser.add_argument("--days", type=int, default=tokens.DEFAULT_DAYS, help="how long it lasts")
        parser.add_argument(
            "--scope",
            action="append",
            help="such as read, edit or import; repeatable. Default: the whole role; for a system, read",
        )

    def handle(self, *args: Any, **options: Any) -> None:
        try:
            owner = users.named(options["username"])
            secret = tokens.issue_token(None, owner, options["name"], options["scope"], options["days"])
        except RefusalError as error:
            raise CommandError(error, returncode=2) from error
        self.stdout.write(secret)
