import pytest

from assessments.services.assignments import assign
from tests.designations.steps import edit, judged


@pytest.mark.parametrize("path", ["/assignments/", "/assignments/{pk}/"])
def test_a_stale_pass_is_not_shown_as_the_present_result(official, consultant, client_of, path):
    building, client = judged(), client_of(consultant)
    assign(official, [building.pk], consultant.firm)
    assert "badge pass" in client.get(path.format(pk=building.pk)).text
    edit(official, building, judge=False, depth_m=9.0)
    page = client.get(path.format(pk=building.pk)).text
    assert "badge pass" not in page and "Being judged again" in page


def test_the_api_flags_a_depth_that_is_out_of_date(official, consultant, api_of):
    building, api = judged(), api_of(consultant)
    assign(official, [building.pk], consultant.firm)
    assert api.get("/api/v1/assignments/").json()["results"][0]["stale"] is False
    edit(official, building, judge=False, depth_m=9.0)
    assert api.get("/api/v1/assignments/").json()["results"][0]["stale"] is True
