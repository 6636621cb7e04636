"""Each side has its own connection. The first holds its transaction open until the second waits on it."""

import pytest

from assessments.models import Submission
from assessments.services import reviews, submissions
from assessments.services.assignments import assign
from core.errors import ConflictError, InputError
from tests.assessments.secondary.cases import example
from tests.designations.test_races import overlap

pytestmark = pytest.mark.django_db(transaction=True)


def states():
    return list(Submission.objects.order_by("number").values_list("state", flat=True))


def test_two_simultaneous_acceptances_make_one(version_of, official):
    version = version_of("submitted")
    second = overlap(*[lambda: reviews.accept(official, version.pk)] * 2)
    assert isinstance(second.exception(), ConflictError)
    assert (states(), version.reviews.count()) == (["accepted"], 1)


def test_a_version_that_is_being_replaced_cannot_be_accepted(version_of, official, consultant):
    waiting, draft = version_of("submitted"), version_of()
    second = overlap(
        lambda: submissions.submit(consultant, [draft.pk]), lambda: reviews.accept(official, waiting.pk)
    )
    assert isinstance(second.exception(), ConflictError)
    assert states() == ["superseded", "submitted"]


def test_no_file_joins_a_version_that_is_being_submitted(version_of, consultant, calculation_file):
    draft = version_of()
    second = overlap(
        lambda: submissions.submit(consultant, [draft.pk]),
        lambda: submissions.attach(consultant, draft.pk, [calculation_file]),
    )
    assert isinstance(second.exception(), ConflictError)
    assert not draft.files.exists()


def test_two_simultaneous_drafts_get_two_numbers(assigned_building, consultant):
    entry = submissions.Entry(assigned_building.pk, example())
    overlap(*[lambda: submissions.save_drafts(consultant, [entry])] * 2).result()
    assert list(Submission.objects.values_list("number", "state")) == [(2, "draft"), (1, "superseded")]


def test_a_firm_cannot_save_to_a_building_that_is_being_taken_back(assigned_building, consultant, official):
    second = overlap(
        lambda: assign(official, [assigned_building.pk], None),
        lambda: submissions.save_drafts(consultant, [submissions.Entry(assigned_building.pk, example())]),
    )
    assert isinstance(second.exception(), InputError)
    assert states() == []
