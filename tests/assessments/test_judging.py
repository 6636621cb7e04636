import threading

import pytest
import shapely
from django.db import connection

from assessments.engine.status import overall_status
from assessments.models import Assessment, Standing
from assessments.services import records, standing
from assessments.services.judging import current_records, judge_again, judge_buildings
from assessments.tasks import judging as tasks
from buildings.models import Building
from buildings.services import register
from buildings.services.bulk import read_rows
from core.errors import StaleError
from core.history import acting
from core.models import Event, Job
from core.services.city import update_settings
from core.staleness import request_judgement
from tests.factories import SAFE_HOUSING, make_building

pytestmark = pytest.mark.django_db


@pytest.fixture
def housing(official, run_jobs):
    building = register.create_building(official, SAFE_HOUSING)
    run_jobs()
    return building


def test_a_worker_stores_the_published_result_under_the_editor(housing, official):
    result = Standing.objects.get()
    assert (result.overall, result.tsunami, result.seismic, result.refuge) == ("pass",) * 4
    # Umemoto et al., table 4; collapse by their equations.
    published = {"collapse": 6.63, "overturning": 35.02, "sliding_spread": 2.69, "sliding_pile": 2.08}
    assert result.ratios == pytest.approx(published, abs=0.005)
    assert result.least_ratio == pytest.approx(2.08, abs=0.005)
    event = Event.objects.get(kind="judgement.recorded")
    assert (event.actor, event.job_id, event.subject_id) == (
        official,
        Job.objects.get().pk,
        result.assessment_id,
    )


def test_an_edit_is_stale_until_it_is_judged_and_the_old_record_stays(housing, official, run_jobs):
    register.update_building(official, housing.pk, housing.version, {"short_side_m": 6.0})
    assert standing.is_stale(housing)
    with pytest.raises(StaleError):
        standing.locked_standing(housing.pk)
    run_jobs()
    assert standing.locked_standing(housing.pk).overall == "needs_secondary"  # it needs 6.25 m
    assert list(Assessment.objects.order_by("id").values_list("tsunami", flat=True)) == [
        "pass",
        "needs_secondary",
    ]


def test_unchanged_input_makes_no_new_record(housing, official, run_jobs):
    register.update_building(official, housing.pk, housing.version, {"phone": "000-0000"})
    judge_again(official)
    run_jobs()
    assert not standing.is_stale(housing)
    assert Assessment.objects.count() == Event.objects.filter(kind="judgement.recorded").count() == 1


def test_only_a_setting_that_bears_on_results_judges_the_city_again(housing, admin, run_jobs):
    update_settings(admin, 0, {"name": "試験市"})
    assert not standing.is_stale(housing)
    before = Standing.objects.get().ratios["collapse"]
    update_settings(admin, 1, {"zone_factor": 0.8})
    assert standing.is_stale(housing)
    run_jobs()
    assert Standing.objects.get().ratios["collapse"] == pytest.approx(0.8 * before, abs=1e-3)  # Q = 0.2 Z W


def test_an_override_is_judged_and_recorded_with_its_reason(housing, official, run_jobs):
    register.set_override(official, housing.pk, housing.version, "depth_m", 6.0, "new survey")
    run_jobs()
    result = Standing.objects.get()
    assert (result.depth_m, result.tsunami) == (6.0, "needs_secondary")
    assert result.assessment.record["overrides"]["depth_m"]["reason"] == "new survey"


def test_a_slow_worker_cannot_put_an_old_pass_over_a_newer_result(housing, official, run_jobs):
    old_records = current_records(read_rows(Building.objects.all()))
    register.update_building(official, housing.pk, housing.version, {"short_side_m": 6.0})
    run_jobs()
    with acting(None):
        assert records.store(old_records, {housing.pk: housing.version}, 0) == []
    assert Standing.objects.get().tsunami == "needs_secondary"


def test_the_sweep_judges_what_an_older_rule_version_left(housing, run_jobs):
    tasks.judge_whatever_is_left_stale()
    assert not run_jobs()
    Standing.objects.update(rule_version="0")
    tasks.judge_whatever_is_left_stale()
    run_jobs()
    assert not standing.is_stale(housing)


def test_a_city_is_judged_in_chunks(monkeypatch, official, run_jobs):
    monkeypatch.setattr(tasks, "CHUNK_BUILDINGS", 2)
    for _ in range(5):
        make_building(**SAFE_HOUSING)
    make_building(archived=True)
    job = request_judgement(official)
    assert len(run_jobs()) == 1 + 3
    job.refresh_from_db()
    assert (job.state, job.result["recorded"], Standing.objects.count()) == ("succeeded", 5, 5)


def test_a_confirmation_outlives_a_new_setting_but_not_a_new_outline(official, admin, run_jobs):
    outline = shapely.box(136.85, 35.09, 136.8505, 35.0902)
    building = register.create_building(official, SAFE_HOUSING | {"short_side_m": None, "geometry": outline})

    def unconfirmed():
        run_jobs()
        return standing.unconfirmed_estimates(Standing.objects.get().assessment)

    assert "short_side_m" in unconfirmed()
    standing.confirm_estimates(official, Standing.objects.get().assessment_id)
    update_settings(admin, 0, {"name": "試験市", "zone_factor": 0.9})
    assert unconfirmed() == []
    register.update_building(
        official, building.pk, 1, {"geometry": shapely.box(136.85, 35.09, 136.851, 35.0904)}
    )
    assert "short_side_m" in unconfirmed()


@pytest.mark.parametrize(
    ("requirements", "overall"),
    [
        (("not_inundated", "pass", "pass"), "pass"),
        (("pass", "incomplete", "pass"), "incomplete"),
        (("needs_secondary", "pass", "fail"), "fail"),
        (("out_of_scope", "incomplete", "pass"), "out_of_scope"),
        (("pass", "pass", ""), "incomplete"),
    ],
)
def test_the_overall_status_passes_only_when_all_three_are_met(requirements, overall):
    assert overall_status(*requirements) == overall


@pytest.mark.django_db(transaction=True)
def test_workers_that_judge_the_same_buildings_at_once_write_one_set_of_records():
    ids = [make_building(**SAFE_HOUSING).pk for _ in range(20)]
    start, recorded = threading.Barrier(3, timeout=30), []

    def judge():
        start.wait()
        recorded.append(len(judge_buildings(ids)))
        connection.close()

    threads = [threading.Thread(target=judge) for _ in range(3)]
    for thread in threads:
        thread.start()
    for thread in threads:
        thread.join()
    assert (sorted(recorded), Assessment.objects.count()) == ([0, 0, 20], 20)
