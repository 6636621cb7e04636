from typing import Any

from django.core.management.base import CommandParser

from hazard.commands.arguments import add_map_arguments, files_of_maps
from hazard.management.importing import Files, ImportCommand


class Command(ImportCommand):
    help = "Import a hazard map as a scenario. It takes the same flags as `screen`."

    def add_arguments(self, parser: CommandParser) -> None:
        super().add_arguments(parser)
        parser.add_argument(
            "--activate", action="store_true", help="put it into use, and judge the city again"
        )
        add_map_arguments(parser)

    def files(self, given: dict[str, Any]) -> Files:
        return files_of_maps([given["file"]], given)[0]
