"""A waiting submission with a slip, so that a new user meets the reviewer's sheet."""

from assessments.models import Submission
from assessments.services import submissions
from assessments.services.assignments import assign
from frontend.demo.context import Demo
from frontend.demo.s40_submissions import NOTE, Sample, document_of, register

SAMPLE = Sample("松原地区 交流館", "office", 4, 36, 12, 3.0, on_piles=True, stage="submitted")


def submit_a_slip(demo: Demo) -> None:
    building = register(demo, SAMPLE)
    if Submission.objects.filter(building=building).exists():
        return
    demo.settle()
    assign(demo.official, [building.pk], demo.firm, NOTE)
    document = document_of(SAMPLE)
    [piles] = document["foundation"]["piles"]
    piles["shear_kn"] *= piles["count"]  # the group's total, typed as one pile's
    calculation = demo.directory / "構造計算書（デモ）.txt"
    calculation.write_text("デモ用の架空の添付資料です。\n", encoding="utf-8")
    [draft] = submissions.save_drafts(
        demo.consultant, [submissions.Entry(building.pk, document)], [calculation]
    )
    submissions.submit(demo.consultant, [draft.pk])


demo_steps = [submit_a_slip]
