"""Runs the examples of docs/api.md with bash and curl, and compares each answer with the printed one."""

import json
import re
import shlex
import subprocess

from drf_spectacular.generators import SchemaGenerator

from config.environment import SOURCE_DIR
from tests.serving import PATIENCE_SECONDS

MANUAL = (SOURCE_DIR / "docs" / "api.md").read_text()
PRINTED_URL = "http://127.0.0.1:8000"
# A request whose answer goes to a file must succeed.
CURL = 'curl() { command curl -sS --noproxy "*" $([[ " $* " == *" -o "* ]] && echo --fail) "$@"; }'


def shortened(answer, printed):
    """The answer, cut down to the keys that the manual prints."""
    if isinstance(answer, dict) and isinstance(printed, dict):
        return {key: shortened(answer[key], printed[key]) for key in printed if key in answer}
    if isinstance(answer, list) and isinstance(printed, list) and len(answer) == len(printed):
        return list(map(shortened, answer, printed))
    return answer


def test_each_example_gives_the_printed_answer(empty_server, tmp_path):
    empty_server.add_users("system", "official", "approver", "consultant", "admin")
    (tmp_path / "examples").symlink_to(SOURCE_DIR / "examples")
    takadai = f'takadai() {{ {shlex.join(empty_server.command)} "$@"; }}'

    def run(script, environment):
        command = ["bash", "-ec", f"{CURL}\n{takadai}\n{script}"]
        options = {"cwd": tmp_path, "env": environment, "timeout": PATIENCE_SECONDS}
        finished = subprocess.run(command, capture_output=True, text=True, **options)
        assert finished.returncode == 0, script + finished.stderr
        return finished.stdout

    manual = MANUAL.replace(PRINTED_URL, empty_server.url)
    (exports, _), *examples = re.findall(r"```sh\n(.*?)```\n(?:```json\n(.*?)```)?", manual, re.DOTALL)
    variables = run(f"{exports}env -0", empty_server.environment).split("\0")
    environment = dict(variable.split("=", 1) for variable in variables if variable)
    assert sum(script.count("curl ") for script, _ in examples) == MANUAL.count("\ncurl ") > 0
    for script, printed in examples:
        answer = json.loads(run(script, environment))
        assert shortened(answer, json.loads(printed)) == json.loads(printed), f"{script}{answer}"
        empty_server.wait_for_jobs()


def test_the_table_of_routes_lacks_none():
    table = MANUAL.partition("## Routes")[2]
    paths = SchemaGenerator().get_schema(public=True)["paths"]
    parts = {part for path in paths for part in path.removeprefix("/api/v1/").split("/")}
    assert [part for part in sorted(parts) if not part.startswith("{") and part not in table] == []
