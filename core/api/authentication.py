"""Who is calling the API, and how often."""

from __future__ import annotations

from typing import TYPE_CHECKING, Any

from django.conf import settings
from django.utils import timezone
from drf_spectacular.extensions import OpenApiAuthenticationExtension
from rest_framework import authentication, exceptions, permissions, throttling
from rest_framework.request import Request

from core.access import NOT_ALLOWED, can
from core.accounts import bearer
from core.i18n import gettext as _
from core.models import Token, User

if TYPE_CHECKING:
    from rest_framework.views import APIView

PUBLIC = "public"  # in a view's `required`: answers without a login


class BearerAuthentication(authentication.BaseAuthentication):
    def authenticate(self, request: Request) -> tuple[User, Token] | None:
        scheme, _space, secret = request.headers.get("Authorization", "").partition(" ")
        if scheme.lower() != "bearer":
            return None
        token = bearer.find_valid(secret.strip())
        if token is None:
            raise exceptions.AuthenticationFailed(_("The token is unknown, expired or revoked."))
        token.user.token_scopes = frozenset(token.scopes)
        return token.user, token

    def authenticate_header(self, request: Request) -> str:
        return 'Bearer realm="takadai"'


class BearerScheme(OpenApiAuthenticationExtension):  # type: ignore[no-untyped-call]
    target_class = BearerAuthentication
    name = "token"

    def get_security_definition(self, auto_schema: Any) -> dict[str, str]:
        return {"type": "http", "scheme": "bearer"}


class DeclaredCapability(permissions.BasePermission):
    """Reads a view's `required`: for each method, a capability, a tuple of which any will do, or PUBLIC."""

    def has_permission(self, request: Request, view: APIView) -> bool:
        required = getattr(view, "required", {})
        method = "GET" if request.method == "HEAD" else str(request.method)
        needed = required.get(method)
        if needed == PUBLIC:
            return True
        if needed is None:
            if request.user.is_authenticated and (method == "OPTIONS" or not hasattr(view, method.lower())):
                raise exceptions.MethodNotAllowed(method)
            return False
        self.message = str(NOT_ALLOWED)
        return can(request.user, *(needed if isinstance(needed, tuple) else (needed,)))


class TokenRateLimit(throttling.BaseThrottle):
    def allow_request(self, request: Request, view: APIView) -> bool:
        if not isinstance(request.auth, Token):
            return True
        return bearer.count_request(request.auth) <= settings.TOKEN_REQUESTS_PER_MINUTE

    def wait(self) -> float:
        return 60 - timezone.now().second
