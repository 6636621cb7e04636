import json

import pytest
from django.core.files.uploadedfile import SimpleUploadedFile

from buildings.models import Building
from hazard.models import Scenario
from tests.hazard.builders import cells_of, lonlat_csv

IMPORTS = "/api/v1/imports/"
LIST = "名称,階数,深さ\n甲,4,250\n乙,たくさん,100\n"


@pytest.fixture
def api(api_of, official):
    return api_of(official)


@pytest.fixture
def upload(api, run_jobs):
    def post(content=LIST, **data):
        answer = api.post(
            IMPORTS, {"file": SimpleUploadedFile("一覧.csv", content.encode()), **data}, format="multipart"
        )
        assert answer.status_code == 202, answer.content
        run_jobs()
        return api.get(answer["Location"]).json()

    return post


def test_one_post_commits_at_once(upload):
    done = upload(commit=True, columns=json.dumps({"depth_m": "深さ"}), units=json.dumps({"depth_m": "cm"}))
    assert (done["status"], done["counts"], done["job"]["state"]) == (
        "committed",
        {"added": 2, "problem": 1},
        "succeeded",
    )
    assert Building.objects.get(name="甲").depth_m == 2.5


def test_preview_correct_commit_and_revert(api, upload, run_jobs):
    preview = upload()
    url = f"{IMPORTS}{preview['id']}/"
    assert (preview["status"], preview["layout"]["detected"]["columns"]) == (
        "checked",
        {"name": "名称", "storeys": "階数"},
    )
    (problem,) = api.get(f"{url}lines/?outcome=problem").json()["results"]
    assert (problem["row"], problem["cell"], problem["field"]) == (3, "B3", "storeys")
    assert api.get(f"{url}lines/?outcome=added").json()["results"][0]["cell"] == ""
    assert api.patch(url, {"columns": {"capacity": "C"}}).json()["status"] == "working"
    assert api.post(f"{url}commit/").status_code == 409
    run_jobs()
    assert api.post(f"{url}commit/", headers={"If-Match": f'"{preview["version"]}"'}).status_code == 412
    assert not Building.objects.exists()
    assert api.post(f"{url}commit/").status_code == 202
    run_jobs()
    assert Building.objects.get(name="甲").capacity == 250
    assert api.post(f"{url}revert/").status_code == 202
    run_jobs()
    assert [one["status"] for one in api.get(IMPORTS).json()["results"]] == ["reverted"]
    assert not Building.objects.active().exists()
    assert b"".join(api.get(f"{url}report/").streaming_content).startswith(b"PK")


@pytest.mark.parametrize(("commit", "status"), [(False, "needs_answers"), (True, "failed")])
def test_a_question_names_the_option_that_answers_it(upload, commit, status):
    answer = upload("名称,X,Y\n甲,-100000,-25000\n", commit=commit)
    assert (answer["status"], answer["problems"][0]["code"]) == (status, "crs")


@pytest.mark.parametrize(
    "options", [{"columns": '{"colour": "A"}'}, {"columns": "[1]"}, {"units": '{"name": "m"}'}, {"kind": "x"}]
)
def test_bad_options_are_refused_at_once(api, options):
    file = SimpleUploadedFile("a.csv", LIST.encode())
    assert api.post(IMPORTS, {"file": file, **options}, format="multipart").status_code == 400


def test_a_hazard_map_is_accepted_and_listed(api, upload):
    job = upload(lonlat_csv(cells_of([[1.5, 2], [3, 4]])), kind="hazard", activate=True)
    assert Scenario.objects.get(is_active=True).pk == job["result"]["scenario_id"]
    assert [one["id"] for one in api.get(f"{IMPORTS}?kind=hazard").json()["results"]] == [job["id"]]
