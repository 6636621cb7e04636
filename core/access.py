"""Who may do what. Pages, the API and services all ask here, and whatever is not granted is denied."""

from __future__ import annotations

from collections.abc import Callable
from enum import StrEnum
from functools import wraps
from typing import TYPE_CHECKING, Any, TypeVar, cast

from django.core.exceptions import PermissionDenied
from django.http import HttpRequest
from django.http.response import HttpResponseBase

from core.errors import ForbiddenError
from core.i18n import Message
from core.models.user import Role, User

if TYPE_CHECKING:
    from django.contrib.auth.models import AnonymousUser
    from rest_framework.request import Request

View = TypeVar("View", bound=Callable[..., HttpResponseBase])


class Capability(StrEnum):
    SIGNED_IN = "signed_in"
    READ = "read"
    READ_PRIVATE = "read_private"  # unlocking arrangements, which may hold door codes
    EDIT = "edit"
    IMPORT = "import"
    SUBMIT = "submit"
    REVIEW = "review"  # assign consultants; accept and return their submissions
    PROPOSE = "propose"
    APPROVE = "approve"
    ADMINISTER = "administer"


ROLE_CAPABILITIES: dict[str, frozenset[Capability]] = {
    Role.VIEWER: frozenset({Capability.READ}),
    Role.CONSULTANT: frozenset({Capability.SUBMIT}),
    Role.OFFICIAL: frozenset(
        {
            Capability.READ,
            Capability.READ_PRIVATE,
            Capability.EDIT,
            Capability.IMPORT,
            Capability.REVIEW,
            Capability.PROPOSE,
        }
    ),
    Role.APPROVER: frozenset({Capability.READ, Capability.READ_PRIVATE, Capability.APPROVE}),
    # The first administrator can load the city's data before any other account exists.
    Role.ADMIN: frozenset({Capability.READ, Capability.IMPORT, Capability.ADMINISTER}),
    # A system cannot log in, and its tokens only read unless they are scoped wider.
    Role.SYSTEM: frozenset({Capability.READ, Capability.EDIT, Capability.IMPORT}),
}

# The city's readers, and consultants, whom each service confines to their firm's buildings.
READ_OR_SUBMIT = (Capability.READ, Capability.SUBMIT)

NOT_ALLOWED = Message("Your account is not allowed to do this.")


def capabilities_of(user: User | AnonymousUser | None) -> frozenset[Capability]:
    if not isinstance(user, User) or not user.is_active:
        return frozenset()
    granted = ROLE_CAPABILITIES[user.role]
    if user.token_scopes is not None:
        granted = frozenset(capability for capability in granted if capability in user.token_scopes)
    return granted | {Capability.SIGNED_IN}


def can(user: User | AnonymousUser | None, *any_of: Capability) -> bool:
    return not capabilities_of(user).isdisjoint(any_of)


def require(user: User | AnonymousUser | None, *any_of: Capability) -> None:
    if not can(user, *any_of):
        raise ForbiddenError(NOT_ALLOWED)


def users_who_can(capability: Capability) -> list[User]:
    """The active people, systems aside, who hold a capability."""
    roles = [role for role, granted in ROLE_CAPABILITIES.items() if capability in granted]
    return list(User.objects.filter(is_active=True, role__in=roles).exclude(role=Role.SYSTEM))


def user_of(request: HttpRequest | Request) -> User:
    """The signed-in user of a view that is not public."""
    if not isinstance(request.user, User):
        raise PermissionDenied
    return request.user


def requires(*any_of: Capability) -> Callable[[View], View]:
    """Declare who may open a page. Anyone else is sent to the login page, or gets 403."""

    def decorate(view: View) -> View:
        @wraps(view)
        def guarded(request: HttpRequest, *args: Any, **kwargs: Any) -> HttpResponseBase:
            if not request.user.is_authenticated:
                from django.contrib.auth.views import redirect_to_login  # needs the models loaded

                return redirect_to_login(request.get_full_path())
            if not can(request.user, *any_of):
                raise PermissionDenied
            return view(request, *args, **kwargs)

        guarded.__dict__["required"] = any_of
        return cast(View, guarded)

    return decorate


def public(view: View) -> View:
    """Declare that a view answers without a login."""
    view.__dict__["is_public"] = True
    return view
