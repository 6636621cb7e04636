"""A synthetic city that has some of everything, and a queued job of every kind. Runs inside a release."""

import json
import tempfile
from dataclasses import replace
from datetime import date
from pathlib import Path

from core.basis import request_judgement
from django.core.files.base import ContentFile
from django.core.files.uploadedfile import SimpleUploadedFile
from django.test import override_settings
from hazard.options import BlankIsDry, HazardOptions

from assessments.services import candidates, reviews, studies, submissions, workbooks
from assessments.services.assignments import assign
from buildings.models import Building
from buildings.services import list_imports, outline_layers, register
from core.accounts.recovery import mail_password_link
from core.history import acting
from core.jobs.registry import HANDLERS
from core.jobs.runner import run_oldest
from core.models import Firm, Job, Role, User
from designations.services import comparisons, decisions, pre_existing, proposals, review
from frontend.demo import (
    citygml,
    loading,
    s10_maps,
    s20_buildings,
    s40_submissions,
    s50_special,
    s60_designations,
    s75_outlines,
    terrain,
    town,
)
from frontend.demo.context import Demo
from hazard.models import Scenario
from hazard.services import drafts

ADDRESS = "official@example.org"
REASON = "架空の理由"


def build():
    town.BUILDING_COUNT, terrain.CELL_M, s75_outlines._HOUSE_LOTS = 16, 20, 15
    loading._found_city()
    users = {role.value: User.objects.get(username=role.value) for role in loading.ACCOUNTS}
    with tempfile.TemporaryDirectory() as directory:
        demo = Demo(**users, firm=Firm.objects.get(), directory=Path(directory))
        for step in (
            *s10_maps.demo_steps,
            *s20_buildings.demo_steps,
            submit_structural_data,
            add_special_structures,
            designate,
            *s75_outlines.demo_steps,
        ):
            step(demo)
            demo.settle()
        queue_every_kind(demo)
    queued = set(Job.objects.filter(state=Job.State.QUEUED).values_list("kind", flat=True))
    assert queued == set(HANDLERS), f"Queue these too: {set(HANDLERS) - queued}"


def submit_structural_data(demo):
    """Accepted and failing, submitted, returned, and a draft from a workbook that replaces an earlier one."""
    s40_submissions.SAMPLES = s40_submissions.SAMPLES[2:]
    s40_submissions.submit_structural_data(demo)
    sample = s40_submissions.SAMPLES[-1]
    building_id = Building.objects.get(name=sample.name).pk
    entry = submissions.Entry(building_id, s40_submissions.document_of(sample))
    submissions.save_drafts(demo.consultant, [entry])
    workbook = SimpleUploadedFile(*workbooks.download(demo.consultant, [building_id]))
    workbooks.upload(demo.consultant, workbook, [ContentFile("架空の図面".encode(), "図面（架空）.txt")])


def add_special_structures(demo):
    s50_special._accepted(demo, s50_special.ISOLATED, s50_special._isolated(), base_isolated=True)
    s50_special._accepted(demo, s50_special.STEEL, s50_special._steel(), structure="steel")
    piloti = s50_special._accepted(demo, s50_special.PILOTI, s50_special._piloti())
    demo.settle()
    for method, start in (("fragility", ""), ("study", "skeleton")):
        start_study(demo, piloti.pk, method, start)

    sample = replace(s40_submissions.SAMPLES[-1], name="精査する事務所（架空）", depth_m=2.4)
    building = s40_submissions.register(demo, sample)
    demo.settle()
    refined = {
        "method": "refined_primary",
        "weight_kn_m": 680,
        "foundation_weight_kn_m": 210,
        "buoyancy": "trapped_air",
        "ground_floor_m": 0.5,
        "opening_sill_m": 0.9,
        "opening_head_m": 2.7,
        "reasons": {"buoyancy": REASON},
    } | {
        name: getattr(building, name) for name in ("use", "structure", "storeys", "height_m", "short_side_m")
    }
    assign(demo.official, [building.pk], demo.firm, REASON)
    calculation = ContentFile("架空の重量計算".encode(), "重量計算（架空）.txt")
    [draft] = submissions.save_drafts(
        demo.consultant, [submissions.Entry(building.pk, refined)], [calculation]
    )
    submissions.submit(demo.consultant, [draft.pk])
    reviews.accept(demo.official, draft.pk, REASON)


def start_study(demo, submission_id, method, start=""):
    subject = studies.subject_of(demo.consultant, submission_id)
    studies.start(
        demo.consultant, subject, method, subject.first_values(method, start) | {"title": "架空の検討"}
    )


def designate(demo):
    """In force, under review, revoked, returned, withdrawn, proposed, and one from before the register."""
    wet = Building.objects.filter(standing__depth_m__gt=0).order_by("-pk")
    passing, terms = wet.filter(standing__overall="pass")[:6], s60_designations.TERMS
    made = []
    for building in passing:
        s60_designations._complete_paperwork(demo, building, "架空の同意書".encode(), date(2099, 3, 31))
        made.append(proposals.propose(demo.official, building.pk, terms))
    kept, changed, revoked, returned, withdrawn, _proposed = made
    for proposal in (kept, changed, revoked):
        decisions.approve(demo.approver, proposal.pk, None)
    decisions.revoke(demo.approver, revoked.pk, None, REASON)
    decisions.send_back(demo.approver, returned.pk, None, REASON)
    proposals.withdraw(demo.official, withdrawn.pk, None, REASON)
    review.report_change(demo.official, changed.building_id, "route", date(2024, 4, 1), REASON)
    older = wet.exclude(standing__overall="pass").last()
    pre_existing.record_existing(demo.official, [older.pk], terms.basis, date(2014, 4, 1))
    demo.settle()
    older.refresh_from_db()
    register.set_override(demo.official, older.pk, older.version, "depth_m", 6.5, REASON)


def list_of(number):
    """One new building, and a line that cannot be read."""
    place = town.lots()[1][100 + number].outline(30, 12).centroid
    lines = (
        "管理番号,名称,緯度,経度,構造,階数",
        f"X{number},追加の建物{number}（架空）,{place.y:.7f},{place.x:.7f},鉄筋コンクリート造,5",
        f"Y{number},,,,不詳の構造,たくさん",
    )
    return ContentFile("\n".join(lines).encode(), f"追加{number}（架空）.csv")


def previewed(demo, kind, file, options):
    draft = drafts.begin(demo.official, kind, "", file)
    demo.settle()
    drafts.correct(demo.official, draft.pk, "", [options])
    demo.settle()
    return draft


def queue_every_kind(demo):
    official = demo.official
    to_revert = list_imports.start(official, list_of(1), commit=True)
    demo.settle()
    to_commit = list_imports.start(official, list_of(2))
    grid, grid_options = (
        demo.directory / "grid.asc",
        HazardOptions(crs=terrain.CRS, blank_is_dry=BlankIsDry.CITY),
    )
    terrain.Tsunami("", 2.0, 1_000).write_grid(grid)
    map_file = ContentFile(grid.read_bytes(), "小さい津波（架空）.asc")
    map_draft = previewed(demo, "map", map_file, grid_options)
    line = terrain.shore_lines()["river"][0].__geo_interface__
    lines = {
        "type": "FeatureCollection",
        "features": [{"type": "Feature", "properties": {}, "geometry": line}],
    }
    shore_file = ContentFile(json.dumps(lines).encode(), "西岸（架空）.geojson")
    shore_draft = previewed(demo, "river", shore_file, HazardOptions())
    revised = Scenario.objects.get(is_active=False)
    comparisons.start(official, revised.pk)
    demo.settle()

    list_imports.start(official, ContentFile(b"\x00\x01\x02", "壊れた一覧（架空）.xlsx"), commit=True)
    # The first of each pair runs now: one fails, and two leave their chunks in the queue.
    run_oldest(Job.objects.all())
    for start in (lambda: comparisons.start(official, revised.pk), lambda: candidates.start_search(official)):
        start()
        run_oldest(Job.objects.filter(parent=None))
    comparisons.start(official, revised.pk)
    candidates.start_search(official)

    list_imports.commit(official, to_commit.pk, None)
    list_imports.revert(official, to_revert.pk, None)
    list_imports.start(official, list_of(3))
    block = citygml.building("late-1", outline=town.lots()[1][200].outline(30, 14), storeys=6, height_m=19.0)
    outline_layers.start_import(official, ContentFile(citygml.city_model([block]).encode(), "追加_bldg.gml"))
    studied = Building.objects.get(name=s40_submissions.SAMPLES[0].name)
    start_study(demo, studies.submission_to_study(demo.consultant, studied.pk).pk, "study", "skeleton")
    request_judgement(official, [studied.pk])
    drafts.commit(official, map_draft.pk, "", [grid_options])
    drafts.commit(official, shore_draft.pk, "", [HazardOptions()])
    drafts.begin(official, "coast", "", shore_file)
    request_judgement(official)
    with acting(None):
        User.objects.filter(role=Role.OFFICIAL).update(email=ADDRESS)
    with override_settings(EMAIL_ENABLED=True):
        mail_password_link(ADDRESS)
