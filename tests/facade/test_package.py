"""The package as a whole: its manual, its names, and what it leaves alone."""

import doctest
import re
import subprocess
import sys

import pytest

import config
import takadai
from assessments.engine.status import Status
from tests.paths import ROOT

MANUAL = ROOT / "docs" / "python.md"
pytestmark = pytest.mark.filterwarnings("ignore::takadai.InputWarning")


def test_the_examples_of_the_manual_run(monkeypatch):
    monkeypatch.chdir(ROOT)
    ran = doctest.testfile(str(MANUAL), module_relative=False, encoding="utf-8", optionflags=doctest.ELLIPSIS)
    assert (ran.failed, ran.attempted) == (0, MANUAL.read_text().count("\n>>> "))


def test_the_example_of_the_readme_runs(monkeypatch, capsys):
    monkeypatch.chdir(ROOT)
    [example] = re.findall(r"(?s)```python\n(.*?)```", (ROOT / "README.md").read_text())
    exec(example, {})
    assert "needs_secondary" in capsys.readouterr().out


def test_each_public_name_is_declared_and_in_the_manual():
    assert {name for name in vars(takadai) if not name.startswith("_")} == {*takadai.__all__} - {
        "__version__"
    }
    quoted = " ".join(re.findall(r"`([^`\n]+)`", MANUAL.read_text()))
    assert [name for name in takadai.__all__ if not re.search(rf"\b{name}\b", quoted)] == []


def test_the_version_and_the_statuses_are_the_products():
    assert takadai.__version__ == config.__version__
    assert [(each.name, each.value) for each in takadai.Status] == [
        (each.name, each.value) for each in Status
    ]


def test_it_loads_no_library_until_called_never_django_and_leaves_the_process_alone():
    script = """
import gc, os, sys
state = lambda: (gc.isenabled(), gc.get_threshold(), gc.get_freeze_count(), sys.getswitchinterval(),
                 os.getcwd(), *map(os.environ.get, ["OPENBLAS_NUM_THREADS", "DJANGO_SETTINGS_MODULE"]))
before = state()
import takadai
assert not {"numpy", "pyarrow", "pydantic", "shapely"} & set(sys.modules)
results = takadai.screen("examples/buildings.csv", hazard="examples/hazard.csv", hazard_crs="EPSG:6672")
results.to_arrow(), results.facts(), takadai.judge("examples/judge/secondary.json")
assert not {"django", "celery", "config"} & set(sys.modules)
assert state() == before
"""
    ran = subprocess.run([sys.executable, "-c", script], cwd=ROOT, capture_output=True, text=True)
    assert (ran.returncode, ran.stdout) == (0, ""), ran.stderr
    assert "<string>:8: InputWarning: hazard.csv" in ran.stderr
