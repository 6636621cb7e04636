"""Synthetic buildings at each stage of a secondary judgement."""

from dataclasses import dataclass
from itertools import pairwise
from typing import Any

from assessments.models import Submission
from assessments.services import reviews, submissions
from assessments.services.assignments import assign
from buildings.models import Building
from frontend.demo.context import Demo

STOREY_M, GROUND_FLOOR_M, WEIGHT_KN_M2 = 3.6, 0.5, 13
NOTE = "デモ用の依頼です。構造図と当初の構造計算書は、建築課で閲覧できます。"
RETURN_COMMENT = "洗掘と漂流物についての所見がありません。根拠を添えて再提出してください。"
STATEMENTS = {
    "scour_safe": True,
    "scour_basis": "基礎の周囲は舗装され、根入れは想定する洗掘深より深い。（デモ用の架空の所見）",
    "debris_safe": True,
    "debris_basis": "外周の柱を1本失っても、残る架構で鉛直荷重を支えられる。（デモ用の架空の所見）",
}


@dataclass(frozen=True)
class Sample:
    name: str
    use: str
    storeys: int
    long_m: float
    short_m: float
    depth_m: float
    on_piles: bool
    stage: str  # assigned, returned, submitted or accepted


SAMPLES = (
    Sample("汐見台小学校 南校舎", "school", 4, 36, 12, 3.0, on_piles=True, stage="accepted"),
    Sample("浜通り合同庁舎", "office", 5, 30, 12, 3.5, on_piles=True, stage="accepted"),
    Sample("港南コミュニティセンター", "other", 4, 30, 9, 3.8, on_piles=False, stage="accepted"),
    Sample("汐見台中学校 本館", "school", 4, 40, 11, 2.8, on_piles=True, stage="submitted"),
    Sample("市営 松原住宅 3号棟", "housing", 5, 36, 9, 3.0, on_piles=True, stage="returned"),
    Sample("水産振興会館", "office", 4, 36, 12, 3.1, on_piles=True, stage="assigned"),
)


def _face(sample: Sample, name: str, width_m: float, depth_m: float, piles: int) -> dict[str, Any]:
    open_share = 0.28 if width_m > depth_m else 0.08
    levels = [0.0, *(round(GROUND_FLOOR_M + STOREY_M * (index + 1), 2) for index in range(sample.storeys))]
    storey_kn = WEIGHT_KN_M2 * width_m * depth_m
    return {
        "name": name,
        "bands": [
            {
                "bottom_m": low,
                "top_m": high,
                "width_m": width_m,
                "opening_area_m2": round(open_share * width_m * STOREY_M),
            }
            for low, high in pairwise(levels)
        ],
        "openings_pass_through": True,
        "lever_arm_m": depth_m / 2,
        "storey_capacity_kn": [round(0.5 * storey_kn * above, -1) for above in range(sample.storeys, 0, -1)],
        "pile_rows": [{"count": piles, "pullout_kn": 400, "arm_m": depth_m - 1}] if sample.on_piles else [],
    }


def document_of(sample: Sample) -> dict[str, Any]:
    long_m, short_m = sample.long_m, sample.short_m
    area_m2, piles_a_row = long_m * short_m, round(long_m / 4.5)
    piles = [{"count": 3 * piles_a_row, "shear_kn": 420, "pullout_kn": 400}]
    footing = {"type": "pile", "piles": piles} if sample.on_piles else {"type": "spread"}
    storey = {"height_m": STOREY_M, "area_m2": area_m2, "weight_kn": WEIGHT_KN_M2 * area_m2}
    return {
        "method": "secondary",
        "buoyancy": "trapped_air",
        "ground_floor_m": GROUND_FLOOR_M,
        "foundation": {"depth_m": 1.5, "weight_kn": 16 * area_m2, **footing},
        "storeys": [storey | {"opening_sill_m": 0.9, "opening_head_m": 2.7}] * sample.storeys,
        "faces": [
            *(_face(sample, name, long_m, short_m, piles_a_row) for name in ("南面", "北面")),
            *(_face(sample, name, short_m, long_m, 3) for name in ("東面", "西面")),
        ],
        "reasons": {"buoyancy": "南北両面の窓ガラスが破れ、室内に水が流入する。（デモ用の架空の理由）"},
        "statements": {} if sample.stage == "returned" else STATEMENTS,
        "seismic": {"soil_class": 2},
    }


def register(demo: Demo, sample: Sample, **facts: Any) -> Building:
    return demo.add_building(
        sample.name,
        sample.depth_m,
        sample.long_m,
        sample.short_m,
        near_shore=True,
        use=sample.use,
        storeys=sample.storeys,
        height_m=round(GROUND_FLOOR_M + STOREY_M * sample.storeys, 1),
        completion_year=1996,
        seismic="new_standard",
        refuge_floor="4階以上、屋上",
        capacity=round(sample.long_m * sample.short_m),
        **{"structure": "rc"} | facts,
    )


def submit_structural_data(demo: Demo) -> None:
    buildings = {sample: register(demo, sample) for sample in SAMPLES}
    demo.settle()
    assign(demo.official, [building.pk for building in buildings.values()], demo.firm, NOTE)
    calculation = demo.directory / "構造計算書（デモ）.txt"
    calculation.write_text("デモ用の架空の添付資料です。\n", encoding="utf-8")
    for sample, building in buildings.items():
        if sample.stage == "assigned" or Submission.objects.filter(building=building).exists():
            continue
        entry = submissions.Entry(building.pk, document_of(sample))
        [draft] = submissions.save_drafts(demo.consultant, [entry], [calculation])
        submissions.submit(demo.consultant, [draft.pk])
        if sample.stage == "accepted":
            reviews.accept(demo.official, draft.pk)
        elif sample.stage == "returned":
            reviews.send_back(demo.official, draft.pk, RETURN_COMMENT)


demo_steps = [submit_structural_data]
