from typing import Any

from django.conf import settings
from django.core.management.base import BaseCommand, CommandError, CommandParser

from core.accounts import recovery, users
from core.errors import RefusalError


class Command(BaseCommand):
    help = "For an administrator who is shut out: unlock the account and print a link that sets its password."

    def add_arguments(self, parser: CommandParser) -> None:
        parser.add_argument("username")
        parser.add_argument("--second-factor", action="store_true", help="also forget the authenticator")

    def handle(self, *args: Any, **options: Any) -> None:
        try:
            user = users.named(options["username"])
            path = recovery.issue_password_link(None, user)
        except RefusalError as error:
            raise CommandError(error, returncode=2) from error
        recovery.unlock(None, user)
        if options["second_factor"]:
            recovery.reset_second_factor(None, user)
        self.stdout.write(settings.PUBLIC_URL + path)
