import socket
from argparse import ArgumentParser
from typing import Any

from django.core.management.base import BaseCommand, CommandError

from core.jobs import broker
from core.services.health import check_all


class Command(BaseCommand):
    help = "Say which parts of the installation are working, and fail if any is not."
    requires_system_checks = ()

    def add_arguments(self, parser: ArgumentParser) -> None:
        roles = (*broker.QUEUES, broker.SCHEDULER)
        parser.add_argument(
            "--here", choices=roles, help="ask only whether this role is running on this host"
        )

    def handle(self, *args: Any, **options: Any) -> None:
        if options["here"]:
            self._check_here(options["here"])
            return
        checks = check_all()
        for check in checks:
            self.stdout.write(f"{check.name:14}{'ok' if check.ok else 'NOT OK':8}{check.detail}")
        if not all(check.ok for check in checks):
            raise CommandError("The installation is not wholly working.")

    def _check_here(self, role: str) -> None:
        try:
            present = broker.present_roles(host=socket.gethostname())
        except broker.BROKER_ERRORS as error:
            raise CommandError(f"The broker is unreachable: {error}") from error
        if not present[role]:
            raise CommandError(f"No {role} process is running on this host.")
