"""A small town with something behind every route, and the input with which each is known to work."""

import json

import shapely
from django.apps import apps
from django.core.files.base import ContentFile
from schemathesis.transport.serialization import Binary

from assessments.services import candidates, reviews, studies, study_inputs, submissions
from assessments.services.assignments import assign
from buildings.models import Building
from buildings.services import list_imports, outline_layers, outline_matches
from core.jobs import cancel
from core.models import CitySettings, Job
from core.services.city import update_settings
from core.staleness import request_judgement
from designations.services import decisions, pre_existing, review
from hazard.layers.options import HazardOptions
from hazard.models import Scenario
from hazard.services.imports import import_scenario, import_shore
from hazard.services.scenarios import change_use
from register.services import comparisons
from tests.assessments.secondary.cases import REGISTERED, ROOT, changed, example
from tests.assessments.workbook.books import prefilled, written
from tests.designations import steps
from tests.factories import make_building

EXAMPLES = ROOT / "examples"
NEW_LIST = "名称,緯度,経度,階数\n北ビル,33.2,133.6,五\n南ビル,33.21,133.61,不明な値\n".encode()
OUTLINE = shapely.box(136.86, 35.09, 136.8605, 35.0902)
# What the id after each part of a path refers to.
MODELS = {
    "assessments": "assessments.Assessment",
    "buildings": "buildings.Building",
    "candidates": "assessments.Candidate",
    "change-reports": "designations.ChangeReport",
    "comparisons": "designations.Comparison",
    "designations": "designations.Designation",
    "files": "assessments.SubmissionFile",
    "imports": "buildings.ListImport",
    "jobs": "core.Job",
    "outline-layers": "buildings.OutlineLayer",
    "papers": "designations.Paper",
    "scenarios": "hazard.Scenario",
    "shore-lines": "hazard.ShoreLayer",
    "studies": "assessments.Study",
    "submissions": "assessments.Submission",
}


def ids_of(collection):
    return list(apps.get_model(MODELS[collection]).objects.order_by("pk").values_list("pk", flat=True))


def build(users, run_jobs):
    """Fills the database. Returns the working bodies and queries, by method and path."""
    official = users["official"]
    update_settings(users["admin"], CitySettings.current().version, {"name": "試験市", "open_data": True})
    _import_files(official, run_jobs)
    of_outlines = _match_outlines(official, run_jobs)
    school = _submit_structural_data(official, users["consultant"], run_jobs)
    of_studies = _study(official, school, run_jobs)
    of_reviews = _leave_loose_ends(official, users["consultant"])
    waiting = _designate(official, users["approver"])
    make_building(official)  # never judged, and with nothing known
    candidate = steps.judged()
    steps.judged(geometry=OUTLINE, short_side_m=None)  # rests on an estimate
    steps.edit(official, steps.judged(), judge=False, depth_m=9.0)
    cancel(official, Job.objects.latest("pk").pk)  # so that it stays stale
    unused = Scenario.objects.get(is_active=False).pk
    comparisons.start(official, unused)
    run_jobs()
    request_judgement(official, [candidate.pk])  # a job that is still queued
    return (
        of_outlines
        | of_studies
        | of_reviews
        | {"POST comparisons/": {"scenario": unused}}
        | _bodies(candidate.pk, school.pk, waiting, users["consultant"].firm.name)
    )


def _import_files(official, run_jobs):
    list_imports.import_list(official, EXAMPLES / "buildings.csv")
    list_imports.start(official, ContentFile(NEW_LIST, "new.csv"))
    list_imports.start(official, ContentFile(b"\x00\x01", "unreadable.csv"))
    for activate, blank_is_dry in ((True, {}), (False, {"blank_is_dry": "bounds"})):
        options = HazardOptions.from_json({"crs": "EPSG:6672", **blank_is_dry})
        import_scenario(official, EXAMPLES / "hazard.csv", options, activate=activate)
    import_shore(official, EXAMPLES / "coast.geojson")
    river = import_shore(official, EXAMPLES / "coast.geojson", "river")
    change_use(official, type(river), river.pk, "deactivate")
    run_jobs()


def _match_outlines(official, run_jobs):
    outline_layers.start_import(official, EXAMPLES / "plateau.gml")
    run_jobs()
    candidates.start_search(official)
    run_jobs()
    waiting = Building.objects.filter(pk__in=outline_matches.waiting().values("pk")).order_by("pk")
    first, *_, last = (found for found in outline_matches.proposals_for(waiting) if found.options)
    outline_matches.reject(official, last.building["id"], last.building["version"])
    choice = {"outline_id": first.options[0].id}
    seen = {"building_id": first.building["id"], "version": first.building["version"]}
    return {
        "POST outline-layers/": {"file": Binary((EXAMPLES / "plateau.gml").read_bytes())},
        "POST outline-matches/": {"matches": [seen | choice]},
        "POST buildings/{id}/outline-match/": choice | {"despite_doubts": True},
        "POST candidates/add/": {"candidates": ids_of("candidates")[:1]},
    }


def _submit_structural_data(official, consultant, run_jobs):
    """An accepted version, a waiting one and a draft."""
    school = make_building(official, geometry=shapely.Point(136.85, 35.09), **REGISTERED)
    assign(official, [school.pk], consultant.firm)
    for stage in ("accepted", "submitted", "draft"):
        _save_version(official, consultant, school, example(), stage)
    run_jobs()
    return school


def _save_version(official, consultant, building, document, stage):
    entry, calculation = submissions.Entry(building.pk, document), ContentFile(b"%PDF-1.7", "計算書.pdf")
    [version] = submissions.save_drafts(consultant, [entry], [calculation])
    if stage != "draft":
        submissions.submit(consultant, [version.pk])
    if stage == "accepted":
        reviews.accept(official, version.pk)
    return version


def _leave_loose_ends(official, consultant):
    """A withdrawn failure, an acceptance that has gained a warning, and a version whose firm has gone."""
    annex = make_building(official, geometry=shapely.Point(136.86, 35.09), **REGISTERED)
    assign(official, [annex.pk], consultant.firm)
    failing = _save_version(
        official, consultant, annex, changed({"statements.scour_safe": False}), "accepted"
    )
    reviews.withdraw(official, failing.pk, "Another block")
    unfinished = _save_version(official, consultant, annex, changed(statements=None), "accepted")
    _save_version(official, consultant, annex, example(), "submitted")
    assign(official, [annex.pk], None)
    Building.objects.filter(pk=annex.pk).update(geometry=OUTLINE.wkt)
    keys = [warning["key"] for warning in submissions.position_of(unfinished).judgement["review"]["warnings"]]
    return {
        "POST submissions/{id}/acknowledge/": {"acknowledged": keys},
        "POST submissions/{id}/set-aside/": {"reason": "Another block"},
        **{
            f"POST submissions/{{id}}/{verb}/": {"comment": "Another block"} for verb in ("close", "withdraw")
        },
    }


def _study(official, school, run_jobs):
    subject = studies.subject_of(official, school.submissions.get(state="accepted").pk)
    values = {"changes": {"added_weights": [{"storey": 0, "weight_kn": 500}]}}
    studies.start(official, subject, "study", values)
    run_jobs()
    _name, workbook = study_inputs.workbook(subject, "study", values)
    of = {"submission": subject.submission.pk, "method": "study"}
    return {
        "POST studies/": of | values,
        "GET studies/workbook/": of,
        "POST studies/workbook/": of | {"workbook": Binary(workbook)},
    }


def _designate(official, approver):
    """One under review, one revoked, one that predates any check, and the proposal that is returned."""
    reported = steps.designated(official, approver, geometry=OUTLINE)
    review.report_change(official, reported.building_id, "route", steps.in_days(0), "Stair moved", b"report")
    decisions.revoke(approver, steps.designated(official, approver).pk, None, "Demolished")
    pre_existing.adopt(official, [make_building(official).pk])
    return steps.proposed(official)


def _bodies(candidate, school, proposal, firm):
    reason = {"reason": "As surveyed"}
    signed = Binary(b"%PDF-1.7 signed")
    hazard, coast = (Binary((EXAMPLES / name).read_bytes()) for name in ("hazard.csv", "coast.geojson"))
    day = steps.in_days(0).isoformat()
    entries = [{"building": school, "document": example()}]
    return {
        "POST assignments/": {"buildings": [candidate], "firm": firm},
        "POST buildings/": {
            "name": "新ビル",
            "geometry": json.loads(shapely.to_geojson(OUTLINE)),
            "height_m": 20,
        },
        "PATCH buildings/{id}/": {"latitude": 35.1, "longitude": 136.9, "depth_m": 3},
        "PATCH city/": {"zone_factor": 1, "search_radius_m": 20},
        "POST buildings/{id}/archive/": reason,
        "POST buildings/{id}/change-reports/": {"kind": "route", "reported_on": day, "description": "Stair"},
        "POST buildings/{id}/overrides/": {"name": "depth_m", "value": 4, **reason},
        "POST buildings/{id}/papers/": {"kind": "consent", "signed_on": day, "file": signed},
        "PUT buildings/{id}/unlocking/": {"by_day": "Staff", "by_night": "Key box"},
        "POST scenarios/{id}/confirm/": {"confirmation": "metres"},
        "POST shore-lines/{id}/width/": {"river_width_m": 120},
        "POST designations/": {"building": candidate, "basis": "emergency_site"},
        "POST designations/approve/": {"designations": [{"id": proposal.pk, "version": proposal.version}]},
        "POST designations/pre-existing/": {"buildings": [candidate]},
        **{f"POST designations/{{id}}/{verb}/": reason for verb in ("keep", "return", "revoke", "withdraw")},
        "POST imports/": {"file": Binary(NEW_LIST)},
        "POST papers/{id}/withdraw/": reason,
        "POST scenarios/": {"file": hazard, "crs": "EPSG:6672"},
        "POST shore-lines/": {"file": coast},
        "POST submissions/": {"entries": entries},
        "POST submissions/workbook/": {"workbook": Binary(written(prefilled(example(), school)))},
        "POST submissions/{id}/files/": {"attachments": [signed]},
        "POST submissions/{id}/return/": {"comment": "Check the piles"},
    }
