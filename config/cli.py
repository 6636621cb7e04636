"""The `takadai` command: manage.py, plus the commands that need no Django."""

import argparse
import os
import sys
import warnings
from importlib import import_module

# Each module has `main(argv) -> int`, and is imported only when called: `screen` must start fast.
STANDALONE = {
    "screen": "assessments.commands.screen",
    "judge": "assessments.commands.judge",
}
WITHOUT_DATABASE = {
    *("help", "--help", "-h", "version", "--version", "check", "check_translations", "diffsettings"),
    *("findstatic", "makemigrations", "spectacular"),
}


def main() -> int:
    arguments = sys.argv[1:] or ["help"]
    try:
        if arguments[0] in STANDALONE:
            return int(import_module(STANDALONE[arguments[0]]).main(arguments[1:]))
        return _run_with_django(arguments)
    except KeyboardInterrupt:
        return 130


def _run_with_django(arguments: list[str]) -> int:
    from config.environment import data_dir
    from config.launcher.installation import Installation
    from config.launcher.system import LaunchError

    arguments = _take_data_dir(arguments)
    os.environ["DJANGO_SETTINGS_MODULE"] = "config.settings"
    try:
        if arguments[0] in WITHOUT_DATABASE or {"--help", "-h"} & set(arguments):
            warnings.filterwarnings("ignore", "Got an error checking a consistent migration history")
            _manage(arguments)
        else:
            with Installation(data_dir()).in_use():
                _manage(arguments)
    except LaunchError as error:
        print(error, file=sys.stderr)
        return 2
    return 0


def _take_data_dir(arguments: list[str]) -> list[str]:
    """Every command takes --data-dir. It goes to the environment, where settings and children find it."""
    parser = argparse.ArgumentParser(prog="takadai", add_help=False, allow_abbrev=False)
    parser.add_argument("--data-dir")
    options, rest = parser.parse_known_args(arguments)
    if options.data_dir:
        os.environ["TAKADAI_DATA_DIR"] = os.path.abspath(os.path.expanduser(options.data_dir))
    return rest or ["help"]


def _manage(arguments: list[str]) -> None:
    from django.core.management import execute_from_command_line

    execute_from_command_line(["takadai", *arguments])
