import io

import pytest
from django.core.management import CommandError, call_command
from django.db import DatabaseError, IntegrityError, connection, transaction
from django.urls import reverse

from core.accounts import users
from core.errors import ConflictError, ForbiddenError, InputError, StaleError
from core.models import Event, Firm, User
from tests.access.fixtures import PASSWORD


def test_a_new_user_has_no_password_and_gets_a_link(admin, client_of):
    client = client_of(admin)
    client.post(reverse("firm-add"), {"name": "Harbour Design"})
    data = {"username": "engineer", "role": "consultant", "firm": Firm.objects.get().pk}
    page = client.post(reverse("user-add"), data)
    assert "/login/password/" in page.context["link"]
    assert not User.objects.get(username="engineer").has_usable_password()
    assert Event.objects.get(kind="account.created").actor == admin
    assert b"Harbour Design" in client.get(reverse("user-list")).content


@pytest.mark.parametrize(
    ("values", "field"),
    [
        ({"username": "ADMIN", "role": "viewer"}, "username"),
        ({"username": "a b", "role": "viewer"}, "username"),
        ({"username": "new", "role": "consultant"}, "firm"),
        ({"username": "new", "role": "mayor"}, "role"),
    ],
)
def test_bad_accounts_are_refused_with_the_field(admin, values, field):
    with pytest.raises(InputError) as refusal:
        users.create_user(admin, values)
    assert [problem.field for problem in refusal.value.problems] == [field]


def test_only_an_administrator_manages_accounts(official):
    with pytest.raises(ForbiddenError):
        users.update_user(official, official.pk, 1, {"role": "admin"})


def test_deactivating_ends_sessions_and_tokens_for_good(admin, official, client_of, api_of):
    session, api = client_of(official), api_of(official)
    users.update_user(admin, official.pk, 1, {"is_active": False})
    users.update_user(admin, official.pk, 2, {"is_active": True})
    assert session.get(reverse("account")).status_code == 302
    assert api.get(reverse("api-docs")).status_code == 401


def test_two_administrators_do_not_overwrite_each_other(admin, official):
    users.update_user(admin, official.pk, 1, {"role": "viewer"})
    with pytest.raises(StaleError):
        users.update_user(admin, official.pk, 1, {"role": "approver"})


@pytest.mark.parametrize("change", [{"role": "viewer"}, {"is_active": False}])
def test_the_last_administrator_stays(admin, change):
    with pytest.raises(ConflictError):
        users.update_user(admin, admin.pk, 1, change)


def test_editing_oneself_keeps_the_session(admin, client_of):
    data = {"display_name": "IT desk", "role": "admin", "is_active": "on", "version": 1}
    page = client_of(admin).post(reverse("user-detail", args=[admin.pk]), data, follow=True)
    assert page.request["PATH_INFO"] == reverse("user-list")
    assert b"IT desk" in page.content


@pytest.mark.parametrize("statement", ["DELETE FROM core_user", "TRUNCATE core_user CASCADE"])
def test_the_database_never_deletes_a_user(viewer, statement):
    with pytest.raises(DatabaseError), transaction.atomic(), connection.cursor() as cursor:
        cursor.execute(statement)
    assert User.objects.count() == 1


def test_the_database_refuses_a_consultant_without_a_firm(make_user):
    with pytest.raises(IntegrityError):
        make_user("consultant", firm=None)


def test_create_admin_takes_the_password_from_standard_input(db, monkeypatch):
    monkeypatch.setattr("sys.stdin", io.StringIO(f"short\n{PASSWORD}\n"))
    with pytest.raises(CommandError) as refusal:
        call_command("create_admin", "first")
    assert refusal.value.returncode == 2
    call_command("create_admin", "first")
    assert User.objects.get(role="admin").check_password(PASSWORD)


def test_reset_login_prints_a_working_link(admin, client, capsys):
    call_command("reset_login", "admin", "--second-factor")
    assert client.get(capsys.readouterr().out.strip(), follow=True).context["validlink"]
