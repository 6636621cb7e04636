"""Records as the services store them."""

from assessments.models import Assessment, Submission
from assessments.records.assessment import Record
from assessments.records.judgement import Judgement
from assessments.services import reviews
from buildings.services.register import set_override
from tests.assessments.records.rows import check
from tests.assessments.secondary.cases import SLIPS, changed


def test_what_the_services_store_fits_the_types(version_of, assigned_building, official, approver, run_jobs):
    failing = version_of("accepted", changed({"statements.scour_safe": False}))
    reviews.withdraw(official, failing.pk, "別の建物のデータだった")
    run_jobs()
    reviews.set_aside(approver, failing.pk, "別の建物のデータだった")
    version_of("accepted", changed(SLIPS))
    assigned_building.refresh_from_db()
    set_override(
        official, assigned_building.pk, assigned_building.version, "depth_m", 3.2, "現地の測量による"
    )
    run_jobs()

    records = list(Assessment.objects.values_list("record", flat=True))
    parts = [*records, *(each.get("secondary", {}) for each in records)]
    filled = {key for part in parts for key, value in part.items() if value}
    assert filled >= {"set_aside", "overrides", "stands", "acknowledged", "lapsed"}
    check(Record, records)
    check(Judgement, list(Submission.objects.values_list("preview", flat=True)))


def test_a_record_of_a_later_release_is_refused_and_not_guessed_at(standing, client_of, api_of, viewer):
    later = standing().assessment
    later.pk, later.rule_version, later.record = None, "99", later.record | {"rule_version": "99"}
    later.save()
    for answer in (
        client_of(viewer).get(f"/buildings/assessments/{later.pk}/"),
        client_of(viewer).get(f"/buildings/assessments/{later.pk}/report/"),
        api_of(viewer).get(f"/api/v1/assessments/{later.pk}/"),
    ):
        assert answer.status_code == 409
        assert "rule version 99" in answer.content.decode()
