"""Locking an account after repeated failures. django-axes does the counting."""

import unicodedata
from collections.abc import Mapping
from typing import Any

from axes.handlers.proxy import AxesProxyHandler
from axes.utils import reset
from django.contrib.auth.signals import user_login_failed
from django.http import HttpRequest

from core.history import acting, record
from core.i18n import Message
from core.models import User
from core.web.logs import client_address


def counted_name(request: HttpRequest, credentials: Mapping[str, Any] | None) -> str:
    """One count for every spelling that reaches the same account."""
    typed = (credentials or {}).get("username") or request.POST.get("username", "")
    return unicodedata.normalize("NFKC", typed).strip().upper().lower()[:150]


def is_locked(request: HttpRequest, username: str) -> bool:
    return bool(AxesProxyHandler.is_locked(request, {"username": username}))


def count_failure(request: HttpRequest, user: User) -> None:
    """A wrong second-step code counts like a wrong password."""
    user_login_failed.send(__name__, credentials={"username": user.username}, request=request)
    note_failure(request, user.username)


def note_failure(request: HttpRequest, typed_name: str) -> None:
    """Only real accounts enter the history: a name that matches none may be a mistyped password."""
    if user := User.objects.filter(username__iexact=typed_name).first():
        with acting(None):
            text = Message("A login as %(name)s failed.", name=user.username)
            record("account.login_failed", text, address=client_address(request))


def unlock(user: User) -> None:
    reset(username=user.username.lower())
