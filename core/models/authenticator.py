from django.utils.crypto import salted_hmac
from django_otp.plugins.otp_totp.models import TOTPDevice

KEY_BYTES = 20


class Authenticator(TOTPDevice):
    """The database holds only a seed. Without the installation's secret key, a copy of it makes no codes."""

    class Meta:
        proxy = True

    @property
    def bin_key(self) -> bytes:
        return salted_hmac("takadai.authenticator", self.key, algorithm="sha256").digest()[:KEY_BYTES]
