from typing import Any

from django.core.management.base import BaseCommand

from config.launcher.roles import run_scheduler


class Command(BaseCommand):
    help = "Run only the scheduler, which recovers interrupted jobs, sends reminders and prunes uploads."

    def handle(self, *args: Any, **options: Any) -> None:
        run_scheduler()
