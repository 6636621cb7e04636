"""Managing accounts and firms. `actor` is None only for a command run on the server itself."""

from collections.abc import Mapping
from typing import Any

from django.contrib.auth.password_validation import validate_password
from django.core.exceptions import ValidationError
from django.db import IntegrityError, models, transaction
from django.utils import timezone

from core.access import Capability, require
from core.db.versions import check_version
from core.errors import ConflictError, InputError, Problem
from core.history import acting, record
from core.i18n import Message, translatable
from core.models import Firm, Role, User

EDITABLE = ("display_name", "email", "role", "firm", "is_active")
ROLE_NAMES: dict[str, str] = {
    Role.VIEWER: translatable("Viewer", "role"),
    Role.CONSULTANT: translatable("Consultant", "role"),
    Role.OFFICIAL: translatable("Official", "role"),
    Role.APPROVER: translatable("Approver", "role"),
    Role.ADMIN: translatable("Administrator", "role"),
    Role.SYSTEM: translatable("Other system", "role"),
}


def named(username: str) -> User:
    user = User.objects.filter(username__iexact=username, is_active=True).first()
    if user is None:
        raise InputError(Message("No account in use is called %(name)s.", name=username))
    return user


def create_user(actor: User, values: Mapping[str, Any]) -> User:
    """Add an account with no password. Its owner chooses one through a link."""
    require(actor, Capability.ADMINISTER)
    user = User(username=values["username"], **{name: values[name] for name in EDITABLE if name in values})
    user.set_unusable_password()
    return _add(actor, user)


def create_admin(username: str, password: str, email: str = "") -> User:
    user = User(username=username, email=email, role=Role.ADMIN)
    try:
        validate_password(password, user)
    except ValidationError as error:
        raise InputError(*(_problem(text, "password") for text in error.messages)) from error
    user.set_password(password)
    return _add(None, user)


def update_user(actor: User, user_id: int, version: int, values: Mapping[str, Any]) -> User:
    require(actor, Capability.ADMINISTER)
    with acting(actor):
        # Locked together, so that two administrators cannot each remove the other.
        admins = User.objects.filter(role=Role.ADMIN, is_active=True).select_for_update(no_key=True)
        admin_ids = set(admins.order_by("pk").values_list("pk", flat=True))
        user = User.objects.select_for_update(no_key=True).get(pk=user_id)
        check_version(user.version, version)
        changed = [name for name in EDITABLE if name in values and values[name] != getattr(user, name)]
        if not changed:
            return user
        before = _summary(user)
        was_system = user.role == Role.SYSTEM
        for name in changed:
            setattr(user, name, values[name])
        if was_system != (user.role == Role.SYSTEM):
            text = Message("A person's account cannot become a system's, nor a system's a person's.")
            raise InputError(Problem(text, field="role"))
        if admin_ids == {user.pk} and not (user.is_active and user.role == Role.ADMIN):
            raise ConflictError(Message("This is the only administrator. Add another one first."))
        user.version += 1
        _save(user)
        text = Message(
            "Changed the account %(name)s from %(before)s to %(after)s.",
            name=user.username,
            before=before,
            after=_summary(user),
        )
        record("account.updated", text)
        if {"role", "firm", "is_active"} & set(changed):
            user.tokens.filter(revoked_at=None).update(revoked_at=timezone.now())
    return user


def save_firm(actor: User, name: str, firm_id: int | None = None) -> Firm:
    require(actor, Capability.ADMINISTER)
    firm = Firm.objects.get(pk=firm_id) if firm_id else Firm()
    firm.name = name.strip()
    with acting(actor):
        _store(firm, "name")
        record("account.firm_saved", Message("Saved the firm %(name)s.", name=firm.name), firm_id=firm.pk)
    return firm


def _add(actor: User | None, user: User) -> User:
    with acting(actor):
        _save(user)
        text = Message(
            "Added the account %(name)s as %(summary)s.", name=user.username, summary=_summary(user)
        )
        record("account.created", text)
    return user


def _summary(user: User) -> Message:
    return Message(
        "[%(role)s, %(state)s, %(details)s]",
        role=Message(ROLE_NAMES[user.role]),
        state=Message("in use") if user.is_active else Message("deactivated"),
        details=", ".join(str(part) for part in (user, user.email, user.firm) if part),
    )


def _save(user: User) -> None:
    if (user.role == Role.CONSULTANT) != (user.firm is not None):
        raise InputError(
            Problem(Message("Choose a firm for a consultant, and for nobody else."), field="firm")
        )
    _store(user, "username")


def _store(row: models.Model, unique_field: str) -> None:
    try:
        row.clean_fields()
        with transaction.atomic():
            row.save()
    except ValidationError as error:
        found = ((text, name) for name, texts in error.message_dict.items() for text in texts)
        raise InputError(*(_problem(text, name) for text, name in found)) from error
    except IntegrityError as error:
        raise InputError(Problem(Message("This name is already taken."), field=unique_field)) from error


def _problem(translated: str, field: str) -> Problem:
    return Problem(Message(translated), field=field)
