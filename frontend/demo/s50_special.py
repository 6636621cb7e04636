"""An isolated building, a steel frame, a piloti building with its fragility, and a skeleton study."""

from typing import Any

from assessments.models import Study, Submission
from assessments.services import reviews, studies, submissions
from assessments.services.assignments import assign
from frontend.demo.context import Demo
from frontend.demo.s40_submissions import GROUND_FLOOR_M, NOTE, STOREY_M, Sample, document_of, register

ISOLATED = Sample("みなも医療センター（免震）", "hospital", 4, 36, 12, 1.6, on_piles=True, stage="accepted")
STEEL = Sample("臨港ビジネスセンター（鉄骨造）", "office", 4, 36, 12, 2.8, on_piles=True, stage="accepted")
PILOTI = Sample("シーサイド汐見（ピロティ）", "housing", 4, 36, 12, 4.2, on_piles=True, stage="accepted")
WALLED = Sample("旧 浜手公民館", "other", 4, 36, 12, 2.0, on_piles=False, stage="accepted")


def _isolated() -> dict[str, Any]:
    document = document_of(ISOLATED)
    carried_kn = 4000 + sum(storey["weight_kn"] for storey in document["storeys"])
    rubber = {"stiffness_kn_m": 700, "rubber_thickness_mm": 200, "diameter_mm": 700}
    limits = {"pressure_limit_n_mm2": 40, "limit_strain_percent": 350, "pressure_at_limit_strain_n_mm2": 10}
    bearings = [
        {
            "name": f"X{x + 1}Y{y + 1}",
            "x_m": round(7.2 * x, 1),
            "y_m": 12 * y,
            "axial_kn": round(carried_kn / 12),
        }
        | rubber
        | limits
        for x in range(6)
        for y in range(2)
    ]
    damper = {
        "name": "D1",
        "count": 8,
        "yield_kn": 230,
        "yield_mm": 28,
        "post_yield_kn_m": 140,
        "limit_mm": 750,
    }
    layer = {"clearance_mm": 600, "level_m": -0.5, "deck_weight_kn": 4000}
    return document | {"isolation": layer | {"bearings": bearings, "dampers": [damper]}}


def _bare_frame(face: dict[str, Any]) -> list[dict[str, Any]]:
    """The columns over the whole height, and a beam under each floor."""
    tops_m = [band["top_m"] for band in face["bands"]]
    beams = [(round(top_m - 0.6, 1), top_m, face["bands"][0]["width_m"]) for top_m in tops_m]
    return [
        {"face": face["name"], "bottom_m": bottom_m, "top_m": top_m, "width_m": width_m}
        for bottom_m, top_m, width_m in [(0, tops_m[-1], 9.45), *beams]
    ]


def _steel() -> dict[str, Any]:
    document = document_of(STEEL)
    faces = [face | {"storey_capacity_kn": []} for face in document["faces"]]
    column = {"name": "C1", "shape": "box", "depth_mm": 450, "width_mm": 450, "web_mm": 22, "radius_mm": 55}
    beam = {
        "name": "G1",
        "role": "beam",
        "shape": "h",
        "depth_mm": 600,
        "width_mm": 200,
        "web_mm": 11,
        "flange_mm": 17,
    }
    plate = {"plate_depth_mm": 650, "plate_width_mm": 650, "concrete_n_mm2": 24, "axial_kn": 300}
    bolts = {"bolts_mm2": 2100, "bolt_yield_n_mm2": 295, "bolt_arm_mm": 275}
    encasement = {"encasement_mm": 1200, "inflection_mm": 2400}
    bars = {"bars_mm2": 3040, "bar_yield_n_mm2": 345, "bar_depth_mm": 750}
    frame = {
        "members": [
            column | {"role": "column", "yield_n_mm2": 295, "axial_kn": 900},
            beam | {"radius_mm": 13, "yield_n_mm2": 235, "unbraced_length_m": 2.0, "end_moment_ratio": -0.5},
        ],
        "column_bases": [
            {"name": "B1", "kind": "encased", "column": "C1"} | plate | bolts | encasement | bars
        ],
        "hinges": [
            {"face": face["name"], "member": member, "count": count}
            for face, beam_ends in zip(faces, (112, 112, 144, 144), strict=True)
            for member, count in (("B1", 21), ("G1", beam_ends))
        ],
        "frame_bands": [band for face in faces for band in _bare_frame(face)],
        "mechanism_governs": True,
        "mechanism_basis": "増分解析で、柱より先に梁が降伏することを確かめた。（デモ用の架空の所見）",
    }
    return document | {
        "foundation": document["foundation"] | {"weight_kn": 9000},
        "storeys": [storey | {"weight_kn": 3200} for storey in document["storeys"]],
        "faces": faces,
        "seismic": {"soil_class": 2, "steel_share": 1},
        "steel_frame": frame,
    }


def _piloti() -> dict[str, Any]:
    document = document_of(PILOTI)
    for face, columns_m in zip(document["faces"], (4.9, 4.9, 2.1, 2.1), strict=True):
        face["bands"][0] = {
            "bottom_m": 0,
            "top_m": GROUND_FLOOR_M + STOREY_M,
            "width_m": columns_m,
            "members": True,
        }
    document["storeys"][0] = document["storeys"][0] | {"opening_sill_m": 0, "opening_head_m": 3.0}
    return document


def _accepted(demo: Demo, sample: Sample, document: dict[str, Any], **facts: Any) -> Submission:
    building = register(demo, sample, **facts)
    if earlier := Submission.objects.filter(building=building, state="accepted").first():
        return earlier
    assign(demo.official, [building.pk], demo.firm, NOTE)
    [draft] = submissions.save_drafts(demo.consultant, [submissions.Entry(building.pk, document)])
    submissions.submit(demo.consultant, [draft.pk])
    reviews.accept(demo.official, draft.pk)
    return draft


def _study(demo: Demo, submission: Submission, method: str, title: str, start: str = "") -> None:
    if not Study.objects.filter(submission=submission).exists():
        subject = studies.subject_of(demo.consultant, submission.pk)
        studies.start(
            demo.consultant, subject, method, subject.first_values(method, start) | {"title": title}
        )


def add_special_structures(demo: Demo) -> None:
    _accepted(demo, ISOLATED, _isolated(), base_isolated=True)
    _accepted(demo, STEEL, _steel(), structure="steel")
    _study(demo, _accepted(demo, PILOTI, _piloti()), "fragility", "ピロティの損傷度曲線（デモ）")
    _study(demo, _accepted(demo, WALLED, document_of(WALLED)), "study", "スケルトン化（デモ）", "skeleton")


demo_steps = [add_special_structures]
