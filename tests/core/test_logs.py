import json
import logging

import pytest

from core.jobs import enqueue, registry
from core.web.logs import JsonFormatter, logged_as, request_id


@pytest.fixture
def entries(caplog):
    caplog.set_level(logging.INFO)
    caplog.handler.setFormatter(JsonFormatter())
    return lambda: [json.loads(line) for line in caplog.text.splitlines()]


def test_a_request_is_logged_under_the_id_that_it_returns(db, client, entries):
    response = client.get("/healthz?only=database")
    entry = entries()[-1]
    assert (entry["request_id"], entry["path"], entry["status"]) == (
        response["X-Request-ID"],
        "/healthz",
        200,
    )


@pytest.mark.parametrize(("offered", "is_kept"), [("proxy-1234-abcd", True), ('"} odd text', False)])
def test_only_a_plain_id_is_taken_from_the_proxy(db, client, offered, is_kept):
    response = client.get("/healthz", headers={"X-Request-ID": offered})
    assert (response["X-Request-ID"] == offered) == is_kept


def test_a_job_logs_the_request_that_queued_it(run_jobs, entries, monkeypatch):
    monkeypatch.setitem(registry.HANDLERS, "talk", lambda job: logging.getLogger("x").info("two\nlines"))
    with logged_as(request_id, "request-1"):
        job = enqueue("talk", None)
    run_jobs()
    entry = next(entry for entry in entries() if entry["message"] == "two\nlines")
    assert (entry["request_id"], entry["job_id"]) == ("request-1", str(job.pk))


@pytest.mark.parametrize(
    ("has_proxy", "forwarded", "address"),
    [
        (True, "192.0.2.7", "192.0.2.7"),
        (True, "198.51.100.1, 2001:db8::7", "2001:db8::7"),
        (True, "unknown", "127.0.0.1"),
        (False, "192.0.2.7", "127.0.0.1"),
    ],
)
def test_a_refusal_names_the_address_that_the_proxy_saw(
    db, client, entries, settings, has_proxy, forwarded, address
):
    settings.SECURE_PROXY_SSL_HEADER = ("HTTP_X_FORWARDED_PROTO", "https") if has_proxy else None
    client.get("/api/v1/jobs/", headers={"X-Forwarded-For": forwarded})
    assert entries()[-1].items() >= {"status": 401, "address": address}.items()
