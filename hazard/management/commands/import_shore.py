from dataclasses import replace
from pathlib import Path
from typing import Any

from django.core.management.base import CommandParser

from hazard.commands.arguments import add_shore_arguments, shore_options
from hazard.management.importing import Files, ImportCommand
from hazard.models.shore import SHORE_KINDS


class Command(ImportCommand):
    help = "Import coast or river lines, put them into use, and judge the city again."

    def add_arguments(self, parser: CommandParser) -> None:
        super().add_arguments(parser)
        parser.add_argument("--kind", choices=list(SHORE_KINDS), default="coast")
        parser.add_argument(
            "--inactive", dest="activate", action="store_false", help="do not put them into use"
        )
        add_shore_arguments(parser)

    def files(self, given: dict[str, Any]) -> Files:
        width_m = max(given["river_width"], default=None)
        return [(Path(given["file"]), replace(shore_options(given), river_width_m=width_m))]
