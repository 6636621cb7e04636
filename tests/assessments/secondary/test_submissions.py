"""From assignment to a building's status."""

import hashlib

import pytest
import shapely
from django.db import DatabaseError, connection, transaction

from assessments.models import Assessment, Submission
from assessments.services import reviews, submissions
from assessments.services.assignments import assign
from assessments.services.judging import judge_buildings
from assessments.services.standing import is_stale
from assessments.services.submissions import Entry, save_drafts
from assessments.submitted.at_site import RegisteredSite
from core.errors import ConflictError, ForbiddenError, InputError
from core.models import CitySettings, Event, Firm, Notification, StoredFile
from core.services.city import update_settings
from hazard.layers.options import HazardOptions
from hazard.services.imports import import_scenario
from register.services import comparisons
from tests.assessments.secondary.cases import REGISTERED, changed, example, refined
from tests.factories import make_building
from tests.hazard.builders import cells_of, lonlat_csv, placed, square, write

CURVE = {"buoyancy": "curve", "net_weight_curve": [[0, 28400], [3.2, 15000]]}
SEVEREST = {"depth_m": 3.0, "depth_coefficient": 2.0, "velocity_m_s": 4.0}
FLOW = {"pressure": "velocity", "reasons.velocity": "See the attached calculation."}


@pytest.fixture
def allow_velocity(admin, run_jobs):
    def allow(allowed=True):
        update_settings(
            admin, CitySettings.current().version, {"name": "試験市", "velocity_allowed": allowed}
        )
        run_jobs()

    return allow


def refused_fields(save, *args, **options):
    with pytest.raises(InputError) as refusal:
        save(*args, **options)
    return [found.field for found in refusal.value.problems]


def test_only_an_accepted_submission_sets_the_status(version_of, standing, official, run_jobs):
    version = version_of("submitted")
    judge_buildings([version.building_id])
    assert (version.preview["status"], standing().tsunami) == ("pass", "needs_secondary")
    reviews.accept(official, version.pk)
    assert is_stale(version.building)
    run_jobs()
    assert (standing().tsunami, standing().method) == ("pass", "secondary")
    assert standing().least_ratio == version.preview["result"]["governing"]["ratio"]
    assert judge_buildings([version.building_id]) == []


def test_the_site_values_are_the_citys(version_of):
    version = version_of(
        document=changed(depth_m=0.1, depth_coefficient=1, zone_factor=1.5, velocity_m_s=0.1)
    )
    whole = version.preview["document"]
    assert (whole["depth_m"], whole["depth_coefficient"], whole["zone_factor"]) == (3.0, 2.0, 1.0)
    assert not {"depth_m", "depth_coefficient", "zone_factor", "velocity_m_s"} & set(version.document)


@pytest.mark.parametrize(
    ("changes", "values", "status"),
    [
        ({}, {"depth_m": 2.5}, "pass"),
        ({}, {"depth_m": 3.5}, "incomplete"),
        ({}, {"depth_m": 4.5}, "fail"),
        ({}, {"shielded": False}, "fail"),
        ({}, {"depth_m": 0}, "not_inundated"),
        ({}, {"depth_m": None}, "incomplete"),
        ({}, {"storeys": 5}, "incomplete"),
        ({}, {"structure": "steel"}, "incomplete"),
        ({}, {"short_side_m": 7}, "incomplete"),
        ({}, {"base_isolated": True}, "incomplete"),
        (CURVE, {"depth_m": 2.5}, "pass"),
    ],
)
def test_it_is_judged_again_when_the_site_or_building_changes(
    changes, values, status, version_of, edit, standing
):
    version_of("accepted", changed(changes))
    first = standing().assessment
    edit(**values)
    assert (first.tsunami, standing().tsunami) == ("pass", status)
    assert standing().assessment != first
    assert Assessment.objects.get(pk=first.pk).record == first.record


def test_an_accepted_failure_overrules_a_primary_pass(version_of, edit, standing):
    edit(depth_m=1.0)
    assert standing().tsunami == "pass"
    version_of("accepted", changed({"statements.scour_safe": False}))
    assert standing().tsunami == "fail"


def test_an_incomplete_submission_does_not_pass(version_of, standing):
    version_of("accepted", changed(statements=None))
    assert standing().tsunami == "incomplete"
    assert "structural_data" in standing().missing


@pytest.mark.parametrize(("weight_kn_m", "status"), [(900, "pass"), (500, "needs_secondary")])
def test_a_refined_primary_submission(weight_kn_m, status, version_of, standing, edit):
    version_of("accepted", refined(weight_kn_m=weight_kn_m))
    assert standing().tsunami == status
    edit(use="gym")
    assert standing().tsunami != "pass"


def test_the_velocity_pressure_needs_the_citys_leave_its_velocity_and_a_calculation(
    version_of, edit, allow_velocity, calculation_file, standing
):
    assert refused_fields(version_of, document=changed(FLOW)) == ["pressure"] * 3
    edit(velocity_m_s=2.0)
    allow_velocity()
    assert refused_fields(version_of, document=changed(FLOW)) == ["pressure"]
    draft = version_of("draft", changed(FLOW), [calculation_file])
    submissions.detach(draft.author, draft.pk, draft.files.get().pk)
    with pytest.raises(ConflictError):
        submissions.submit(draft.author, [draft.pk])
    version_of("accepted", changed(FLOW), [calculation_file])
    assert standing().tsunami == "pass"
    edit(velocity_m_s=2.1)
    assert standing().tsunami == "incomplete"
    edit(velocity_m_s=2.0)
    assert standing().tsunami == "pass"
    allow_velocity(False)
    assert standing().tsunami == "incomplete"


def test_a_kinder_condition_needs_a_reason(version_of):
    assert refused_fields(version_of, document=changed(reasons=None)) == ["reasons.buoyancy"]


def test_many_buildings_are_saved_together_or_not_at_all(
    assigned_building, official, consultant, calculation_file
):
    second, stranger = make_building(**REGISTERED), make_building(**REGISTERED)
    assign(official, [second.pk], consultant.firm)
    good = Entry(assigned_building.pk, example())
    slips = changed({"storeys.0.weight_kn": 570, "faces.0.lever_arm_m": 60})
    entries = [good, Entry(second.pk, slips), Entry(stranger.pk, example()), good]
    fields = refused_fields(save_drafts, consultant, entries, [calculation_file])
    assert fields == ["storeys.0.weight_kn", "faces.0.lever_arm_m", "building", "building"]
    assert refused_fields(save_drafts, consultant, [good], [calculation_file, b""]) == [""]
    assert (Submission.objects.count(), StoredFile.objects.count()) == (0, 0)

    drafts = save_drafts(
        consultant, [good, Entry(second.pk, example())], [calculation_file], source=b"workbook"
    )
    digests = [hashlib.sha256(content).hexdigest() for content in (b"workbook", b"%PDF-1.7 calculation")]
    assert [[each.file.sha256 for each in draft.files.all()] for draft in drafts] == [digests, digests]


def test_every_version_is_kept(version_of, official, consultant, calculation_file, standing, run_jobs):
    first = version_of("submitted", attachments=[calculation_file])
    assert refused_fields(reviews.send_back, official, first.pk, " ") == ["comment"]
    reviews.send_back(official, first.pk, "Check the piles.")
    [second] = save_drafts(consultant, [Entry(first.building_id, example())], keep_attachments=True)
    assert second.files.get().file == first.files.get().file
    version_of("accepted")
    version_of("submitted")
    last = version_of("accepted")
    states = list(Submission.objects.order_by("number").values_list("state", flat=True))
    assert states == ["returned", "superseded", "superseded", "superseded", "accepted"]
    assert standing().assessment.record["secondary"]["submission_id"] == last.pk

    reviews.send_back(official, last.pk, "The drawings are of another block.")
    run_jobs()
    assert (standing().tsunami, standing().method) == ("needs_secondary", "primary")
    returned = Event.objects.filter(kind="submission.returned", actor=official).order_by("pk")
    assert [event.reason for event in returned] == ["Check the piles.", "The drawings are of another block."]


def test_each_side_is_notified(version_of, official, consultant):
    version_of("accepted")
    assert [Notification.objects.filter(user=user).count() for user in (official, consultant)] == [1, 2]


def test_a_decision_cannot_be_made_twice_or_out_of_turn(version_of, official, consultant):
    draft = version_of()
    with pytest.raises(ConflictError):
        reviews.accept(official, draft.pk)
    submissions.submit(consultant, [draft.pk])
    with pytest.raises(ForbiddenError):
        reviews.accept(consultant, draft.pk)
    reviews.accept(official, draft.pk)
    for again in (
        lambda: reviews.accept(official, draft.pk),
        lambda: submissions.attach(consultant, draft.pk, [b"x"]),
    ):
        with pytest.raises(ConflictError):
            again()


def test_what_no_longer_fits_the_register_cannot_be_accepted(version_of, edit, official):
    version = version_of("submitted")
    edit(storeys=6)
    with pytest.raises(ConflictError):
        reviews.accept(official, version.pk)


def test_a_firm_loses_sight_of_a_building_that_is_reassigned(version_of, official, consultant, make_user):
    waiting, draft = version_of("submitted"), version_of()
    rival = make_user("consultant", "rival", firm=Firm.objects.create(name="Another Firm"))
    assert list(submissions.visible_submissions(official)) == [waiting]
    assert list(submissions.visible_submissions(consultant)) == [draft, waiting]
    assert assign(official, [draft.building_id], rival.firm) == 1
    assert [list(submissions.visible_submissions(user)) for user in (consultant, rival)] == [[], []]
    assert refused_fields(version_of) == ["building"]


@pytest.mark.parametrize(
    "statement",
    [
        "UPDATE assessments_submission SET document = '{}'",
        "UPDATE assessments_submission SET state = 'superseded', sha256 = ''",
        "UPDATE assessments_submission SET state = 'superseded', submitted_at = NULL",
        "UPDATE assessments_submission SET state = 'draft'",
        "DELETE FROM assessments_submission",
        "DELETE FROM assessments_submissionfile",
        "UPDATE assessments_review SET comment = 'x'",
        "UPDATE assessments_submissionfile SET is_source = true",
        "DELETE FROM assessments_acknowledgement",
        "UPDATE assessments_setaside SET reason = ''",
        "INSERT INTO assessments_submissionfile (submission_id, file_id, is_source) "
        "SELECT submission_id, file_id, true FROM assessments_submissionfile",
    ],
)
def test_the_database_keeps_a_submission_unchanged(statement, version_of, calculation_file):
    version_of("accepted", attachments=[calculation_file])
    with (
        pytest.raises(DatabaseError, match="is refused"),
        transaction.atomic(),
        connection.cursor() as cursor,
    ):
        cursor.execute(statement)


@pytest.mark.parametrize(
    ("other", "inputs", "velocity_m_s"),
    [
        ({"depth_m": 0}, {}, 2.0),
        ({"depth_m": 4}, {}, None),
        ({"water_level_m": 4}, {}, None),
        ({"depth_m": 0}, {"depth_m": 4}, None),
        ({"depth_m": 4}, {"velocity_m_s": 1.0}, 2.0),
    ],
)
def test_one_maps_velocity_does_not_stand_for_a_flood_that_gives_none(other, inputs, velocity_m_s):
    site = {"velocity_m_s": 2.0, "overrides": {}, "scenarios": [{"depth_m": 3, "velocity_m_s": 2.0}, other]}
    assert (
        RegisteredSite({"site": site, "inputs": inputs}, {}, velocity_allowed=True).velocity_m_s
        == velocity_m_s
    )


def test_the_engineers_table_is_never_extrapolated(version_of, edit, standing):
    version_of("accepted", changed(CURVE))
    edit(depth_m=3.2)
    assert standing().ratios
    edit(depth_m=3.3)
    assert (standing().tsunami, standing().ratios) == ("incomplete", None)


def test_a_new_map_judges_it_again(version_of, edit, standing, official, tmp_path, run_jobs):
    edit(geometry=placed(square(11, 11))[0])
    version_of("accepted")
    deeper = write(tmp_path, lonlat_csv(cells_of([[4.5] * 4] * 4)))
    import_scenario(official, deeper, HazardOptions(), activate=True)
    run_jobs()
    secondary = standing().assessment.record["secondary"]
    assert (standing().tsunami, secondary["document"]["depth_m"], secondary["written_for_depth_m"]) == (
        "fail",
        4.5,
        3,
    )


@pytest.mark.parametrize(
    ("before", "after"),
    [
        ({"depth_m": 2.0}, {"depth_m": 3.0}),
        ({"depth_m": None}, {"depth_m": 3.0}),
        ({"shore_distance_m": 800.0}, {"shore_distance_m": 200.0}),
        ({"velocity_m_s": 1.0}, {"velocity_m_s": 4.0}),
        ({"velocity_m_s": None}, {"velocity_m_s": 4.0}),
    ],
)
def test_statements_on_scour_and_debris_do_not_hold_for_a_severer_tsunami(
    before, after, version_of, edit, standing
):
    edit(**before)
    version_of("accepted")
    edit(**after)
    result = standing().assessment.record["secondary"]["result"]
    assert min(ratio for ratio in result["ratios"].values() if ratio) > 1
    assert (standing().tsunami, result["missing"]) == ("incomplete", ["statements.renewed"])
    version_of("accepted", changed(written_for=SEVEREST))
    assert standing().tsunami == "pass"
    edit(depth_m=2.5)
    assert standing().tsunami == "pass"


def test_a_faster_map_counts_beside_a_flood_with_no_velocity(
    version_of, edit, standing, official, tmp_path, run_jobs
):
    def add_map(velocity_m_s):
        cells = [(*cell, velocity_m_s) for cell in cells_of([[2.0] * 4] * 4)]
        file = write(tmp_path, lonlat_csv(cells, "経度,緯度,浸水深,流速"))
        import_scenario(official, file, HazardOptions(), activate=True)
        run_jobs()

    edit(geometry=placed(square(11, 11))[0])  # its listed depth of 3 m has no velocity
    add_map(2.0)
    assert "velocity_m_s" not in version_of("accepted").preview["document"]
    add_map(1.0)
    assert standing().tsunami == "pass"
    add_map(4.0)
    assert standing().assessment.record["secondary"]["result"]["missing"] == ["statements.renewed"]
    assert standing().tsunami == "incomplete"
    version_of("accepted", changed(written_for=SEVEREST))
    assert standing().tsunami == "pass"


def test_the_pages_say_why_a_pass_has_lapsed(version_of, edit, client, official):
    version = version_of("accepted")
    edit(depth_m=3.5)
    client.force_login(official)
    for url in (f"/buildings/{version.building_id}/", f"/submissions/{version.pk}/"):
        page = client.get(url).content.decode()
        assert "洗掘と漂流物の所見を確認し直した新しい版" in page
        assert "浸水深 3.00 m の想定で書かれた" in page


def test_no_simpler_check_undoes_a_secondary_failure(version_of, edit, standing, official, run_jobs):
    edit(depth_m=1.0)
    failing = version_of("accepted", changed({"statements.scour_safe": False}))
    assert refused_fields(version_of, document=refined()) == ["method"]
    successor = version_of("accepted")
    assert standing().tsunami == "pass"
    reviews.send_back(official, successor.pk, "The scour protection was never built.")
    run_jobs()
    assert standing().tsunami == "fail"
    assert standing().assessment.record["secondary"]["submission_id"] == failing.pk
    version_of("accepted", refined())
    assert standing().tsunami == "fail"
    version_of("accepted")
    assert standing().tsunami == "pass"


def test_a_refined_case_cannot_leave_out_the_registers_basements(version_of, edit, standing):
    version_of("accepted", refined())
    assert standing().tsunami == "pass"
    edit(basement_storeys=5)  # 5 × 3.5 × 9.8 = 172 kN/m² of buoyancy, against 900 / 12 = 75 and five floors
    assert standing().assessment.record["secondary"]["document"]["basement_storeys"] == 5
    assert standing().tsunami == "incomplete"


def test_a_refined_short_side_is_held_against_the_footprint(version_of, edit):
    edit(short_side_m=None, geometry=shapely.box(136.85, 35.09, 136.8504, 35.09007))  # 36 × 7.8 m
    assert refused_fields(version_of, document=refined()) == ["short_side_m"]
    assert version_of(document=refined(short_side_m=8)).number == 1


def test_a_comparison_of_maps_judges_it_too(version_of, edit, standing, official, tmp_path, run_jobs):
    edit(geometry=placed(square(11, 11))[0])
    version_of("accepted")
    deeper = import_scenario(official, write(tmp_path, lonlat_csv(cells_of([[4.5] * 4] * 4))))
    comparison = comparisons.start(official, deeper.pk)
    run_jobs()
    change = comparison.changes.get()
    assert (change.tsunami_before, change.tsunami_after, standing().tsunami) == ("pass", "fail", "pass")
