"""The `takadai` command: manage.py, plus the commands that need no Django."""

import argparse
import atexit
import gc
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
    "check",
    "check_translations",
    "diffsettings",
    "findstatic",
    "makemigrations",
    "spectacular",
}
OWN_THE_SCHEMA = {"migrate", "showmigrations", "prepare_database", "restore"}
SERVICES = {"web", "worker", "scheduler"}
IN_THE_CITYS_LANGUAGE = {*SERVICES, "load_demo", "shell"}  # the rest follow the locale
# A thread that runs NumPy needs Python's lock after every operation, and by default waits 5 ms for it.
_SWITCH_SECONDS = 0.0003
# Starting Django makes many objects and little garbage. At Python's 700, collecting takes a third of it.
_OBJECTS_BETWEEN_COLLECTIONS = 50_000

USAGE = """\
Takadai: register, judge and designate a city's tsunami evacuation buildings.

  takadai serve [--demo]       run the web application
  takadai screen BUILDINGS     the primary judgement from files, with no server
  takadai judge FILE.json      judge structural cases, with no server
  takadai create_admin NAME    make the first account
  takadai issue_token NAME     print an API token
  takadai backup FILE          save the database and the files
  takadai restore FILE         load a backup into an empty installation

Add --help to a command for its options. `takadai help` lists all commands, Django's included.
"""


def main() -> int:
    arguments = sys.argv[1:]
    try:
        if arguments and arguments[0] in STANDALONE:
            return _run_standalone(STANDALONE[arguments[0]], arguments[1:])
        return _run_with_django(_take_data_dir(arguments))
    except KeyboardInterrupt:
        return 130


def _run_standalone(module: str, arguments: list[str]) -> int:
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")  # NumPy's idle threads would spin at the start
    sys.setswitchinterval(_SWITCH_SECONDS)
    gc.disable()  # a run makes millions of objects and hardly a cycle, so collecting would only cost time
    status = int(import_module(module).main(arguments))
    gc.freeze()  # or Python would search them all as it exits
    return status


def _take_data_dir(arguments: list[str]) -> list[str]:
    """Every Django command takes it. It goes to the environment, where settings and children find it."""
    parser = argparse.ArgumentParser(prog="takadai", add_help=False, allow_abbrev=False)
    parser.add_argument("--data-dir")
    options, rest = parser.parse_known_args(arguments)
    if options.data_dir:
        os.environ["TAKADAI_DATA_DIR"] = os.path.abspath(os.path.expanduser(options.data_dir))
    return rest


def _run_with_django(arguments: list[str]) -> int:
    if arguments in ([], ["--help"], ["-h"]):
        print(USAGE, end="")
        return 0
    if arguments in (["--version"], ["version"]):
        from config import __version__

        print(__version__)
        return 0

    from config.launcher.system import LaunchError
    from core.errors import RefusalError

    os.environ["DJANGO_SETTINGS_MODULE"] = "config.settings"
    gc.set_threshold(_OBJECTS_BETWEEN_COLLECTIONS)
    atexit.register(gc.freeze)  # or Python would search every object as it exits
    try:
        if arguments[0] == "serve":
            import_module("config.launcher.serve").main(arguments[1:])
        elif arguments[0] in WITHOUT_DATABASE or arguments[0] == "help" or {"--help", "-h"} & set(arguments):
            warnings.filterwarnings("ignore", "Got an error checking a consistent migration history")
            _manage(arguments)
        else:
            _manage_installation(arguments)
    except (LaunchError, RefusalError) as error:
        print(error, file=sys.stderr)
        return 2
    return 0


def _manage_installation(arguments: list[str]) -> None:
    """Run a command against the running services, or start the private database for its duration."""
    import django
    from django.core.management import call_command, get_commands
    from django.db import connection
    from django.utils import translation

    from config.environment import data_dir
    from config.launcher.installation import Installation
    from core.i18n import active_language

    language = active_language()
    installation = Installation(data_dir())
    with installation.in_use():
        is_unserved = installation.has_private_broker and not installation.valkey_socket.exists()
        if is_unserved and arguments[0] not in SERVICES:
            os.environ["REDIS_URL"] = ""  # nobody to wake: what a command queues waits for the next `serve`
        django.setup()
        if arguments[0] not in IN_THE_CITYS_LANGUAGE:
            translation.activate(language)
        if arguments[0] in get_commands():
            installation.start_database()
            is_new = installation.has_private_database and not connection.introspection.table_names()
            if is_new and arguments[0] not in OWN_THE_SCHEMA:
                call_command("migrate", interactive=False, verbosity=0)
            connection.close()
        _manage(arguments)


def _manage(arguments: list[str]) -> None:
    from django.core.management import execute_from_command_line

    execute_from_command_line(["takadai", *arguments])
