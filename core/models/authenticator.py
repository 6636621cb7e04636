import hashlib
import hmac

from django.conf import settings
from django_otp.plugins.otp_totp.models import TOTPDevice

KEY_BYTES = 20


class Authenticator(TOTPDevice):
    """The database holds only a seed. Without the installation's secret key, a copy of it makes no codes."""

    class Meta:
        proxy = True

    @property
    def bin_key(self) -> bytes:
        # Every enrolled phone holds this key, so the derivation must never change.
        secret = hashlib.sha256(f"takadai.authenticator{settings.SECRET_KEY}".encode()).digest()
        return hmac.digest(secret, self.key.encode(), "sha256")[:KEY_BYTES]
