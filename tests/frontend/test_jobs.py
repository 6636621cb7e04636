from assessments.services.judging import judge_again
from core.errors import Problem
from core.i18n import Message
from core.jobs import enqueue, wait_for
from core.models import Job
from tests.designations.steps import judged
from tests.factories import make_building


def job_with(user, **values):
    job = enqueue("example", user)
    Job.objects.filter(pk=job.pk).update(**values)
    return job


def test_a_running_job_shows_progress_and_can_be_stopped(official, client_of):
    job, client = job_with(official, state="running", done=3, total=4), client_of(official)
    page = client.get(f"/jobs/{job.pk}/").text
    assert 'value="75"' in page and "data-poll" in page and "Stop the job" in page
    assert "75%" in client.get("/jobs/").text
    assert "Stopping…" in client.post(f"/jobs/{job.pk}/cancel/", follow=True).text


def test_a_finished_job_leads_on_unless_it_has_warnings(official, client_of):
    warning = Problem(Message("rows"), file="<b>list.csv").to_json()
    clean = job_with(official, state="succeeded", result={"url": "/next/"})
    doubtful = job_with(official, state="succeeded", result={"url": "/next/", "warnings": [warning]})
    assert 'data-next="/next/"' in client_of(official).get(f"/jobs/{clean.pk}/").text
    page = client_of(official).get(f"/jobs/{doubtful.pk}/").text
    assert "data-next" not in page and "&lt;b&gt;list.csv" in page and 'href="/next/"' in page


def test_a_finished_judgement_says_what_it_did_and_links_to_the_result(official, client_of, monkeypatch):
    monkeypatch.setattr("assessments.tasks.judging.CHUNK_BUILDINGS", 2)
    first, _second, client = judged(), judged(), client_of(official)
    make_building()
    one = wait_for(judge_again(official, [first.pk]))
    city = wait_for(judge_again(official))
    listed = client.get("/jobs/").text
    assert "Buildings judged: 1. With a new record: 0." in listed
    assert city.chunks.count() == 2 and "Buildings judged: 3. With a new record: 1." in listed
    page = client.get(f"/jobs/{one.pk}/").text
    assert f'href="/buildings/{first.pk}/"' in page and "data-next" not in page


def test_a_failure_is_explained_in_the_readers_language(official, client_of, api_of):
    problem = Problem(Message("The job was cancelled."), file="list.csv", row=7)
    job = job_with(official, state="failed", stored_problems=[problem.to_json()])
    assert "処理を中止しました。" in client_of(official, "ja").get(f"/jobs/{job.pk}/").text
    shown = api_of(official).get(f"/api/v1/jobs/{job.pk}/").json()
    assert shown["problems"] == [{"detail": "The job was cancelled.", "file": "list.csv", "row": 7}]


def test_a_consultant_sees_only_their_own_jobs(official, consultant, client_of, api_of):
    theirs, other = enqueue("example", consultant), enqueue("example", official)
    assert [job["id"] for job in api_of(consultant).get("/api/v1/jobs/").json()["results"]] == [theirs.pk]
    assert client_of(consultant).get(f"/jobs/{other.pk}/").status_code == 404
    assert api_of(consultant).post(f"/api/v1/jobs/{other.pk}/cancel/").status_code == 404


def test_the_api_filters_and_cancels(official, api_of):
    job, api = enqueue("example", official), api_of(official)
    address = f"/api/v1/jobs/{job.pk}/cancel/"
    assert api_of(official, ["read"]).post(address).status_code == 403
    assert api.post(address).json()["state"] == "cancelled"
    assert api.post(address).status_code == 409
    assert api.get("/api/v1/jobs/?state=queued").json()["results"] == []
    assert api.get("/api/v1/jobs/?state=odd").status_code == 400


def test_with_no_broker_health_claims_nothing_about_workers(admin, client, client_of):
    response = client.get("/healthz")
    expected = {"status": "degraded", "database": "ok", "broker": "down", "bulk_worker": "unknown"}
    assert response.status_code == 503 and response.json().items() >= expected.items()
    assert "Something has stopped" in client_of(admin).get("/system/").text
