import json
import warnings

import numpy as np
import pytest

import takadai
from assessments.commands.judge import main
from tests.paths import EXAMPLES, ROOT

pytestmark = pytest.mark.filterwarnings("ignore::takadai.InputWarning")


def example(name):
    return json.loads((EXAMPLES / "judge" / f"{name}.json").read_text())


def with_a_slip():
    case = example("secondary")
    case["storeys"][0]["weight_kn"] *= 4
    return case


@pytest.mark.parametrize("path", sorted((EXAMPLES / "judge").iterdir()), ids=lambda path: path.stem)
def test_each_method_gives_what_the_command_prints(path, capsys):
    assert main([str(path), "--detail"]) == 0
    printed = json.loads(capsys.readouterr().out)
    judgement = takadai.judge(path, detail=True)
    assert judgement.to_dict() == printed
    assert judgement.method == example(path.stem)["method"]
    assert judgement.passes is printed.get("passes") and judgement.ratios == printed.get("ratios")


def test_the_schema_is_the_published_one():
    assert takadai.judge_schema() == json.loads((ROOT / "docs" / "judge.schema.json").read_text())


def test_no_verdict_has_a_truth_value_and_unknown_is_no_pass():
    case = example("primary")
    results = takadai.judge((case, case | {"depth_m": 9}, case | {"short_side_m": None}))
    assert [each.passes for each in results] == [True, False, None]
    assert results[2].missing == ("short_side_m",)
    for each in (results, results[1:], *results):
        with pytest.raises(TypeError, match="neither true nor false"):
            bool(each)


def test_numpy_values_are_taken_but_not_nan_or_a_boolean():
    case = example("primary")
    assert takadai.judge(case | {"storeys": np.int64(6), "depth_m": np.float32(2.5)}) == takadai.judge(case)
    for value in (np.float64("nan"), np.True_, object()):
        with pytest.raises(takadai.InputError) as refusal:
            takadai.judge([case, case | {"depth_m": value}])
        assert [found.field for found in refusal.value.problems] == ["[1].depth_m"]


def test_the_warnings_are_the_commands(tmp_path, capsys):
    path = tmp_path / "cases.json"
    path.write_text(json.dumps([example("primary"), with_a_slip()]))
    main([str(path)])
    with pytest.warns(takadai.InputWarning) as issued:
        results = takadai.judge(path)
    assert [str(each.message) for each in issued] == capsys.readouterr().err.splitlines()
    assert len(results.warnings) == len(issued)
    assert (results[0].warnings, results[1].warnings) == ((), results.warnings)
    assert all(each.file == str(path) and each.field.startswith("[1].") for each in results.warnings)


def test_a_second_case_with_the_same_slip_warns_again_at_the_callers_line():
    with warnings.catch_warnings(record=True, action="default") as issued:
        counts = [len(takadai.judge(with_a_slip()).warnings) for _ in range(2)]
    assert len(issued) == sum(counts) > 0
    assert {each.filename for each in issued} == {__file__}


@pytest.mark.parametrize(("name", "row"), [("-", None), ("absent.json", None), ("broken.json", 2)])
def test_a_bad_file_is_named(name, row, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "broken.json").write_text("{\n,")
    with pytest.raises(takadai.InputError) as refusal:
        takadai.judge(name)
    assert [(found.file, found.row) for found in refusal.value.problems] == [(name, row)]
