"""Making a token's secret, and recognising it again."""

import secrets
from collections.abc import Iterable
from datetime import timedelta

from django.db import connection
from django.utils import timezone

from core.access import ROLE_CAPABILITIES, Capability
from core.accounts.digests import digest_of
from core.models import Role, Token, User

SECRET_PREFIX = "tkd_"  # lets a secret scanner recognise a leaked token
SHOWN_LENGTH = 10


def default_scopes(user: User) -> frozenset[Capability]:
    return frozenset({Capability.READ}) if user.role == Role.SYSTEM else ROLE_CAPABILITIES[user.role]


def mint(user: User, name: str, scopes: Iterable[str], days: int) -> tuple[Token, str]:
    secret = SECRET_PREFIX + secrets.token_urlsafe(32)
    token = Token.objects.create(
        user=user,
        name=name,
        prefix=secret[:SHOWN_LENGTH],
        digest=digest_of(secret),
        scopes=sorted(map(str, scopes)),
        expires_at=timezone.now() + timedelta(days=days),
    )
    return token, secret


def find_valid(secret: str) -> Token | None:
    token = Token.objects.select_related("user").filter(digest=digest_of(secret)).first()
    return token if token and token.is_valid and token.user.is_active else None


def count_request(token: Token) -> int:
    """Note one use, and return how many there have been in this minute of the clock."""
    with connection.cursor() as cursor:
        cursor.execute(
            """UPDATE core_token SET last_used_at = GREATEST(last_used_at, %(now)s), requests_in_minute =
                   CASE WHEN last_used_at >= date_trunc('minute', %(now)s) THEN requests_in_minute + 1
                   ELSE 1 END
               WHERE id = %(id)s RETURNING requests_in_minute""",
            {"now": timezone.now(), "id": token.pk},
        )
        return int(cursor.fetchone()[0])
