"""Accounts. Each has exactly one role, and is deactivated rather than deleted."""

from __future__ import annotations

from django.contrib.auth.base_user import AbstractBaseUser, BaseUserManager
from django.core.validators import RegexValidator
from django.db import models
from django.db.models import Q
from django.db.models.functions import Lower
from django.utils.translation import gettext_lazy as _
from django.utils.translation import pgettext_lazy


class Role(models.TextChoices):
    VIEWER = "viewer", pgettext_lazy("role", "Viewer")
    CONSULTANT = "consultant", pgettext_lazy("role", "Consultant")
    OFFICIAL = "official", pgettext_lazy("role", "Official")
    APPROVER = "approver", pgettext_lazy("role", "Approver")
    ADMIN = "admin", pgettext_lazy("role", "Administrator")
    SYSTEM = "system", pgettext_lazy("role", "Other system")


class Firm(models.Model):
    """A structural design office. Its consultants see only the buildings assigned to it."""

    name = models.CharField(_("Name of the firm"), max_length=200, unique=True)

    class Meta:
        ordering = ["name"]

    def __str__(self) -> str:
        return self.name


class UserManager(BaseUserManager["User"]):
    def get_by_natural_key(self, username: str | None) -> User:
        return self.get(username__iexact=username)


class User(AbstractBaseUser):
    username = models.CharField(
        _("User name"),
        max_length=150,
        unique=True,
        validators=[
            RegexValidator(r"\A[A-Za-z0-9@.+_-]+\Z", _("Use only half-width letters, digits and @ . + - _"))
        ],
    )
    display_name = models.CharField(_("Name shown to others"), max_length=150, blank=True)
    email = models.EmailField(_("E-mail address"), blank=True)
    role = models.CharField(pgettext_lazy("account", "Role"), max_length=20, choices=Role)
    firm = models.ForeignKey(
        Firm,
        models.PROTECT,
        null=True,
        blank=True,
        related_name="consultants",
        verbose_name=pgettext_lazy("account", "Firm"),
    )
    is_active = models.BooleanField(_("The account is in use"), default=True)
    version = models.PositiveIntegerField(default=1, editable=False)
    created_at = models.DateTimeField(auto_now_add=True)

    # Set for the length of a request that came with a token: the token's scopes narrow the role.
    token_scopes: frozenset[str] | None = None

    objects = UserManager()

    USERNAME_FIELD = "username"
    EMAIL_FIELD = "email"

    class Meta:
        ordering = ["username"]
        constraints = [
            models.UniqueConstraint(Lower("username"), name="user_name_is_unique_in_any_case"),
            models.CheckConstraint(condition=Q(role__in=Role.values), name="user_has_a_known_role"),
            models.CheckConstraint(
                condition=Q(role=Role.CONSULTANT, firm__isnull=False)
                | (~Q(role=Role.CONSULTANT) & Q(firm__isnull=True)),
                name="only_consultants_have_a_firm",
            ),
        ]

    def __str__(self) -> str:
        return self.display_name or self.username

    def get_session_auth_hash(self) -> str:
        """An administrator's change to the account ends its sessions, as a new password does."""
        return f"{super().get_session_auth_hash()}.{self.version}"


class RecoveryCode(models.Model):
    """Stands in, once, for a lost authenticator. Only its hash is kept."""

    user = models.ForeignKey(User, models.PROTECT, related_name="recovery_codes")
    digest = models.CharField(max_length=64)

    def __str__(self) -> str:
        return f"recovery code of {self.user.username}"
