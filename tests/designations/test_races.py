"""Each side has its own connection. The first holds its transaction open until the second waits on it."""

import threading
from concurrent.futures import ThreadPoolExecutor

import pytest
from django.db import connection, transaction

from config.launcher.system import wait_until
from core.errors import ConflictError, StaleError
from core.models import Event
from core.staleness import inputs_changed
from designations.models import Designation, Unlocking
from designations.services import decisions, feed, paperwork, proposals
from tests.designations.steps import SITE, designated, edit, judged, proposed

pytestmark = pytest.mark.django_db(transaction=True)
PATIENCE_S = 60


def on_own_connection(action):
    try:
        return action()
    finally:
        connection.close()


def someone_waits_for_a_lock():
    with connection.cursor() as cursor:
        cursor.execute("SELECT 1 FROM pg_locks WHERE NOT granted")
        return cursor.fetchone()


def overlap(first, second):
    """Returns the future of `second`, which was blocked until `first` committed."""
    with ThreadPoolExecutor(1) as pool, transaction.atomic():
        first()
        waiting = pool.submit(on_own_connection, second)
        assert wait_until(lambda: waiting.done() or someone_waits_for_a_lock(), PATIENCE_S)
        assert not waiting.done()
    return waiting


def test_two_simultaneous_approvals_make_one_designation(official, approver, make_user):
    proposal, colleague = proposed(official), make_user("approver", "colleague")
    second = overlap(
        lambda: decisions.approve(approver, proposal.pk, None),
        lambda: decisions.approve(colleague, proposal.pk, None),
    )
    assert isinstance(second.exception(), ConflictError)
    assert Designation.objects.get().decided_by == approver
    assert Event.objects.filter(kind="designation.approved").count() == 1


def test_two_simultaneous_proposals_make_one(official):
    building = judged()
    second = overlap(*[lambda: proposals.propose(official, building.pk, SITE)] * 2)
    assert isinstance(second.exception(), ConflictError)
    assert Designation.objects.count() == 1


@pytest.mark.parametrize("change", ["edit", "map"])
def test_a_change_during_approval_makes_it_stale(official, approver, change):
    proposal = proposed(official)
    changes = {
        "edit": lambda: edit(official, proposal.building, judge=False, short_side_m=3.0),
        "map": lambda: inputs_changed(official),
    }
    approval = overlap(changes[change], lambda: decisions.approve(approver, proposal.pk, proposal.version))
    assert isinstance(approval.exception(), StaleError)
    assert Designation.objects.get().state == "proposed"


def test_an_edit_just_behind_an_approval_puts_it_under_review(official, approver):
    proposal = proposed(official)
    overlap(
        lambda: decisions.approve(approver, proposal.pk, None),
        lambda: edit(official, proposal.building, short_side_m=3.0),
    ).result()
    assert Designation.objects.get().under_review


def test_two_editors_do_not_overwrite_each_other(official):
    building = judged()
    second = overlap(
        lambda: paperwork.set_unlocking(official, building.pk, 0, "first", "first"),
        lambda: paperwork.set_unlocking(official, building.pk, 0, "second", "second"),
    )
    assert isinstance(second.exception(), StaleError)
    assert Unlocking.objects.get().by_night == "first"


def test_the_feed_keeps_a_change_that_began_first_and_committed_last(official, approver):
    slow, quick = designated(official, approver), designated(official, approver)
    start = feed.changes_after(0, 100)[-1].position
    written, may_commit = threading.Event(), threading.Event()

    @transaction.atomic
    def revoke_slowly():
        decisions.revoke(approver, slow.pk, None, "Slow")
        written.set()
        assert may_commit.wait(PATIENCE_S)

    with ThreadPoolExecutor(1) as pool:
        writer = pool.submit(on_own_connection, revoke_slowly)
        assert written.wait(PATIENCE_S)
        decisions.revoke(approver, quick.pk, None, "Quick")
        (seen_first,) = feed.changes_after(start, 100)
        may_commit.set()
        writer.result()
    (seen_later,) = feed.changes_after(seen_first.position, 100)
    assert seen_later.pk < seen_first.pk  # a feed by id would have passed over it
    assert (seen_later.building_id, seen_later.change) == (slow.building_id, "revoked")
