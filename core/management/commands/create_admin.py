import sys
from getpass import getpass
from typing import Any

from django.core.management.base import BaseCommand, CommandError, CommandParser

from core.accounts import users
from core.errors import InputError, RefusalError
from core.i18n import Message
from core.i18n import gettext as _


class Command(BaseCommand):
    help = "Make an administrator. The password is asked for, or read from standard input."

    def add_arguments(self, parser: CommandParser) -> None:
        parser.add_argument("username")
        parser.add_argument("--email", default="")

    def handle(self, *args: Any, **options: Any) -> None:
        try:
            user = users.create_admin(options["username"], _read_password(), options["email"])
        except RefusalError as error:
            raise CommandError(error, returncode=2) from error
        self.stdout.write(_("The administrator %(name)s can now log in.") % {"name": user.username})


def _read_password() -> str:
    if not sys.stdin.isatty():
        return sys.stdin.readline().rstrip("\r\n")
    password = getpass(_("New password (12 characters or more)") + ": ")
    if password != getpass(_("The new password again") + ": "):
        raise InputError(Message("The two passwords differ."))
    return password
