"""Issuing and revoking API tokens."""

from collections.abc import Iterable

from django.utils import timezone

from core.access import NOT_ALLOWED, ROLE_CAPABILITIES, Capability, can
from core.accounts import bearer
from core.errors import ForbiddenError, InputError, Problem
from core.history import acting, record
from core.i18n import Message
from core.models import Role, Token, User

DEFAULT_DAYS = 90
MAX_DAYS = 366


def may_issue(actor: User, owner: User) -> bool:
    """People make their own tokens, so that nobody can act under another's name."""
    if actor.token_scopes is not None or not owner.is_active:
        return False
    return can(actor, Capability.ADMINISTER) if owner.role == Role.SYSTEM else actor == owner


def issue_token(
    actor: User | None, owner: User, name: str, scopes: Iterable[str] | None = None, days: int = DEFAULT_DAYS
) -> str:
    """Return the secret, which is never available again. `actor` is None for the server's own command."""
    if actor is not None and not may_issue(actor, owner):
        raise ForbiddenError(NOT_ALLOWED)
    granted = set(map(str, bearer.default_scopes(owner) if scopes is None else scopes))
    allowed = set(map(str, ROLE_CAPABILITIES[owner.role]))
    if not granted or not granted <= allowed:
        text = Message("Choose one or more of these scopes: %(scopes)s", scopes=", ".join(sorted(allowed)))
        raise InputError(Problem(text, field="scopes"))
    if not 1 <= days <= MAX_DAYS:
        raise InputError(
            Problem(Message("A token lasts from 1 to %(days)s days.", days=MAX_DAYS), field="days")
        )
    with acting(actor):
        token, secret = bearer.mint(owner, name[:100], granted, days)
        text = Message("Issued the token %(token)s for %(name)s.", token=str(token), name=owner.username)
        record("account.token_issued", text, scopes=token.scopes, days=days)
    return secret


def revoke_token(actor: User, token: Token) -> None:
    if token.user != actor and not can(actor, Capability.ADMINISTER):
        raise ForbiddenError(NOT_ALLOWED)
    with acting(actor):
        if Token.objects.filter(pk=token.pk, revoked_at=None).update(revoked_at=timezone.now()):
            name = token.user.username
            text = Message("Revoked the token %(token)s of %(name)s.", token=str(token), name=name)
            record("account.token_revoked", text)
