from argparse import ArgumentParser
from typing import Any

from django.conf import settings
from django.core.management.base import BaseCommand

from config.launcher.roles import run_web
from config.launcher.system import refuse_exposed_demo


class Command(BaseCommand):
    help = "Run only the web server. `serve` runs this and everything else."

    def add_arguments(self, parser: ArgumentParser) -> None:
        parser.add_argument("--host", default="127.0.0.1")
        parser.add_argument("--port", type=int, default=8000)

    def handle(self, *args: Any, **options: Any) -> None:
        if settings.DEMO:
            refuse_exposed_demo(options["host"])
        run_web(options["host"], options["port"])
