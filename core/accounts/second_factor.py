"""Two-step login: time-based codes from an authenticator app (RFC 6238), and recovery codes."""

import base64
import secrets
import unicodedata

from django.conf import settings
from django.db import transaction

from core.accounts.digests import digest_of
from core.errors import ConflictError, InputError, Problem
from core.history import acting, record
from core.i18n import Message
from core.models import Authenticator, Role, User
from core.services.notifications import notify

RECOVERY_CODE_COUNT = 10
RECOVERY_CODE_BYTES = 15  # 120 bits, which an unsalted hash protects well enough
WRONG_CODE = Message("That code is wrong or already used. Enter the one that your app shows now.")


def is_required(user: User) -> bool:
    return settings.REQUIRE_SECOND_FACTOR and user.role in (Role.APPROVER, Role.ADMIN)


def is_enrolled(user: User) -> bool:
    return bool(Authenticator.objects.filter(user=user, confirmed=True).exists())


def pending_device(user: User) -> Authenticator:
    """The authenticator being set up. It counts for nothing until a code from it is confirmed."""
    pending = Authenticator.objects.filter(user=user, confirmed=False).order_by("pk").first()
    return pending or Authenticator.objects.create(user=user, confirmed=False, name="app")


def typed_key(device: Authenticator) -> str:
    """The key for someone who cannot scan the QR code."""
    return _in_fours(base64.b32encode(device.bin_key).decode(), " ")


def enrol(user: User, code: str) -> list[str]:
    """Confirm the pending authenticator, and return the recovery codes."""
    if is_enrolled(user):
        raise ConflictError(Message("Two-step login is already on."))
    device = pending_device(user)
    if not device.verify_token(_plain(code)):
        raise InputError(Problem(WRONG_CODE, field="code"))
    with acting(user):
        device.confirmed = True
        device.save()
        record("account.second_factor_on", Message("%(name)s turned on two-step login.", name=user.username))
        return _replace_recovery_codes(user)


def verify(user: User, code: str) -> bool:
    """Accept a code from the app or a recovery code. Each works once."""
    plain = _plain(code)
    with transaction.atomic():
        devices = Authenticator.objects.filter(user=user, confirmed=True).select_for_update()
        if any(device.verify_token(plain) for device in devices):
            return True
    with acting(user):
        spent, _ = user.recovery_codes.filter(digest=digest_of(plain)).delete()
        if spent:
            record(
                "account.recovery_code_used", Message("%(name)s used a recovery code.", name=user.username)
            )
    return bool(spent)


def renew_recovery_codes(user: User) -> list[str]:
    if not is_enrolled(user):
        raise ConflictError(Message("Turn on two-step login first."))
    with acting(user):
        record(
            "account.recovery_codes_renewed", Message("%(name)s made new recovery codes.", name=user.username)
        )
        return _replace_recovery_codes(user)


def remove(actor: User | None, user: User) -> None:
    """Forget the authenticator. Where the role requires one, the user must set up another to go on."""
    with acting(actor):
        Authenticator.objects.filter(user=user).delete()
        user.recovery_codes.all().delete()
        text = Message("Removed the two-step login of %(name)s.", name=user.username)
        record("account.second_factor_off", text)
        if actor == user:
            notify(
                [user],
                Message("Your two-step login was removed. If that was not you, tell an administrator."),
            )


def _replace_recovery_codes(user: User) -> list[str]:
    codes = [
        base64.b32encode(secrets.token_bytes(RECOVERY_CODE_BYTES)).decode()
        for _ in range(RECOVERY_CODE_COUNT)
    ]
    user.recovery_codes.all().delete()
    for code in codes:
        user.recovery_codes.create(digest=digest_of(code))
    return [_in_fours(code, "-") for code in codes]


def _plain(code: str) -> str:
    """Japanese keyboards often type full-width digits."""
    return "".join(filter(str.isalnum, unicodedata.normalize("NFKC", code))).upper()


def _in_fours(text: str, separator: str) -> str:
    return separator.join(text[start : start + 4] for start in range(0, len(text), 4))
