"""The busy pages ask the database a fixed number of times, however many buildings there are.

The map's tiles are counted in test_map.py.
"""

import pytest

from assessments.services.judging import judge_buildings
from buildings.models import Building
from buildings.services.bulk import add_rows
from core.history import acting
from tests.designations.steps import edit
from tests.factories import SAFE_HOUSING
from tests.frontend.pages import text_of
from tests.queries import expect_queries

pytestmark = pytest.mark.django_db


def register(count, **values):
    with acting(None):
        ids = add_rows([SAFE_HOUSING | {"ward": f"第{n}区"} | values for n in range(count)])
    judge_buildings(ids)
    return ids


@pytest.fixture
def client(client_of, official):
    client = client_of(official)
    client.get("/buildings/")  # the session's first request writes to it
    return client


@pytest.mark.parametrize("count", [1, 60])
@pytest.mark.parametrize("query", ["", "overall=pass&sort=-depth_m", "q=試験 住宅"])
def test_the_list_and_the_search(client, count, query):
    register(count)
    # Session, user, stamp, wards, ids, rows, settings, notifications.
    with expect_queries(8):
        page = client.get(f"/buildings/?{query}")
    assert len(page.context["rows"]) == min(count, 50)
    with expect_queries(6):  # wards and ids are remembered
        client.get(f"/buildings/?{query}")


@pytest.mark.parametrize("edits", [1, 5])
def test_a_buildings_page(client, official, edits):
    (pk,) = register(1)
    for capacity in range(edits):
        edit(official, Building.objects.get(pk=pk), capacity=capacity)
    client.get(f"/buildings/{pk}/")  # a process looks its coordinate system up once
    # Session, user, building, outlines near its point, history, settings, notifications.
    with expect_queries(7):
        assert client.get(f"/buildings/{pk}/").status_code == 200


@pytest.mark.parametrize("count", [3, 60])
@pytest.mark.parametrize(("offset", "queries"), [(0, 3), (2, 5)])
def test_a_page_of_the_api(api_of, official, count, offset, queries):
    ids, api = register(count), api_of(official)
    api.get("/api/v1/buildings/")
    with expect_queries(queries):  # token, rate limit, rows; for a later page, stamp and ids
        page = api.get(f"/api/v1/buildings/?offset={offset}&limit=20&ordering=-id").json()
    assert [building["id"] for building in page["results"]] == ids[::-1][offset : offset + 20]


def test_later_pages_of_the_api_follow_each_change_and_filter(api_of, official):
    ids, api = register(3), api_of(official)

    def after_the_first(query=""):
        return [row["id"] for row in api.get(f"/api/v1/buildings/?offset=1&{query}").json()["results"]]

    assert (after_the_first(), after_the_first("ordering=-id")) == (ids[1:], ids[1::-1])
    assert after_the_first("overall=fail") == []
    for pk in ids[1:]:
        edit(official, Building.objects.get(pk=pk), refuge_route=False)
    assert (after_the_first("overall=fail"), after_the_first("overall=pass")) == (ids[2:], [])


def test_pages_past_the_remembered_ids_go_on_where_those_end(client, monkeypatch):
    monkeypatch.setattr("frontend.views.register.listing.IDS_KEPT", 50)
    ids = register(120)
    pages = [client.get(f"/buildings/?sort=-id&page={number}").context for number in (1, 2, 3, 99)]
    assert [page["page"].paginator.count for page in pages] == [120] * 4
    shown = [[int(row["id"]) for row in page["rows"]] for page in pages]
    assert shown == [ids[:69:-1], ids[69:19:-1], ids[19::-1], ids[19::-1]]


def test_what_is_remembered_follows_each_change(client):
    register(2)
    assert "Buildings found: 2" in text_of(client.get("/buildings/"))
    register(1, ward="港区")
    page = client.get("/buildings/?ward=港区")
    assert "Buildings found: 1" in text_of(page)
    assert '<option value="港区" selected>' in page.content.decode()
    page = client.get("/buildings/")
    assert "Buildings found: 3" in text_of(page)
    assert '<option value="港区">' in page.content.decode()
