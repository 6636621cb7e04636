"""The inputs that must not pass in silence, their sound twins, and the published cases, through `judge`."""

import json

import pytest

from assessments.commands.judge import main
from tests.paths import EXAMPLES, ROOT

VERIFICATION = ROOT.parent / "shared" / "verification"


def listed(name):
    if not (path := VERIFICATION / name).is_file():
        return [pytest.param(None, marks=pytest.mark.skip(reason="the verification cases are absent"))]
    return [pytest.param(case, id=case["name"]) for case in json.loads(path.read_text())]


@pytest.fixture
def judged(tmp_path, capsys):
    """The exit status, `passes`, and standard error."""

    def judge(document):
        (path := tmp_path / "case.json").write_text(json.dumps(document))
        status = main([str(path)])
        out, err = capsys.readouterr()
        return status, json.loads(out).get("passes") if out else None, err

    return judge


@pytest.mark.parametrize("case", listed("false_passes.json"))
def test_no_false_pass_is_silent(case, judged):
    status, passes, err = judged(case["input"])
    met = {
        "pass": (status, passes, err) == (0, True, ""),
        "no_pass": status == 0 and passes is not True,
        "flagged": bool(err),
    }
    assert met[case["expect"]], (status, passes, err)


@pytest.mark.parametrize("case", listed("published_cases.json"))
def test_a_published_case_gets_no_warning(case, judged):
    assert judged(case["input"])[::2] == (0, "")


@pytest.mark.slow
@pytest.mark.parametrize("path", sorted((EXAMPLES / "judge").iterdir()), ids=lambda path: path.stem)
def test_an_example_gets_no_warning(path, judged):
    assert judged(json.loads(path.read_text()))[::2] == (0, "")


def test_a_slip_inside_a_study_is_warned_of_with_its_path(judged):
    study = json.loads((EXAMPLES / "judge" / "study.json").read_text())
    study["case"]["ground_floor_m"] = 2.4
    status, _passes, err = judged(study)
    assert (status, "case.ground_floor_m" in err) == (0, True)
