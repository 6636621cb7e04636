from argparse import ArgumentParser
from typing import Any

from django.conf import settings
from django.core.management.base import BaseCommand

from config.launcher.roles import run_worker
from core.jobs.broker import QUEUES


class Command(BaseCommand):
    help = "Run only a Celery worker. It may be on another machine that shares the data directory's files/."

    def add_arguments(self, parser: ArgumentParser) -> None:
        parser.add_argument("--queue", choices=QUEUES, action="append", help="default: both")
        parser.add_argument("--processes", type=int, default=1)

    def handle(self, *args: Any, **options: Any) -> None:
        run_worker(options["queue"] or QUEUES, options["processes"], settings.REDIS_URL)
