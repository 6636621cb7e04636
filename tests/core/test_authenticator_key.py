from django.utils.crypto import salted_hmac

from core.models import Authenticator


def test_the_key_is_the_one_that_enrolled_phones_hold():
    seed = "0123456789abcdef" * 2
    released = salted_hmac("takadai.authenticator", seed, algorithm="sha256").digest()[:20]
    assert Authenticator(key=seed).bin_key == released
