import math

import pytest
from django.template import Context, Template
from django.test import Client

from tests.frontend.pages import page_of, text_of


def draw(source, **context):
    return Template("{% load ui %}" + source).render(Context(context))


@pytest.mark.parametrize(
    ("language", "missing", "refused"),
    [
        ("en", "The page was not found", "You do not have permission"),
        ("ja", "ページが見つかりません", "権限がありません"),
    ],
)
def test_error_pages_speak_the_users_language(client_of, viewer, language, missing, refused):
    client = client_of(viewer, language)
    assert missing in text_of(client.get("/nowhere/"), status=404)
    assert refused in text_of(client.get("/settings/"), status=403)


def test_a_server_error_keeps_what_was_typed_but_no_secret(client_of, official, monkeypatch):
    monkeypatch.setattr("frontend.views.building.changes.create_building", lambda *_: 1 / 0)
    client = client_of(official, "ja")
    client.raise_request_exception = False
    text = text_of(
        client.post("/buildings/add/", {"version": 0, "name": "港ビル", "password": "open"}), status=500
    )
    assert "サーバーで問題が発生しました" in text
    assert "港ビル" in text
    assert "open" not in text


def test_an_expired_form_and_a_bad_request_have_their_own_pages(client_of, official):
    strict = Client(enforce_csrf_checks=True)
    strict.force_login(official)
    assert "有効期限" in text_of(strict.post("/buildings/add/"), status=403)
    assert "could not be accepted" in text_of(client_of(official).get("/buildings/?q=%00"), status=400)


def test_the_language_is_remembered_and_the_query_kept(client_of, viewer):
    client = client_of(viewer, "en")
    assert client.get("/buildings/?q=a&lang=ja").url == "/buildings/?q=a"
    assert page_of(client.get("/buildings/")).get("lang") == "ja"


def test_the_menu_marks_the_closest_entry(client_of, official):
    assert (
        text_of(client_of(official).get("/buildings/add/"), "//*[@id='site-nav']//a[@aria-current]")
        == "Register"
    )


@pytest.mark.parametrize(
    ("ratio", "tone"), [(0.999, "fail"), (math.nan, "fail"), (1.2, "pass"), (None, "pass")]
)
def test_a_bar_looks_safe_only_when_its_ratio_holds(ratio, tone):
    drawn = draw("{% ratio_bars ratios %}", ratios=[("sliding", ratio)])
    assert f'<tr class="{tone}">' in drawn
    assert ">1.00<" not in drawn
