from typing import Any

from django.core.management.base import BaseCommand

from config.launcher.roles import run_scheduler


class Command(BaseCommand):
    help = "Run only the scheduler, which recovers interrupted jobs and sends reminders."

    def handle(self, *args: Any, **options: Any) -> None:
        run_scheduler()
