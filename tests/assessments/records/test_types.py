"""What today's code writes fits the types exactly."""

from typing import get_args, get_type_hints

import pytest
from pydantic import ValidationError

from assessments.cases.base import fields_of
from assessments.cases.primary import RefinedCase
from assessments.cases.secondary import SecondaryCase
from assessments.records.document import Document
from assessments.records.judgement import Judgement
from assessments.records.screening import Inputs, ScreeningRecord
from assessments.screening.findings import INPUT_FIELDS
from tests.assessments.records.rows import check, judged, seeded_records
from tests.assessments.review.buildings import sound_building
from tests.assessments.screening.cases import HOUSING, record


@pytest.mark.parametrize("seed", [1, 2])
def test_a_screening_fits(seed):
    records = seeded_records(seed)
    assert all(any(each[part] for each in records) for part in ("primary", "basements", "conflicts"))
    check(ScreeningRecord, records)


@pytest.mark.slow
def test_every_example_document_fits(judgements):
    keys = {key for each in judgements for key in (*each, *(each["result"] or ()))}
    assert keys >= {"lapsed", "review", "isolation", "steel_frame", "worst"}
    check(Judgement, judgements)


def test_generated_buildings_fit():
    buildings = map(sound_building, range(8))
    check(Judgement, [judged(each.document, depth_m=each.document["depth_m"]) for each in buildings])


@pytest.mark.parametrize(
    "spoil",
    [
        lambda site: site.update(deph_m=1.0),
        lambda site: site.pop("depth_m"),
        lambda site: site.update(depth_m="1.0"),
    ],
)
def test_the_check_notices_a_wrong_key_or_value(spoil):
    spoiled = record(HOUSING)
    spoil(spoiled["site"])
    with pytest.raises(ValidationError):
        check(ScreeningRecord, [spoiled])


def test_every_input_has_a_type():
    assert set(get_type_hints(Inputs)) == {*INPUT_FIELDS, "outline", "unread"}


def typed_paths(kind, path=()):
    if hasattr(kind, "__required_keys__"):
        for name, inner in get_type_hints(kind).items():
            yield (*path, name)
            yield from typed_paths(inner, (*path, name))
    for inner in get_args(kind):
        yield from typed_paths(inner, path)


def field_paths(model, path=()):
    for name, field in fields_of(model).items():
        yield (*path, name)
        yield from field_paths(field.model, (*path, name)) if field.model else ()


def test_every_field_of_a_document_has_a_type():
    assert set(typed_paths(Document)) == {*field_paths(SecondaryCase), *field_paths(RefinedCase)}
