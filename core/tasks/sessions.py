from django.contrib.sessions.backends.db import SessionStore

from core.jobs import periodic


@periodic(60 * 60)
def forget_expired_sessions() -> None:
    SessionStore.clear_expired()
