"""Accounts for tests: a fixture for each role, and clients that act as them."""

import pytest
from django.test import Client

PASSWORD = "high ground by the harbour"


@pytest.fixture
def make_user(db, settings):
    from core.models import Firm, User

    settings.PASSWORD_HASHERS = ["django.contrib.auth.hashers.MD5PasswordHasher"]
    settings.REQUIRE_SECOND_FACTOR = False

    def make(role, username=None, **fields):
        if role == "consultant" and "firm" not in fields:
            fields["firm"] = Firm.objects.get_or_create(name="Example Structural Design")[0]
        user = User(username=username or role, role=role, **fields)
        user.set_password(None if role == "system" else PASSWORD)
        user.save()
        return user

    return make


def _role_fixture(role):
    return pytest.fixture(name=role)(lambda make_user: make_user(role))


viewer = _role_fixture("viewer")
consultant = _role_fixture("consultant")
official = _role_fixture("official")
approver = _role_fixture("approver")
admin = _role_fixture("admin")
system = _role_fixture("system")


@pytest.fixture
def client_of():
    def signed_in(user, language="en"):
        client = Client(headers={"Accept-Language": language})
        client.cookies["django_language"] = language
        client.force_login(user)
        return client

    return signed_in


@pytest.fixture
def api_of():
    from rest_framework.test import APIClient

    from core.accounts import bearer

    def with_token(user, scopes=None):
        _, secret = bearer.mint(user, "test", scopes or bearer.default_scopes(user), days=1)
        client = APIClient(headers={"Authorization": f"Bearer {secret}", "Accept-Language": "en"})
        client.cookies["django_language"] = "en"
        return client

    return with_token
