"""Faults in a real `serve`. After each, `assert_whole` checks that nothing was lost or doubled."""

import os
import resource
import signal
from contextlib import contextmanager, suppress

import pytest
import redis

from config.launcher.installation import Installation
from tests.processes import children_of, descendants_of, is_alive
from tests.served_city import LIST_LENGTH
from tests.serving import eventually

HISTORY = "core_event"  # an import writes here after its rows or tiles
RECORDS = "assessments_assessment"  # a judgement writes here after the buildings' standings


def kill(*pids):
    for pid in pids:
        with suppress(ProcessLookupError):
            os.kill(pid, signal.SIGKILL)
    eventually(lambda: not any(map(is_alive, pids)))


@contextmanager
def frozen(*pids):
    for pid in pids:
        os.kill(pid, signal.SIGSTOP)
    try:
        yield
    finally:
        for pid in pids:
            os.kill(pid, signal.SIGCONT)


def health(city):
    return city.served.request("/healthz")[1]


def parts_not_working(page):
    states = {row[0].text: row[1].text_content().strip() for row in page.xpath("//tbody/tr")}
    assert states["Database"] == "Working"
    return {part: state for part, state in states.items() if state != "Working"}


def attempts(city, job_id):
    return city.get(f"jobs/{job_id}/")["attempts"]


def broker_of(city):
    return redis.Redis(unix_socket_path=str(Installation(city.served.data_dir).valkey_socket))


def test_a_worker_killed_while_importing_a_list(city, stalled_at):
    with stalled_at("buildings_importline", city.send_list) as job:
        assert len(city.depths()) == city.building_count - LIST_LENGTH
        kill(*children_of(city.served.pids["quick"]))
    city.assert_whole()
    assert attempts(city, job) == 2


def test_a_worker_killed_while_importing_a_map_whose_half_is_never_used(city, stalled_at):
    old_depths, old_maps = city.depths(), city.get("scenarios/")
    with stalled_at(HISTORY, city.send_map) as job:
        assert city.get(f"jobs/{job}/")["percent"] > 0
        kill(city.served.pids["bulk"])
        assert (city.depths(), city.get("scenarios/")) == (old_depths, old_maps)
    city.assert_whole()
    assert attempts(city, job) == 2


def test_one_building_is_judged_while_every_city_wide_worker_is_busy(city, stalled_at):
    with stalled_at("hazard_tile", lambda: [city.send_map() for _ in range(3)]) as jobs:
        eventually(lambda: attempts(city, jobs[1]))
        judging = "from core.staleness import request_judgement as judge; print(judge(None, [1]).pk)"
        judgement = city.served.python(judging)
        eventually(lambda: city.get(f"jobs/{judgement}/")["state"] == "succeeded")
        assert city.get(f"jobs/{jobs[2]}/")["state"] == "queued"
    city.assert_whole()


def test_a_worker_killed_while_judging(city, stalled_at):
    with stalled_at(RECORDS, city.send_map):
        assert all(building["stale"] for building in city.get("buildings/")["results"])
        ((job,),) = city.served.sql("SELECT id FROM core_job WHERE state = 'running'")
        kill(*children_of(city.served.pids["bulk"]))
    city.assert_whole()
    assert attempts(city, job) == 2


def test_an_import_that_keeps_losing_its_worker_fails_visibly_and_leaves_nothing(city, stalled_at, open_page):
    old_depth_m, old_maps, pids = city.depth_m, city.get("scenarios/"), city.served.pids

    def sweep_again():
        os.kill(pids["scheduler"], signal.SIGCONT)

    for start in (city.send_map, sweep_again, sweep_again):
        with stalled_at(HISTORY, start):
            os.kill(pids["scheduler"], signal.SIGSTOP)  # no new attempt until the next stall is in place
            kill(*children_of(pids["bulk"]))
    sweep_again()
    city.served.wait_for_jobs()
    ((job,),) = city.served.sql("SELECT id FROM core_job WHERE state = 'failed'")
    assert "interrupted 3 times" in open_page(f"/jobs/{job}/").text_content()
    assert city.get("scenarios/") == old_maps
    city.served.sql("DELETE FROM core_job WHERE id = %s", job)  # the other tests expect no failed job
    city.depth_m = old_depth_m
    city.assert_whole()


def test_a_broker_that_goes_down_and_comes_back_empty(city, open_page):
    pids = city.served.pids
    with frozen(pids["serve"]):  # or it would restart the broker at once
        with frozen(pids["bulk"], *children_of(pids["bulk"])):
            city.send_map(), city.send_map(), city.send_map()
            assert broker_of(city).llen("bulk") > 0
            kill(pids["valkey"])
        assert health(city).items() >= {"status": "degraded", "database": "ok", "broker": "down"}.items()
        assert city.served.request("/healthz?only=database")[0] == 200
        assert len(city.depths()) == city.building_count
        assert "架空の建物0" in open_page("/buildings/").text_content()
        assert parts_not_working(open_page("/system/")) == {
            "Message broker": "Faulty",
            **dict.fromkeys(
                ["Worker for single buildings", "Worker for the whole city", "Scheduler"], "Unknown"
            ),
        }
        job = city.send_list()
        assert city.get(f"jobs/{job}/")["state"] == "queued"
    city.assert_whole()


def test_a_task_delivered_many_times(city, stalled_at):
    with stalled_at(HISTORY, city.send_map) as job:
        city.served.python("from core.jobs.broker import wake; wake('bulk', 5)")
        eventually(lambda: broker_of(city).llen("bulk") == 0)
    city.assert_whole()
    assert attempts(city, job) == 1


@pytest.mark.parametrize("how", [signal.SIGINT, signal.SIGQUIT], ids=["stopped", "crashed"])
def test_the_database_restarts_during_an_import(city, stalled_at, how):
    cluster = Installation(city.served.data_dir).cluster
    with stalled_at(HISTORY, city.send_map) as job, frozen(city.served.pids["serve"]):
        os.kill(cluster.pid(), how)
        eventually(lambda: not cluster.pid())
        assert health(city).items() >= {"status": "down", "database": "down", "broker": "ok"}.items()
    eventually(cluster.accepts_connections)
    city.assert_whole()
    assert attempts(city, job) == 2


@pytest.mark.parametrize("size_bytes", [1_000_000, 4_000_000], ids=["in the store", "while receiving"])
def test_an_upload_finds_no_room(city, size_bytes):
    store = city.served.data_dir / "files"
    before = set(store.rglob("*")), city.get("jobs/")
    # The kernel refuses these processes any large file, so no real disk has to be filled.
    limits = {
        pid: resource.prlimit(pid, resource.RLIMIT_FSIZE) for pid in children_of(city.served.pids["web"])
    }
    for pid, (_, hard) in limits.items():
        resource.prlimit(pid, resource.RLIMIT_FSIZE, (500_000, hard))
    try:
        status, problem = city.upload("scenarios/", "map.csv", "0" * size_bytes)
    finally:
        for pid, limit in limits.items():
            resource.prlimit(pid, resource.RLIMIT_FSIZE, limit)
    assert (status, problem["errors"][0]["code"]) == (400, "disk_full")
    assert (set(store.rglob("*")), city.get("jobs/")) == before
    city.send_map()
    city.assert_whole()


def test_health_notices_a_silent_worker_and_scheduler(city, open_page):
    with frozen(city.served.pids["quick"], city.served.pids["scheduler"]):
        expected = {"quick_worker": "down", "scheduler": "down", "bulk_worker": "ok", "broker": "ok"}
        eventually(lambda: health(city).items() >= expected.items())
        assert city.served.run("health").returncode == 1
        shown = parts_not_working(open_page("/system/"))
        assert shown == {"Worker for single buildings": "Faulty", "Scheduler": "Faulty"}
    city.assert_whole()
    assert parts_not_working(open_page("/system/")) == {}


def test_serve_killed_during_an_import_and_started_again(city, stalled_at):
    served = city.served
    database = Installation(served.data_dir).cluster.pid()
    with stalled_at(HISTORY, city.send_map) as job:
        orphans = [
            pid for name, top in served.pids.items() if name != "serve" for pid in (top, *descendants_of(top))
        ]
        kill(served.process.pid)
        eventually(lambda: not any(map(is_alive, orphans)))
    served.process.wait()
    served.start()
    city.assert_whole()
    assert attempts(city, job) == 2
    served.stop()
    assert not is_alive(database)
    served.start()


def test_everything_killed_at_once_as_in_a_power_cut(city, stalled_at):
    served = city.served
    with stalled_at(RECORDS, city.send_map):
        kill(served.process.pid, *descendants_of(served.process.pid))
    served.process.wait()
    served.start()
    city.assert_whole()
