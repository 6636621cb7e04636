"""The sheet in words, and its page of a report."""

import io
import json
import random

import pytest
from pypdf import PdfReader

from assessments.explain.review import review_sections
from assessments.methods.catalogue import parse_case
from assessments.reports.review import sheet_page
from assessments.review import review_of
from core.display.document import Note, Section
from core.errors import InputError
from core.i18n import in_language
from core.pdf.render import render_pdf
from tests.assessments.review.buildings import sound_building
from tests.assessments.secondary.cases import REGISTERED, changed, example

SLIPS = {"foundation.piles.0.shear_kn": 7980, "ground_floor_m": 2.3, "foundation.depth_m": 0.2}


def review(document):
    return review_of(parse_case(document), REGISTERED)


def pages(judgement, language):
    around = Section("", [Note("elsewhere")])
    with in_language(language):
        pdf = render_pdf("report", [], [around, *sheet_page(judgement), around])
    return ["".join(page.extract_text().split()) for page in PdfReader(io.BytesIO(pdf)).pages]


@pytest.mark.slow
@pytest.mark.parametrize("language", ["ja", "en"])
def test_the_sheet_is_one_page_even_with_four_warnings_and_long_grounds(language):
    long = {
        f"statements.{topic}_basis": "基礎の周囲は舗装されている。" * 100 for topic in ("scour", "debris")
    }
    found = review(example("secondary_steel", SLIPS | long))
    signed = {"key": found["warnings"][0]["key"], "by": "#official", "at": "2026-03-31T15:30:00+00:00"}
    _before, sheet, _after = pages({"review": found, "status": "pass", "acknowledged": [signed]}, language)
    assert (len(found["warnings"]), "elsewhere" in sheet) == (4, False)
    assert {"ja": "#official令和8年4月1日00:30", "en": "#official2026-04-0100:30"}[language] in sheet


def test_a_sheet_too_long_for_a_page_runs_on_and_loses_nothing():
    found = review(changed(SLIPS))
    found["warnings"] *= 15
    text = "".join(pages({"review": found, "status": "pass"}, "en"))
    assert (text.count("Notacknowledged"), "maystillbewrong" in text) == (len(found["warnings"]), True)


def test_a_judgement_without_a_review_has_no_sheet():
    assert sheet_page({"status": "pass"}) == []


def test_the_sheet_leads_with_what_to_do():
    def lead(found, **options):
        with in_language("en"):
            return review_sections(found, **options)[0].blocks[0].text

    warned = review(changed({"foundation.piles.0.shear_kn": 7980}))
    assert "Read their grounds" in lead(review(example()))
    assert "still to check: 1. Put each question" in lead(warned)
    assert "has been acknowledged" in lead(warned, acknowledged={warned["warnings"][0]["key"]: "official"})


def test_the_sheet_shows_no_pass_where_the_judgement_has_none():
    with in_language("ja"):
        barred, passed = (str(review_sections(review(example()), status=s)) for s in ("incomplete", "pass"))
    assert ("適合" in barred, "適合" in passed) == (False, True)


def _numbers(holder):
    for key, value in holder.items() if isinstance(holder, dict) else enumerate(holder):
        if isinstance(value, dict | list):
            yield from _numbers(value)
        elif type(value) in (int, float):
            yield holder, key


@pytest.mark.slow
def test_any_document_that_can_be_judged_can_be_reviewed_and_stored():
    draw, reviewed = random.Random(1), 0
    for seed in range(100):
        building = sound_building(seed)
        document = (
            building.document if seed % 4 else example(draw.choice(["secondary_steel", "refined_primary"]))
        )
        for holder, key in draw.sample(list(_numbers(document)), 2):
            holder[key] *= draw.choice([0, 0.001, 0.1, 3, 10])
        try:
            case = parse_case(document)
        except InputError:
            continue
        found = review_of(case, building.register, building.outline)
        assert review_sections(json.loads(json.dumps(found, allow_nan=False))) == review_sections(found)
        assert len({warning["key"] for warning in found["warnings"]}) == len(found["warnings"])
        reviewed += 1
    assert reviewed > 30
