"""Walks every URL as every role, and compares what happens with the table in tests/access/table/."""

import pytest
from django.db import transaction
from django.test import Client
from django.urls import URLResolver, get_resolver, reverse

from core.discovery import collect
from tests.access.table import ANONYMOUS, EVERYONE

ROWS = collect("tests.access.table", "rows")
API_METHODS = ("get", "post", "put", "patch", "delete")


def routes(patterns=None):
    for entry in get_resolver().url_patterns if patterns is None else patterns:
        yield from routes(entry.url_patterns) if isinstance(entry, URLResolver) else [entry]


def methods_of(route):
    view = getattr(route.callback, "cls", None)
    return [method.upper() for method in API_METHODS if hasattr(view, method)] if view else []


def test_the_table_has_every_url_and_method():
    listed, names = {(row.name, row.method) for row in ROWS}, {row.name for row in ROWS}
    lacking = [str(route.name or route.pattern) for route in routes() if route.name not in names]
    lacking += [f"{m} {r.name}" for r in routes() for m in methods_of(r) if (r.name, m) not in listed]
    assert not lacking, f"Add these to tests/access/table/: {lacking}"


def test_the_table_names_only_real_urls_and_roles():
    assert {row.name for row in ROWS} <= {route.name for route in routes()}
    assert {role for row in ROWS for role in row.allowed.split()} <= set(EVERYONE.split())


def test_no_two_urls_share_a_name():
    names = [route.name for route in routes()]
    assert [name for name in names if names.count(name) > 1] == []


def is_turned_away(response):
    sent_to_login = response.status_code == 302 and response["Location"].startswith("/login/?next=")
    return sent_to_login or response.status_code in (401, 403)


def visit(client, row, route):
    arguments = dict.fromkeys(route.pattern.regex.groupindex, 1) | (row.kwargs or {})
    with transaction.atomic():
        response = client.generic(row.method, reverse(row.name, kwargs=arguments))
        transaction.set_rollback(True)
    return response


@pytest.mark.parametrize("role", EVERYONE.split())
def test_each_role_gets_exactly_what_the_table_grants(role, make_user, client_of, api_of):
    by_name = {route.name: route for route in routes()}
    user = None if role == ANONYMOUS else make_user(role)
    by_token = [api_of(user)] if user else []
    by_session = [] if role == "system" else [client_of(user) if user else Client()]
    departures = []
    for row in ROWS:
        route = by_name[row.name]
        for client in by_session + (by_token if methods_of(route) else []):
            response = visit(client, row, route)
            broke = response.status_code >= 500 and row.name != "healthz"  # rightly 503: no worker runs here
            if broke or is_turned_away(response) == (role in row.allowed.split()):
                departures.append(f"{row.method} {row.name}: {response.status_code}")
    assert departures == []
