import pytest
from django_otp.oath import totp

from core.accounts import second_factor
from core.errors import InputError


def code_of(key, drift=0):
    return f"{totp(key, drift=drift):06}"


def test_the_stored_seed_makes_no_codes(approver):
    device = second_factor.pending_device(approver)
    with pytest.raises(InputError):
        second_factor.enrol(approver, code_of(bytes.fromhex(device.key)))


def test_with_another_secret_key_only_recovery_codes_work(approver, settings):
    key = second_factor.pending_device(approver).bin_key
    recovery_codes = second_factor.enrol(approver, code_of(key))
    settings.SECRET_KEY = "that of another installation"
    assert second_factor.is_enrolled(approver)
    assert not second_factor.verify(approver, code_of(key, drift=1))
    assert second_factor.verify(approver, recovery_codes[0])


def test_removing_ones_own_second_factor_is_announced(approver):
    second_factor.remove(approver, approver)
    assert approver.notifications.count() == 1


def test_a_denial_is_logged_with_its_user_at_the_default_level(api_of, viewer, caplog):
    api = api_of(viewer)
    api.get("/api/v1/buildings/")
    api.post("/api/v1/buildings/", {})
    (entry,) = (record.fields for record in caplog.records if record.name == "takadai.access")
    assert (entry["status"], entry["user"], entry["path"]) == (403, "viewer", "/api/v1/buildings/")
