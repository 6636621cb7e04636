import pytest
from django.db import DatabaseError, transaction
from django.http import Http404
from django.urls import reverse

from assessments.methods.catalogue import parse_case
from assessments.methods.study_starts import STARTS
from assessments.models import Assessment, Standing, Study
from assessments.services import reviews, studies
from assessments.services.assignments import assign
from assessments.services.judging import judge_buildings
from buildings.services.register import update_building
from core.errors import ConflictError, ForbiddenError, InputError
from core.i18n import in_language
from core.models import Event, Firm, Job
from tests.assessments.secondary.cases import example

REFINED = {"use": "other", "structure": "rc", "storeys": 4, "height_m": 14.9, "short_side_m": 12.0}


def edit(user, building, **values):
    building.refresh_from_db()
    update_building(user, building.pk, building.version, values)


def changes_since(study):
    with in_language("en"):
        return studies.described(Study.objects.filter(pk=study.pk))[0].changes_since


def test_a_study_that_would_cure_it_leaves_a_failing_building_failing(accepted, run_study, official):
    edit(official, accepted.building, depth_m=4.0)
    judge_buildings([accepted.building_id])
    before = list(Standing.objects.values()), Assessment.objects.count()
    assert before[0][0]["tsunami"] == "fail"

    study = run_study(accepted, start="weight")
    run_study(accepted, "fragility")
    judge_buildings([accepted.building_id])

    assert study.result["verdict"] == "better"
    assert min(study.result["after"]["ratios"].values()) >= 1
    assert (list(Standing.objects.values()), Assessment.objects.count()) == before


def test_a_study_has_the_status_of_the_verdict_once_the_statements_have_lapsed(
    version_of, run_study, official, client_of
):
    accepted = version_of("accepted")
    assert run_study(accepted, start="weight").result["after"]["passes"] is True
    edit(official, accepted.building, depth_m=3.05)
    judge_buildings([accepted.building_id])
    assert Standing.objects.get().tsunami == "incomplete"

    study = run_study(accepted, start="weight")
    assert (study.result["before"]["passes"], study.result["after"]["passes"]) == (None, None)
    for each in (study, run_study(accepted), run_study(accepted, "fragility")):
        page = client_of(official).get(reverse("study-detail", args=[each.pk])).content.decode()
        assert page.count("its tsunami result is “Information missing”") == 1
        assert "would meet every" not in page


def test_a_study_is_in_the_history_and_cannot_be_changed(accepted, run_study, consultant):
    study = run_study(accepted, user=consultant, title="案1")
    event = Event.objects.get(kind="study.saved")
    assert (event.actor, event.building_id) == (consultant, accepted.building_id)
    assert event.details["study_id"] == study.pk
    for change in (lambda: Study.objects.update(title="x"), Study.objects.all().delete):
        with pytest.raises(DatabaseError), transaction.atomic():
            change()


def test_the_case_is_the_citys_whatever_is_sent(accepted, run_study):
    study = run_study(accepted, case=example(depth_m=0.5))
    assert study.document["case"]["depth_m"] == 3.0
    assert study.document["case"]["foundation"]["type"] == "spread"


def test_it_says_when_the_site_or_the_submission_has_changed(accepted, run_study, official):
    study = run_study(accepted)
    assert changes_since(study) == []
    edit(official, accepted.building, depth_m=3.5)
    assert "3.00 m in the study, and 3.50 m today" in changes_since(study)[0]
    edit(official, accepted.building, depth_m=3.0, shielded=False)
    assert "depth coefficient" in changes_since(study)[0]
    edit(official, accepted.building, shielded=True, storeys=6)
    assert "no longer agrees with the register" in changes_since(study)[0]
    edit(official, accepted.building, storeys=4)
    reviews.send_back(official, accepted.pk, "Withdrawn.")
    assert ["no longer the accepted one" in text for text in changes_since(study)] == [True]


def test_only_accepted_data_of_a_full_judgement_is_studied(version_of, official):
    for version in (version_of("submitted"), version_of("accepted", example("refined_primary", **REFINED))):
        with pytest.raises(ConflictError):
            studies.subject_of(official, version.pk)


@pytest.mark.parametrize("values", [{"depth_m": None}, {"depth_m": 0}, {"storeys": 5}])
def test_data_that_no_longer_fits_the_site_is_not_studied(accepted, official, values):
    edit(official, accepted.building, **values)
    with pytest.raises(ConflictError):
        studies.subject_of(official, accepted.pk)


def test_a_firm_keeps_its_studies_to_itself_and_the_city(accepted, run_study, official, consultant, viewer):
    study = run_study(accepted, user=consultant)
    assert [*studies.visible_studies(viewer), *studies.visible_studies(consultant)] == [study, study]
    with pytest.raises(ForbiddenError):
        studies.subject_of(viewer, accepted.pk)
    assign(official, [accepted.building_id], Firm.objects.create(name="Another firm"))
    assert not studies.visible_studies(consultant).exists()
    with pytest.raises(Http404):
        studies.subject_of(consultant, accepted.pk)


def test_bad_input_is_refused_before_any_job(accepted, official):
    values = {"title": "x" * 101, "changes": {"added_openings": [{"face": "up", "area_m2": 1}]}}
    with pytest.raises(InputError) as refusal:
        studies.start(official, studies.subject_of(official, accepted.pk), "study", values)
    assert [each.field for each in refusal.value.problems] == ["title", "changes.added_openings.0.face"]
    assert not Job.objects.filter(kind=studies.RUN).exists()


@pytest.mark.parametrize("start", STARTS)
@pytest.mark.parametrize("name", ["secondary", "secondary_isolated", "secondary_steel", "study", "fragility"])
def test_every_prefill_is_a_valid_change_of_every_example(name, start):
    case = example(name).get("case") or example(name)
    study = parse_case({"method": "study", "case": case, "changes": STARTS[start](parse_case(case))})
    assert any(study.changes.to_json().values())
