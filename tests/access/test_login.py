import re
import time
from datetime import timedelta

import pytest
from axes.models import AccessAttempt
from django.db.models import F
from django.test import Client
from django.urls import reverse
from django_otp.oath import totp

from core.accounts import recovery, second_factor, sessions
from core.models import Event
from tests.access.fixtures import PASSWORD

NEW_PASSWORD = "a stair outside the wall"


def log_in(client, username, password=PASSWORD, query=""):
    return client.post(reverse("login") + query, {"username": username, "password": password})


def is_logged_in(client):
    return client.get(reverse("account")).status_code == 200


def enrol(user):
    """Returns the app's next code, and the recovery codes."""
    device = second_factor.pending_device(user)
    codes = second_factor.enrol(user, f"{totp(device.bin_key):06}")
    return f"{totp(device.bin_key, drift=1):06}", codes


def test_login_goes_on_to_the_page_that_was_asked_for(client, official):
    assert log_in(client, "OFFICIAL", query="?next=/account/")["Location"] == "/account/"
    assert is_logged_in(client)
    assert Event.objects.get(kind="account.logged_in").actor == official
    client.post(reverse("logout"))
    assert not is_logged_in(client)


def test_the_history_names_the_address_behind_the_proxy(settings, official):
    settings.SECURE_PROXY_SSL_HEADER = ("HTTP_X_FORWARDED_PROTO", "https")
    client = Client(headers={"X-Forwarded-For": "192.0.2.7"})
    log_in(client, "official", "wrong"), log_in(client, "official")
    logins = Event.objects.filter(kind__startswith="account.log").order_by("pk")
    assert list(logins.values_list("kind", "details__address")) == [
        ("account.login_failed", "192.0.2.7"),
        ("account.logged_in", "192.0.2.7"),
    ]


@pytest.mark.parametrize("target", ["https://example.org/", "//example.org/", "/\\example.org", "logout"])
def test_login_never_leads_to_another_site(client, official, target):
    assert log_in(client, "official", query=f"?next={target}")["Location"] == "/"


def test_wrong_password_unknown_name_and_closed_account_look_alike(client, make_user):
    make_user("official")
    make_user("viewer", is_active=False)
    attempts = [("official", "wrong"), ("nobody", PASSWORD), ("viewer", PASSWORD)]
    errors = {str(log_in(client, *attempt).context["form"].errors) for attempt in attempts}
    assert len(errors) == 1
    assert not is_logged_in(client)
    assert Event.objects.filter(kind="account.login_failed").count() == 2


def test_a_system_cannot_log_in_even_with_a_password(client, system):
    system.set_password(PASSWORD)
    system.save()
    log_in(client, "system")
    assert not is_logged_in(client)


def test_five_failures_lock_one_account_however_it_is_spelt(client, official, viewer):
    for name in ("official", "Official", "OFFICIAL", "ｏfficial", " official"):
        log_in(client, name, "wrong")
    assert log_in(client, "official").status_code == 429
    assert not is_logged_in(client)
    assert Event.objects.filter(kind="account.login_failed").count() == 5
    assert log_in(Client(), "viewer").status_code == 302
    AccessAttempt.objects.update(attempt_time=F("attempt_time") - timedelta(minutes=16))
    assert log_in(client, "official").status_code == 302


def test_an_administrator_unlocks(client, official, admin, client_of):
    for _ in range(5):
        log_in(client, "official", "wrong")
    assert client_of(admin).get(reverse("user-detail", args=[official.pk])).context["is_locked"]
    client_of(admin).post(reverse("user-unlock", args=[official.pk]))
    assert log_in(client, "official").status_code == 302


@pytest.mark.parametrize(
    ("key", "minutes", "survives"),
    [(sessions.SEEN, 29, True), (sessions.SEEN, 31, False), (sessions.STARTED, 721, False)],
)
def test_sessions_end_when_idle_or_old(client, official, key, minutes, survives):
    log_in(client, "official")
    session = client.session
    session[key] = time.time() - minutes * 60
    session.save()
    assert is_logged_in(client) == survives


def test_changing_the_password_needs_the_old_one_and_ends_other_sessions(official, client_of):
    here, elsewhere = client_of(official), client_of(official)
    data = {"password": "wrong", "new_password": NEW_PASSWORD, "repeated": NEW_PASSWORD}
    assert "password" in here.post(reverse("password-change"), data).context["form"].errors
    here.post(reverse("password-change"), data | {"password": PASSWORD})
    assert is_logged_in(here)
    assert not is_logged_in(elsewhere)
    assert log_in(Client(), "official", NEW_PASSWORD).status_code == 302


@pytest.mark.parametrize("weak", ["eleven char", "123456789012345", "password1234"])
def test_weak_passwords_are_refused(official, client_of, weak):
    data = {"password": PASSWORD, "new_password": weak, "repeated": weak}
    response = client_of(official).post(reverse("password-change"), data)
    assert list(response.context["form"].errors) == ["new_password"]


def use_link(client, link):
    page = client.get(link, follow=True)
    if not page.context["validlink"]:
        return False
    client.post(page.request["PATH_INFO"], {"new_password": NEW_PASSWORD, "repeated": NEW_PASSWORD})
    return True


def test_only_the_latest_link_works_and_only_once(client, admin, official):
    older, link = (recovery.issue_password_link(admin, official) for _ in range(2))
    assert log_in(client, "official").status_code == 200
    assert not use_link(client, older)
    assert use_link(client, link)
    assert not use_link(client, link)
    assert log_in(client, "official", NEW_PASSWORD).status_code == 302


def test_a_link_comes_by_mail_once_in_a_while(client, make_user, settings, run_jobs, mailoutbox):
    settings.EMAIL_ENABLED, settings.SITE_URL = True, "https://takadai.example"
    make_user("official", email="desk@city.example")
    for address in ("Desk@city.example", "desk@city.example", "other@city.example"):
        assert client.post(reverse("password-forgotten"), {"email": address}).status_code == 302
    run_jobs()
    (mail,) = mailoutbox
    assert mail.to == ["desk@city.example"]
    assert use_link(client, re.search(r"https://takadai\.example(\S+)", mail.body)[1])


@pytest.mark.parametrize("role", ["approver", "admin"])
def test_approvers_and_admins_reach_nothing_before_enrolling(client, make_user, settings, role):
    user = make_user(role)
    settings.REQUIRE_SECOND_FACTOR = True
    log_in(client, role)
    assert client.get(reverse("account"))["Location"] == reverse("second-factor-setup")
    assert client.get(reverse("api-schema")).status_code == 403
    assert b"data:image/svg+xml" in client.get(reverse("second-factor-setup")).content
    code = f"{totp(second_factor.pending_device(user).bin_key):06}"
    page = client.post(reverse("second-factor-setup"), {"code": code, "password": PASSWORD})
    assert len(page.context["codes"]) == 10
    assert is_logged_in(client)


def test_a_session_older_than_the_enrolment_must_log_in_again(approver, client_of, settings):
    older = client_of(approver)
    enrol(approver)
    settings.REQUIRE_SECOND_FACTOR = True
    assert older.get(reverse("account"))["Location"] == reverse("login")


@pytest.mark.parametrize("kind", ["app", "recovery"])
def test_the_password_alone_is_not_enough_and_a_code_works_once(official, kind):
    from_app, recovery_codes = enrol(official)
    code = from_app if kind == "app" else recovery_codes[0].lower()
    for expected in (True, False):
        client = Client()
        log_in(client, "official")
        assert not is_logged_in(client)
        client.post(reverse("login-code"), {"code": code})
        assert is_logged_in(client) == expected


def test_wrong_codes_lock_the_account(client, official):
    _, recovery_codes = enrol(official)
    for _ in range(5):
        log_in(client, "official")
        client.post(reverse("login-code"), {"code": "wrong"})
    assert client.post(reverse("login-code"), {"code": recovery_codes[0]}).status_code == 429
    assert not is_logged_in(client)


def test_resetting_the_second_factor_ends_sessions_and_codes(admin, official, client_of):
    _, recovery_codes = enrol(official)
    lost_telephone = client_of(official)
    client_of(admin).post(reverse("user-second-factor-reset", args=[official.pk]))
    assert not is_logged_in(lost_telephone)
    assert not second_factor.verify(official, recovery_codes[0])
