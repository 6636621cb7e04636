"""Getting back into an account: links that set a password, and an administrator's resets."""

from datetime import timedelta

from django.conf import settings
from django.contrib.auth.tokens import default_token_generator
from django.db.models import F
from django.utils import timezone
from django.utils.http import urlsafe_base64_encode

from core.access import Capability, require
from core.accounts import lockout, second_factor
from core.errors import ConflictError
from core.history import acting, record
from core.i18n import Message
from core.jobs import QUICK, enqueue
from core.models import Event, Role, User
from core.services.notifications import notify
from core.upward import Page

MAIL_INTERVAL = timedelta(minutes=10)


def password_path(user: User) -> str:
    """The path of a link that sets the password. It works once, until PASSWORD_RESET_TIMEOUT."""
    arguments = [urlsafe_base64_encode(str(user.pk).encode()), default_token_generator.make_token(user)]
    return Page.PASSWORD_SET.url(*arguments)


def issue_password_link(actor: User | None, user: User) -> str:
    """The old password, older links and open sessions stop working. `actor` is None for a command."""
    _require_admin(actor)
    if user.role == Role.SYSTEM or not user.is_active:
        raise ConflictError(Message("Only a person's account that is in use can have a password."))
    with acting(actor):
        user.set_unusable_password()
        user.save(update_fields=["password"])
        record("account.link_issued", Message("Issued a password link for %(name)s.", name=user.username))
    return password_path(user)


def mail_password_link(address: str) -> None:
    """Does the same for a known and an unknown address, as far as the caller can tell."""
    if not settings.EMAIL_ENABLED:
        return
    recent = Event.objects.filter(kind="account.link_mailed", at__gt=timezone.now() - MAIL_INTERVAL)
    for user in User.objects.filter(email__iexact=address, is_active=True).exclude(role=Role.SYSTEM):
        if not recent.filter(details__user_id=user.pk).exists():
            with acting(None):
                text = Message("A password link for %(name)s was asked for by e-mail.", name=user.username)
                record("account.link_mailed", text, user_id=user.pk)
                enqueue("mail_password_link", None, {"user_id": user.pk}, queue=QUICK)


def set_password(user: User, password: str) -> None:
    """Store a password that has been validated. Every other session of the user ends."""
    with acting(user):
        user.set_password(password)
        user.save(update_fields=["password"])
        lockout.unlock(user)
        record("account.password_set", Message("%(name)s set a new password.", name=user.username))
        notify([user], Message("Your password was set. If that was not you, tell an administrator."))


def unlock(actor: User | None, user: User) -> None:
    _require_admin(actor)
    with acting(actor):
        lockout.unlock(user)
        record("account.unlocked", Message("Unlocked the account %(name)s.", name=user.username))


def reset_second_factor(actor: User | None, user: User) -> None:
    """For a lost telephone. Sessions that were opened with it end."""
    _require_admin(actor)
    with acting(actor):
        second_factor.remove(actor, user)
        User.objects.filter(pk=user.pk).update(version=F("version") + 1)
        notify([user], Message("An administrator removed your two-step login. Please set it up again."))


def _require_admin(actor: User | None) -> None:
    if actor is not None:
        require(actor, Capability.ADMINISTER)
