"""`takadai judge`, its documents and their schema."""

import json
import subprocess
import sys

import jsonschema
import pytest

from assessments.cases.base import fields_of
from assessments.commands.judge import main
from assessments.methods.catalogue import METHODS
from assessments.methods.schema import json_schema
from core.i18n import in_language
from tests.assessments.secondary.cases import changed, example
from tests.paths import ROOT

pytestmark = pytest.mark.slow


@pytest.fixture
def run(tmp_path, capsys):
    def judge(content):
        path = tmp_path / "case.json"
        path.write_bytes(content if isinstance(content, bytes) else json.dumps(content).encode())
        with in_language("en"):
            status = main([str(path)])
        return status, *capsys.readouterr()

    return judge


def test_the_published_schema_is_current():
    published = json.loads((ROOT / "docs" / "judge.schema.json").read_text())
    assert published == json_schema(), "run: takadai judge --schema > docs/judge.schema.json"


@pytest.mark.parametrize("method", METHODS)
def test_each_method_has_an_example_that_fits_the_schema_and_is_judged(method, run):
    jsonschema.validate(example(method), json_schema())
    status, out, _ = run(example(method))
    assert (status, type(json.loads(out))) == (0, dict)


def test_the_schema_refuses_an_unknown_key():
    with pytest.raises(jsonschema.ValidationError):
        jsonschema.validate([changed({"faces.0.width": 3})], json_schema())


def test_every_field_has_a_title_and_every_choice_its_labels():
    models = [method.model for method in METHODS.values()]
    for model in models:
        for field in fields_of(model).values():
            assert field.title != field.name
            assert field.kind != "choice" or field.choices
            models += [field.model] if field.model and field.model not in models else []


def test_an_array_gives_an_array_in_order(run):
    _, out, _ = run([example("primary"), example("primary", short_side_m=5)])
    assert [each["passes"] for each in json.loads(out)] == [True, False]
    assert json.loads(run([])[1]) == []


def test_it_needs_no_django():
    script = "import sys; from config.cli import main; main(); assert 'django' not in sys.modules"
    command = [sys.executable, "-c", script, "judge", "examples/judge/secondary.json"]
    done = subprocess.run(command, cwd=ROOT, capture_output=True, check=True)
    assert json.loads(done.stdout)["passes"] is True


@pytest.mark.parametrize(
    ("changes", "complaint"),
    [
        ({"depht_m": 3}, "depht_m: There is no such key"),
        ({"depth_m": float("nan")}, "depth_m: Give a finite number"),
        ({"depth_m": True}, "depth_m: Give a number"),
        ({"depth_m": "3"}, "depth_m: Give a number"),
        ({"depth_m": 10**400}, "depth_m: "),
        ({"depth_m": -1}, "depth_m: The value must be at least 0"),
        ({"method": ["secondary"]}, "method: Choose one of"),
        ({"storeys": []}, "storeys: At least 1"),
        ({"storeys.1.height_m": 3600}, "storeys.1.height_m: The value must be at most 50 m. Is it in mm?"),
        ({"storeys.0.opening_head_m": 4}, "storeys.0.opening_head_m: The head must lie"),
        ({"storeys.0.opening_sill_m": None}, "storeys.0.opening_sill_m: Give both"),
        ({"foundation.friction": 0.7}, "foundation.friction: The value must be at most 0.6"),
        ({"foundation.piles": []}, "foundation.piles: A pile foundation needs"),
        ({"foundation.piles.0.count": 2.5}, "foundation.piles.0.count: Give a whole number"),
        ({"faces.0.pile_rows.0.count": 30}, "faces.0.pile_rows: These rows hold more"),
        ({"faces.1.name": "south"}, "faces.1.name: Two faces"),
        ({"faces.1.name": "a\0"}, "faces.1.name: The text holds a control character"),
        ({"faces.1.name": "\ud800"}, "faces.1.name: "),
        ({"faces.0.bands.1.top_m": 4}, "faces.0.bands.1.top_m: The top must be above"),
        (
            {"faces.0.bands.0.opening_area_m2": 200},
            "faces.0.bands.0.opening_area_m2: The openings are larger",
        ),
        ({"faces.0.opening_area_m2": 20}, "faces.0.opening_area_m2: Give a face's openings in one way"),
        ({"faces.0.storey_capacity_kn": [9000] * 5}, "faces.0.storey_capacity_kn: There are more"),
        ({"pressure": "velocity"}, "pressure: The pressure from velocity needs"),
        ({"buoyancy": "curve", "net_weight_curve": [[0, 9], [2, 5]]}, "net_weight_curve: The table must run"),
        (
            {"buoyancy": "curve", "net_weight_curve": [[0, 9e5], [4, 5]]},
            "net_weight_curve.0.1: The net weight",
        ),
        ({"net_weight_curve": [[0, 9], [4, 5]]}, "net_weight_curve: This table is used only"),
    ],
)
def test_a_bad_value_is_named(changes, complaint, run):
    status, out, err = run(changed(changes))
    assert (status, out) == (2, "")
    assert f"case.json, {complaint}" in err


def test_every_problem_of_an_array_is_reported_at_once(run):
    _, out, err = run([example(), changed({"storeys.0.area_m2": 0, "faces.3.bands.0.bottom_m": 9}), 7])
    places = [line.split(", ")[1].split(":")[0] for line in err.splitlines()]
    assert (places, out) == (["[1].storeys.0.area_m2", "[1].faces.3.bands.0.top_m", "[2]"], "")


@pytest.mark.parametrize(
    ("content", "complaint"),
    [
        (b"", "This is not JSON"),
        (b'{\n"method": }', "row 2"),
        ('{"name": "南"}'.encode("cp932"), "UTF-8"),
        (b'{"depth_m": 1, "depth_m": 2}', "depth_m: This key is given twice"),
        (b"[" * 100_000, "nested too deeply"),
    ],
    ids=range(5),
)
def test_a_bad_file_is_named(content, complaint, run):
    status, _, err = run(content)
    assert status == 2
    assert complaint in err


def test_a_missing_file(tmp_path, capsys):
    assert main([str(tmp_path / "absent.json")]) == 2
    assert "absent.json" in capsys.readouterr().err


def test_a_small_foundation_cannot_shed_buoyancy(run):
    status, _, err = run(changed({"foundation.area_m2": 250}))
    assert (status, "foundation.area_m2" in err) == (2, True)


def test_a_pass_on_an_unlikely_value_is_warned_of(run):
    status, out, err = run([example(), changed({"faces.0.lever_arm_m": 12}), example("refined_primary")])
    assert (status, [each["passes"] for each in json.loads(out)]) == (0, [True] * 3)
    assert ("[1].faces.0.lever_arm_m" in err, len(err.splitlines())) == (True, 1)
