"""A program written against a past release still finds its names, routes, job kinds, flags and tables."""

import inspect
import json
import subprocess
import sys
from pathlib import Path

import pytest

from tests.config.releases import public_names
from tests.paths import ROOT
from tests.serving import PATIENCE_SECONDS, clean_environment

LISTS = sorted((Path(__file__).parent / "releases").glob("*-names.txt"))
# Lines that never held, so that a check which finds nothing cannot pass.
DECOYS = (
    "module core.decoy",
    "name core.i18n decoy",
    "name core.i18n Message.decoy",
    "name core.i18n gettext (text, decoy)",
    "route /decoy/ home",
    "job decoy",
    "model core.Job decoy",
    "command decoy",
    "flag screen --decoy value",
)


@pytest.fixture(scope="module", params=LISTS, ids=lambda path: path.name)
def breaks(request, tmp_path_factory):
    """From a process of its own, since importing every module and running commands changes a process."""
    directory = tmp_path_factory.mktemp("names")
    path = directory / "names.txt"
    path.write_text(request.param.read_text(encoding="utf-8") + "\n".join(DECOYS), encoding="utf-8")
    code = f"from {public_names.__name__} import print_breaks; print_breaks({str(path)!r})"
    options = {
        "cwd": ROOT,
        "env": clean_environment(TAKADAI_DATA_DIR=str(directory)),
        "timeout": PATIENCE_SECONDS,
    }
    finished = subprocess.run([sys.executable, "-c", code], capture_output=True, text=True, **options)
    assert finished.returncode == 0, finished.stderr
    return json.loads(finished.stdout)


@pytest.mark.parametrize("kind", ["module", "name", "route", "job", "model", "command", "flag", "required"])
def test_everything_released_still_holds(breaks, kind):
    broken = [line for line in breaks[kind] if not line.startswith(DECOYS)]
    assert not broken, "\n".join(broken)


def test_what_does_not_hold_is_found(breaks):
    found = {line.partition(": ")[0] for lines in breaks.values() for line in lines}
    assert found >= set(DECOYS)


@pytest.mark.parametrize(
    ("now", "faults"),
    [
        (lambda a, b=0, *, c: 0, []),
        (lambda a=0, b=0, c=0, d=0, *rest, e=0, **more: 0, []),
        (lambda b, a=0, *, c: 0, ["a has moved", "b has moved", "b has lost its default"]),
        (lambda a, d=0, b=0, *, c: 0, ["b has moved"]),
        (lambda a, *, b=0, c: 0, ["b has moved"]),
        (lambda a, /, b=0, *, c: 0, ["a cannot be named"]),
        (lambda a, b=0, *, d: 0, ["c is gone", "d is new and required"]),
    ],
)
def test_a_change_of_parameters_is_a_break_only_if_an_old_call_would_suffer(now, faults):
    then = inspect.signature(lambda a, b=0, *, c: 0)
    assert list(public_names.parameter_faults(then, inspect.signature(now))) == faults
