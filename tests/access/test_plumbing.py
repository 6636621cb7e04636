"""What every view gets for free, shown on a few views made for the purpose."""

import os
import secrets
import subprocess
import sys

import pytest
from django.http import HttpResponse
from django.test import Client
from django.urls import path
from rest_framework.generics import GenericAPIView
from rest_framework.response import Response
from rest_framework.views import APIView

from config import urls
from config.environment import SOURCE_DIR
from core.access import Capability, public
from core.api.base import version_from_if_match, with_etag
from core.db.versions import check_version
from core.web.csp import allow_tiles_from


class Numbers(GenericAPIView):
    required = {"GET": Capability.READ, "PUT": Capability.EDIT}

    def get(self, request):
        return self.get_paginated_response(self.paginate_queryset(list(range(5))))

    def put(self, request):
        check_version(3, version_from_if_match(request))
        return with_etag(Response(request.data), 4)

    def delete(self, request):
        return Response()


class Undeclared(APIView):
    def get(self, request):
        return Response()


urlpatterns = [
    path("api/v1/numbers/", Numbers.as_view()),
    path("api/v1/undeclared/", Undeclared.as_view()),
    path("undeclared/", lambda request: HttpResponse()),
    path("tiles/", public(lambda request: allow_tiles_from(HttpResponse(), request.GET["url"]))),
    *urls.urlpatterns,
]
pytestmark = [pytest.mark.urls(__name__), pytest.mark.django_db]
NUMBERS = "/api/v1/numbers/"


def assert_problem(response, status):
    assert response.status_code == status
    assert response["Content-Type"] == "application/problem+json"
    assert response.json()["status"] == status
    assert response.json()["detail"]


def test_whatever_declares_nothing_is_denied(official, client_of, api_of):
    assert client_of(official).get("/undeclared/").status_code == 403
    assert_problem(api_of(official).get("/api/v1/undeclared/"), 403)
    assert_problem(api_of(official).delete(NUMBERS), 403)


def test_pages_follow_each_other_to_the_end(viewer, api_of):
    api, url, pages = api_of(viewer), f"{NUMBERS}?limit=2", []
    while url:
        page = api.get(url).json()
        pages.append(page["results"])
        url = page["next"]
    assert pages == [[0, 1], [2, 3], [4]]


def test_errors_are_problem_documents(client, official, api_of):
    api = api_of(official)
    assert_problem(client.get(NUMBERS), 401)
    assert client.get(NUMBERS)["WWW-Authenticate"].startswith("Bearer")
    assert_problem(api.get("/api/v1/nothing/"), 404)
    assert_problem(api.post(NUMBERS), 405)
    assert_problem(api.get(f"{NUMBERS}?q=%00"), 400)
    assert api.get(f"{NUMBERS}?limit=1001").json()["errors"][0]["field"] == "limit"


@pytest.mark.parametrize("body", ["{", '["\\u0000"]', '{"\\ud800": 1}', "[NaN]", "[" * 5000])
def test_json_that_cannot_be_stored_is_refused(official, api_of, body):
    response = api_of(official).put(NUMBERS, body, content_type="application/json", HTTP_IF_MATCH="*")
    assert_problem(response, 400)


@pytest.mark.parametrize(
    ("header", "status"), [('"3"', 200), ('W/"3"', 200), ("*", 200), ('"2"', 412), ("x", 412), ("", 428)]
)
def test_if_match(official, api_of, header, status):
    assert api_of(official).put(NUMBERS, {}, HTTP_IF_MATCH=header).status_code == status


def test_a_read_token_cannot_write(official, api_of):
    assert_problem(api_of(official, ["read"]).put(NUMBERS, {}, HTTP_IF_MATCH="*"), 403)


def test_a_session_needs_its_csrf_token_on_the_api(official):
    client = Client(enforce_csrf_checks=True)
    client.force_login(official)
    assert client.get(NUMBERS).status_code == 200
    assert_problem(client.put(NUMBERS, HTTP_IF_MATCH="*"), 403)


def test_pages_are_strict_and_not_cached(client):
    response = client.get("/login/")
    policy = response["Content-Security-Policy"]
    assert "default-src 'none'" in policy
    assert "unsafe" not in policy
    assert "no-store" in response["Cache-Control"]
    assert client.get("/login/?next=%00").status_code == 400


@pytest.mark.parametrize(
    ("url", "count"),
    [("https://tiles.example/{z}/{x}/{y}.png", 2), ("https://tiles.example; script-src *", 0)],
)
def test_only_a_well_formed_tile_host_enters_the_policy(client, url, count):
    assert client.get("/tiles/", {"url": url})["Content-Security-Policy"].count("tiles.example") == count


def test_production_settings_pass_the_deployment_check():
    production = {
        "TAKADAI_PUBLIC_URL": "https://takadai.example",
        "TAKADAI_SECRET_KEY": secrets.token_urlsafe(50),
    }
    command = [sys.executable, "manage.py", "check", "--deploy", "--fail-level", "WARNING"]
    done = subprocess.run(
        command, cwd=SOURCE_DIR, env=os.environ | production, capture_output=True, text=True
    )
    assert done.returncode == 0, done.stderr
