from typing import Any

from django.core.management.base import BaseCommand

from frontend.demo.loading import ACCOUNTS, load_demo


class Command(BaseCommand):
    help = "Load a synthetic city into an empty installation, and print its accounts. Safe to repeat."

    def handle(self, *args: Any, **options: Any) -> None:
        self.stdout.write("Preparing the demo. Its city, buildings and tsunamis are synthetic.")
        self.stdout.flush()
        password = load_demo()
        self.stdout.write(f"Accounts: {', '.join(ACCOUNTS)}\nPassword: {password}")
        self.stdout.flush()
