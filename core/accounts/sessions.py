"""A browser's session: how it starts, how long it lasts, and what it must prove."""

import time
from collections.abc import Callable
from typing import Any

from django.conf import settings
from django.contrib import auth, messages
from django.core.exceptions import PermissionDenied
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect
from django.utils.deprecation import MiddlewareMixin

from core.accounts import second_factor
from core.history import acting, record
from core.i18n import Message
from core.i18n import gettext as _
from core.models import User
from core.web.logs import client_address

BACKEND = "core.accounts.backends.AccountBackend"
STARTED, SEEN, VERIFIED, WAITING = "started_at", "seen_at", "second_factor_passed", "awaiting_second_factor"
SECOND_STEP_LIMIT_S = 5 * 60
SEEN_PRECISION_S = 30  # spares a write on most requests
OPEN_BEFORE_ENROLMENT = ("second-factor-setup", "logout")


def log_in(request: HttpRequest, user: User, verified: bool) -> None:
    auth.login(request, user, BACKEND)
    request.session.pop(WAITING, None)
    request.session.update({STARTED: time.time(), SEEN: time.time(), VERIFIED: verified})
    with acting(user):
        text = Message("%(name)s logged in.", name=user.username)
        record("account.logged_in", text, address=client_address(request))


def await_second_step(request: HttpRequest, user: User) -> None:
    """Remember a right password. Nobody is logged in until the code is right too."""
    auth.logout(request)
    request.session[WAITING] = [user.pk, user.get_session_auth_hash(), time.time()]


def awaited_user(request: HttpRequest) -> User | None:
    user_id, password_hash, since = request.session.get(WAITING, (None, "", 0))
    if time.time() - since > SECOND_STEP_LIMIT_S:
        return None
    user = User.objects.filter(pk=user_id, is_active=True).first()
    return user if user and user.get_session_auth_hash() == password_hash else None


class SessionRulesMiddleware(MiddlewareMixin):
    """Ends idle and old sessions, and holds back approvers and administrators who lack a second factor."""

    def process_request(self, request: HttpRequest) -> None:
        if not request.user.is_authenticated:
            return
        now, session = time.time(), request.session
        idle_s = now - session.setdefault(SEEN, now)
        age_s = now - session.setdefault(STARTED, now)
        if idle_s > settings.SESSION_IDLE_LIMIT.total_seconds() or age_s > settings.SESSION_COOKIE_AGE:
            auth.logout(request)
            messages.info(
                request, _("You were logged out because some time has passed. Please log in again.")
            )
        elif idle_s > SEEN_PRECISION_S and request.headers.get("X-Requested-With") != "poll":
            session[SEEN] = now

    def process_view(self, request: HttpRequest, view: Callable[..., Any], *_: Any) -> HttpResponse | None:
        user = request.user
        if not isinstance(user, User) or not second_factor.is_required(user) or request.session.get(VERIFIED):
            return None
        name = request.resolver_match.url_name if request.resolver_match else ""
        if name in OPEN_BEFORE_ENROLMENT or getattr(view, "is_public", False):
            return None
        if hasattr(view, "cls"):
            raise PermissionDenied
        if second_factor.is_enrolled(user):  # this session is older than the enrolment
            auth.logout(request)
            return redirect("login")
        return redirect("second-factor-setup")
