import random

import pytest
from django.db import connection
from django.test.utils import CaptureQueriesContext

from buildings.fields import FIELDS
from core.i18n import Message
from core.services.notifications import notify
from register.queries.cache import cached_figure
from tests.factories import make_building
from tests.frontend.pages import page_of, text_of


@pytest.fixture
def client(client_of, official):
    return client_of(official)


@pytest.fixture
def city(judged):
    judged(name="ミナト住宅", ward="港")
    judged(name="浜ビル", ward="港", depth_m=6.0)
    judged(name="丘の上", ward="丘", short_side_m=None, depth_m=1.0)


def names(client, query=""):
    return page_of(client.get(f"/buildings/?{query}")).xpath("//tbody/tr/th/a/text()")


def test_a_building_with_the_longest_texts_is_stored_and_found(client):
    dice = random.Random(1)

    def rare_kanji(count):  # four bytes each, in no order that would compress
        return "".join(chr(dice.randrange(0x20000, 0x2A6D6)) for _ in range(count))

    texts = {name: rare_kanji(FIELDS[name].max_length) for name in ("name", "name_kana", "address", "ward")}
    make_building(external_id="Z-9", **texts)
    assert names(client, "q=z-9") == names(client, f"q={texts['name'][-2:]}") == [texts["name"]]


@pytest.mark.usefixtures("city")
def test_search_filters_and_sorting(client):
    assert names(client, "q=ﾐﾅﾄ") == names(client, "q=みなと") == ["ミナト住宅"]
    assert names(client, "q=&overall=&ward=港&tsunami=needs_secondary") == ["浜ビル"]
    assert names(client, "missing=short_side_m") == ["丘の上"]
    assert names(client, "sort=-depth_m") == ["浜ビル", "ミナト住宅", "丘の上"]
    assert names(client, "sort=nonsense&page=x") == ["ミナト住宅", "浜ビル", "丘の上"]


@pytest.mark.usefixtures("city")
def test_a_condition_that_no_field_shows_is_named_and_kept(client):
    response = client.get("/buildings/?depth_min=2&overall=pass&overall=incomplete")
    assert "Depth from (m): 2" in text_of(response, "//*[@class='conditions']")
    sent = page_of(response).xpath("//form[@role='search']")[0].form_values()
    assert {pair for pair in sent if pair[1]} == {
        ("depth_min", "2"),
        ("overall", "pass"),
        ("overall", "incomplete"),
    }


@pytest.mark.usefixtures("city")
def test_a_bad_filter_matches_nothing(client):
    assert names(client, "overall=safe") == []
    assert "overall" in text_of(client.get("/buildings/?overall=safe"), "//*[@role='alert']")


def test_the_number_of_queries_does_not_grow_with_the_rows(client, judged):
    def queries():
        cached_figure.clear()  # count the remembered figures each time
        with CaptureQueriesContext(connection) as captured:
            client.get("/buildings/")
        return len(captured)

    judged()
    make_building()  # both lists hold a waiting row, which costs a count
    queries()  # the first request also writes the session
    few = queries()
    for number in range(55):
        (judged if number < 5 else make_building)(name=f"棟{number}")
    assert queries() == few
    assert names(client, "page=2") == [f"棟{number}" for number in range(48, 55)]


def test_an_empty_register_says_what_to_do(client, client_of, viewer):
    assert "Import a list" in text_of(client.get("/buildings/"))
    assert "Ask an official" in text_of(client_of(viewer).get("/buildings/"))


def test_the_guide_follows_the_first_run(client_of, admin):
    def next_step():
        return text_of(client.get("/"), "//*[@id='guide']//li[@aria-current]//h3")

    client = client_of(admin)
    assert next_step() == "Enter the city's settings"
    settings = {
        "version": 0,
        "name": "汐見市",
        "depth_rule": "national",
        "zone_factor": 1,
        "search_radius_m": 20,
    }
    client.post("/settings/", settings)
    assert next_step() == "Load a hazard map"


@pytest.mark.usefixtures("city")
def test_home_shows_each_role_its_own_work(client, client_of, viewer, consultant):
    assert "Buildings that lack information 1 丘の上Short side" in text_of(client.get("/"))
    assert "Nothing is waiting for you" in text_of(client_of(viewer).get("/"))
    outsider = text_of(client_of(consultant).get("/"), "//body")
    assert "registered buildings" not in outsider
    assert "Register" not in outsider


def test_a_notification_is_counted_until_it_is_seen(client, official, viewer):
    notify([official, viewer], Message("Nothing was changed."), "/buildings/")
    assert text_of(client.get("/"), "//header//*[@class='count']") == "Unread 1"
    assert "Unread Nothing was changed." in text_of(client.get("/notifications/"))
    assert text_of(client.get("/"), "//header//*[@class='count']") == ""
    assert viewer.notifications.get().read_at is None
