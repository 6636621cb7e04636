import threading
from concurrent.futures import ThreadPoolExecutor
from datetime import timedelta

import pytest
from django.db import OperationalError, connection, connections, transaction
from django.utils import timezone

from core.errors import ConflictError, ForbiddenError, InputError, Problem
from core.files import store
from core.i18n import Message
from core.jobs import cancel, enqueue, registry, runner, wait_for
from core.models import Job, StoredFile
from core.tasks.sweep import sweep

WAIT_SECONDS = 60


@pytest.fixture
def handle(monkeypatch):
    def register(function):
        monkeypatch.setitem(registry.HANDLERS, function.__name__, function)
        return function

    return register


def write_something():
    store(None, b"work", "work.txt")


def in_thread(function, *args):
    def run():
        try:
            return function(*args)
        finally:
            connections.close_all()

    return ThreadPoolExecutor(1).submit(run)


def run_any():
    return runner.run_oldest(Job.objects.all())


def fresh(job):
    return Job.objects.get(pk=job.pk)


def test_a_job_runs_once_with_its_params_and_user(handle, run_jobs, official):
    @handle
    def double(job):
        return {"answer": job.params["n"] * 2, "by": job.user.username}

    enqueue("double", official, {"n": 21})
    (job,) = run_jobs()
    assert (job.state, job.percent, job.result) == ("succeeded", 100, {"answer": 42, "by": "official"})
    assert run_jobs() == []


def test_a_refusal_rolls_back_and_keeps_its_problems(handle, run_jobs):
    problem = Problem(Message("row %(row)s", row=3), file="list.csv", cell="C3")

    @handle
    def refuse(job):
        write_something()
        raise InputError(problem)

    enqueue("refuse", None)
    (job,) = run_jobs()
    assert (job.state, job.problems) == ("failed", [problem])
    assert not StoredFile.objects.exists()


@pytest.mark.parametrize(
    ("error", "attempts", "words"),
    [
        (ZeroDivisionError("private detail"), 1, "unexpected error"),
        (OSError(28, "No space left on device"), 1, "disk is full"),
        (OperationalError("deadlock detected"), runner.MAX_ATTEMPTS, "interrupted"),
    ],
)
def test_an_error_fails_the_job_visibly(db, handle, error, attempts, words):
    @handle
    def broken(job):
        write_something()
        raise error

    job = enqueue("broken", None)
    with pytest.raises(InputError):
        wait_for(job)
    assert (job.state, job.attempts) == ("failed", attempts)
    assert words in job.problems[0].message.text
    assert not StoredFile.objects.exists()


def test_only_identical_jobs_that_have_not_started_coalesce(db, handle, run_jobs):
    @handle
    def noop(job):
        return {}

    first = enqueue("noop", None, {"ids": [1]}, coalesce=True)
    assert enqueue("noop", None, {"ids": [1]}, coalesce=True) == first
    assert enqueue("noop", None, {"ids": [1, 2]}, coalesce=True) != first
    assert enqueue("noop", None, {"ids": [1]}) != first
    run_jobs()
    assert enqueue("noop", None, {"ids": [1]}, coalesce=True).state == "queued"


class TestChunks:
    @pytest.fixture(autouse=True)
    def handlers(self, handle):
        @handle
        def split(job):
            job.fan_out("part", [{"n": n} for n in job.params["parts"]])
            return {"url": "/done/", "sum": 100}

        @handle
        def part(job):
            if job.params["n"] < 0:
                raise InputError(Message("rows"))
            return {"sum": job.params["n"]}

    def test_progress_and_results_add_up(self, run_jobs):
        parent = enqueue("split", None, {"parts": [1, 2, 3, 4]})
        run_any(), run_any()
        assert (fresh(parent).state, fresh(parent).percent) == ("waiting", 25)
        run_jobs()
        assert (fresh(parent).state, fresh(parent).result) == ("succeeded", {"url": "/done/", "sum": 110})

    def test_no_chunks_is_a_finished_job(self, db):
        assert wait_for(enqueue("split", None, {"parts": []})).state == "succeeded"

    def test_a_failed_chunk_fails_the_parent(self, run_jobs):
        parent = enqueue("split", None, {"parts": [1, -1, 3]})
        run_jobs()
        assert (fresh(parent).state, fresh(parent).problems) == ("failed", [Problem(Message("rows"))])

    def test_cancelling_the_parent_drops_the_remaining_chunks(self, run_jobs, official):
        parent = enqueue("split", official, {"parts": [1, 2, 3]})
        run_any(), run_any()
        assert cancel(official, parent.pk).state == "cancelled"
        assert run_jobs() == []


def test_only_its_owner_or_an_admin_cancels_a_job(official, admin, make_user):
    job = enqueue("noop", official)
    with pytest.raises(ForbiddenError):
        cancel(make_user("official", "colleague"), job.pk)
    assert cancel(admin, job.pk).state == "cancelled"
    with pytest.raises(ConflictError):
        cancel(official, job.pk)


@pytest.mark.django_db(transaction=True)
class TestWithRealConnections:
    @pytest.fixture
    def midway(self, handle, official):
        """A job that another thread has run halfway. `finish()` lets it go on, and waits for it."""
        reached, proceed = threading.Event(), threading.Event()

        @handle
        def slow(job):
            write_something()
            job.progress(1, 4, Message("rows"))
            reached.set()
            assert proceed.wait(WAIT_SECONDS)
            return {}

        job = enqueue("slow", official)
        attempt = in_thread(run_any)
        assert reached.wait(WAIT_SECONDS)
        job.finish = lambda: (proceed.set(), attempt.result(WAIT_SECONDS))
        yield job
        job.finish()

    def test_progress_shows_before_the_work_does(self, midway):
        assert (fresh(midway).percent, fresh(midway).message) == (25, Message("rows"))
        assert not StoredFile.objects.exists()

    def test_a_live_job_is_neither_swept_nor_taken_twice(self, midway):
        sweep()
        assert run_any() is None
        midway.finish()
        assert (fresh(midway).state, fresh(midway).attempts, StoredFile.objects.count()) == (
            "succeeded",
            1,
            1,
        )

    def test_cancelling_rolls_the_work_back(self, midway, official):
        cancel(official, midway.pk)
        midway.finish()
        assert (fresh(midway).state, StoredFile.objects.count()) == ("cancelled", 0)

    def test_an_attempt_that_was_replaced_cannot_commit(self, midway):
        Job.objects.filter(pk=midway.pk).update(attempts=2)
        midway.finish()
        assert (fresh(midway).state, StoredFile.objects.count()) == ("running", 0)

    def test_a_silent_worker_loses_its_job_and_the_work_is_done_once(self, midway):
        with transaction.atomic():  # the row lock keeps the heartbeat out until the sweep has looked
            Job.objects.filter(pk=midway.pk).update(heartbeat_at=timezone.now() - timedelta(hours=1))
            sweep()
        midway.finish()
        job = wait_for(fresh(midway))
        assert (job.attempts, StoredFile.objects.count()) == (2, 1)

    def test_workers_racing_for_jobs_run_each_once(self, handle):
        @handle
        def count(job):
            write_something()

        for _ in range(20):
            enqueue("count", None)
        drains = [in_thread(lambda: len(list(iter(run_any, None)))) for _ in range(4)]
        assert sum(drain.result(WAIT_SECONDS) for drain in drains) == StoredFile.objects.count() == 20

    def test_a_reused_job_waits_for_the_changes_that_it_stands_in_for(self):
        job = enqueue("noop", None, coalesce=True)
        with transaction.atomic():
            assert enqueue("noop", None, coalesce=True) == job
            assert in_thread(run_any).result(WAIT_SECONDS) is None

    def test_a_job_that_keeps_killing_its_worker_is_given_up(self):
        job = enqueue("noop", None)
        for attempt, expected in ((1, "queued"), (runner.MAX_ATTEMPTS, "failed")):
            Job.objects.filter(pk=job.pk).update(state="running", attempts=attempt)
            sweep()
            assert fresh(job).state == expected

    def test_no_lock_outlives_its_job(self, handle):
        @handle
        def noop(job):
            return {}

        wait_for(enqueue("noop", None))
        with connection.cursor() as cursor:
            cursor.execute("SELECT 1 FROM pg_locks WHERE locktype = 'advisory' AND pid = pg_backend_pid()")
            assert cursor.fetchall() == []
