import datetime
import io

import openpyxl
import pytest
from django.db import connection
from django.urls import reverse
from django.utils import timezone

from buildings.services import register
from core.history import acting, record
from core.i18n import Message
from tests.factories import SAFE_HOUSING

pytestmark = pytest.mark.django_db
TODAY = timezone.localdate()


def let_a_day_pass():
    """Moves the past back. Only a superuser who switches the triggers off can."""
    with connection.cursor() as cursor:
        cursor.execute(
            "SET LOCAL session_replication_role = replica;"
            "UPDATE core_event SET at = at - interval '1 day';"
            "UPDATE assessments_assessment SET created_at = created_at - interval '1 day';"
            "SET LOCAL session_replication_role = origin"
        )


def sheet_of(response):
    content = b"".join(response.streaming_content) if response.streaming else response.content
    return openpyxl.load_workbook(io.BytesIO(content)).active


@pytest.fixture
def building(official, run_jobs):
    """Registered two days ago, narrowed yesterday, archived today."""
    building = register.create_building(official, SAFE_HOUSING | {"name": "{=1+1}"})
    run_jobs()
    let_a_day_pass()
    register.update_building(official, building.pk, 1, {"short_side_m": 6.0}, "<b>drawings</b>")
    run_jobs()
    let_a_day_pass()
    register.set_archived(official, building.pk, 2, True, "demolished")
    return building


@pytest.mark.parametrize(
    ("days_ago", "expected"), [(3, []), (2, [(13.0, "pass")]), (1, [(6.0, "needs_secondary")]), (0, [])]
)
def test_the_register_as_it_stood(building, client_of, viewer, days_ago, expected):
    page = client_of(viewer).get(reverse("past-register"), {"day": TODAY - datetime.timedelta(days_ago)})
    assert [(b.facts["short_side_m"], b.assessment.tsunami) for b in page.context["buildings"]] == expected


def test_the_past_register_exports_its_values(building, client_of, viewer):
    response = client_of(viewer).get(reverse("past-register-export"), {"day": TODAY - datetime.timedelta(2)})
    row = dict(zip(*sheet_of(response).values, strict=True))
    assert (row["Name"], row["Short side"], row["Structure"], row["Tsunami result"]) == (
        "{=1+1}",
        13,
        "RC",
        "Pass",
    )


def test_the_log_shows_before_after_and_reason_for_the_chosen_day(building, client_of, viewer):
    yesterday = TODAY - datetime.timedelta(1)
    query = {"topic": "building", "since": yesterday, "until": yesterday, "actor": "official"}
    page = client_of(viewer).get(reverse("history"), query)
    (entry,) = page.context["entries"]
    assert [(c.label, c.before, c.after) for c in entry.changes] == [("Short side", "13 m", "6 m")]
    assert "&lt;b&gt;drawings" in page.text
    assert '<option value="official" selected>' in page.text
    assert '<option value="viewer"' not in page.text  # who has done nothing that a viewer may see


def test_the_exported_log_holds_every_entry_and_no_formula(building, client_of, viewer):
    sheet = sheet_of(client_of(viewer).get(reverse("history-export"), {"building": building.pk}))
    assert sheet.max_row == 1 + 5  # added, judged, edited, judged, archived
    assert all(cell.data_type != "f" for row in sheet for cell in row)


def test_account_events_are_for_administrators(client_of, viewer, admin):
    with acting(admin):
        record("account.created", Message("a new account"))
    assert "a new account" in client_of(admin).get(reverse("history")).text
    assert "a new account" not in client_of(viewer).get(reverse("history")).text
