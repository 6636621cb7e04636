"""Django's own look-ups of the session and its user, which every page makes, as compiled queries."""

from typing import Any

from django.contrib.auth.backends import ModelBackend
from django.contrib.sessions.backends import db
from django.contrib.sessions.models import Session
from django.utils import timezone

from core.db.compiled import Compiled, slot
from core.models import User

_active_user = Compiled(lambda: User.objects.filter(pk=slot("pk"), is_active=True))
_live_session = Compiled(lambda: Session.objects.filter(pk=slot("key"), expire_date__gt=slot("now")))


class AccountBackend(ModelBackend):
    def get_user(self, user_id: Any) -> User | None:
        return _active_user.first(pk=user_id)


class SessionStore(db.SessionStore):
    def load(self) -> dict[str, Any]:
        session = _live_session.first(key=self.session_key, now=timezone.now())
        # Django forgets a key that names no session, so that nobody can choose their own.
        return self.decode(session.session_data) if session else super().load()
