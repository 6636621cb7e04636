"""Django's own look-ups of the session and its user. Every page makes them, so they are plain SQL."""

from typing import Any

from django.contrib.auth.backends import ModelBackend
from django.contrib.sessions.backends import db
from django.db import connection
from django.utils import timezone

from core.models import User


class AccountBackend(ModelBackend):
    def get_user(self, user_id: Any) -> User | None:
        users = User.objects.raw("SELECT * FROM core_user WHERE id = %s AND is_active", [user_id])
        return next(iter(users), None)


class SessionStore(db.SessionStore):
    def load(self) -> dict[str, Any]:
        with connection.cursor() as cursor:
            cursor.execute(
                "SELECT session_data FROM django_session WHERE session_key = %s AND expire_date > %s",
                [self.session_key, timezone.now()],
            )
            live = cursor.fetchone()
        # Django forgets a key that names no session, so that nobody can choose their own.
        return self.decode(live[0]) if live else super().load()
