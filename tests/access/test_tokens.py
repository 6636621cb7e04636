from datetime import timedelta

import pytest
from django.core.management import CommandError, call_command
from django.urls import reverse
from django.utils import timezone

from core.access import Capability, capabilities_of
from core.accounts import tokens
from core.errors import ForbiddenError, InputError
from core.models import Event, Token
from tests.access.fixtures import PASSWORD


def status_with(client, secret):
    return client.get(reverse("api-docs"), headers={"Authorization": f"Bearer {secret}"}).status_code


def test_the_command_prints_the_token_alone_and_only_its_hash_is_kept(official, client, capsys):
    call_command("issue_token", "official")
    (secret,) = capsys.readouterr().out.splitlines()
    assert status_with(client, secret) == 200
    assert secret not in str([*Token.objects.values(), *Event.objects.values()])
    assert {"read", "edit", "import", "propose"} <= set(Token.objects.get().scopes)


def test_a_system_only_reads_unless_it_is_scoped_wider(system):
    call_command("issue_token", "system")
    call_command("issue_token", "system", "--scope", "read", "--scope", "edit")
    assert [token.scopes for token in Token.objects.order_by("pk")] == [["read"], ["edit", "read"]]


def test_the_command_names_an_unknown_user(db):
    with pytest.raises(CommandError, match="nobody") as refusal:
        call_command("issue_token", "nobody")
    assert refusal.value.returncode == 2


@pytest.mark.parametrize("options", [{"scopes": ["approve"]}, {"scopes": []}, {"days": 0}, {"days": 367}])
def test_a_token_exceeds_neither_its_role_nor_a_year(official, options):
    with pytest.raises(InputError):
        tokens.issue_token(official, official, "script", **options)


def test_scopes_narrow_and_never_widen(official):
    official.token_scopes = frozenset({"read", "approve"})
    assert capabilities_of(official) == {Capability.READ, Capability.SIGNED_IN}


def test_nobody_makes_a_token_in_another_persons_name(admin, approver, official, system):
    for actor, owner in ((admin, approver), (official, system)):
        with pytest.raises(ForbiddenError):
            tokens.issue_token(actor, owner, "script")


def test_an_expired_token_stops(official, client):
    secret = tokens.issue_token(official, official, "script")
    Token.objects.update(expires_at=timezone.now())
    assert status_with(client, secret) == 401


def test_issuing_and_revoking_on_the_pages(admin, system, viewer, client, client_of):
    data = {"name": "Disaster portal", "scopes": ["read"], "days": 30, "password": PASSWORD}
    secret = client_of(admin).post(reverse("user-token-add", args=[system.pk]), data).context["secret"]
    revoke = reverse("token-revoke", args=[Token.objects.get().pk])
    assert client_of(viewer).post(revoke).status_code == 404
    assert status_with(client, secret) == 200
    assert b"Disaster portal" in client_of(admin).post(revoke, follow=True).content
    assert status_with(client, secret) == 401


def test_the_rate_limit_is_per_token_and_per_minute(system, api_of, settings, monkeypatch):
    settings.TOKEN_REQUESTS_PER_MINUTE = 2
    now = timezone.now().replace(second=20)
    monkeypatch.setattr(timezone, "now", lambda: now)
    busy, url = api_of(system), reverse("api-docs")
    responses = [busy.get(url) for _ in range(3)]
    assert [response.status_code for response in responses] == [200, 200, 429]
    assert responses[-1]["Retry-After"] == "40"
    assert api_of(system).get(url).status_code == 200
    now += timedelta(seconds=40)
    assert busy.get(url).status_code == 200


def test_a_token_opens_no_page(official, api_of):
    assert api_of(official).get(reverse("account")).status_code == 302
