"""Sets up the demo's city and accounts, and runs the steps that have not run yet."""

import secrets
import tempfile
from pathlib import Path
from typing import Any

from django.conf import settings
from django.contrib.auth.hashers import check_password, make_password

from buildings.models import Building
from core.discovery import collect
from core.errors import ConflictError
from core.history import acting, record
from core.i18n import Message
from core.models import CitySettings, Event, Firm, Role, User
from core.services.city import update_settings
from frontend.demo.context import Demo
from hazard.models import Scenario

ACCOUNTS = {
    Role.ADMIN: "システム管理者（デモ）",
    Role.OFFICIAL: "防災担当者（デモ）",
    Role.APPROVER: "承認者（デモ）",
    Role.CONSULTANT: "構造設計者（デモ）",
    Role.VIEWER: "閲覧者（デモ）",
}
CITY = {"name": "みなも市（架空）", "prefecture": "架空県", "shielded": True, "velocity_allowed": True}
FIRM = "みなも構造設計（架空）"
STEP_DONE = "import.demo_step"


def load_demo() -> str:
    """Returns the password of the accounts."""
    if settings.PUBLIC_URL:
        raise ConflictError(Message("The demo cannot be loaded on a public server."))
    if not CitySettings.current().is_demo:
        _found_city()
    password = _shared_password()
    users: dict[str, Any] = {role.value: User.objects.get(username=role.value) for role in ACCOUNTS}
    done = set(Event.objects.filter(kind=STEP_DONE).values_list("details__step", flat=True))
    with tempfile.TemporaryDirectory() as directory:
        demo = Demo(**users, firm=Firm.objects.earliest("pk"), directory=Path(directory))
        for step in collect("frontend.demo", "demo_steps"):
            if (name := f"{step.__module__}.{step.__name__}") not in done:
                step(demo)
                demo.settle()
                with acting(None):
                    record(STEP_DONE, Message("Synthetic data was loaded for the demo."), step=name)
    return password


def _found_city() -> None:
    with acting(None):
        in_use = (model.objects.exists() for model in (User, Firm, Building, Scenario))
        if CitySettings.current().version or any(in_use):
            raise ConflictError(
                Message("This installation holds a city's own data. Give the demo another --data-dir.")
            )
        firm = Firm.objects.create(name=FIRM)
        for role, title in ACCOUNTS.items():
            user = User(username=role.value, display_name=title, role=role)
            user.firm = firm if role == Role.CONSULTANT else None
            user.set_unusable_password()
            user.save()
        update_settings(User.objects.get(role=Role.ADMIN), 0, CITY | {"is_demo": True})


def _shared_password() -> str:
    """It is kept beside the data, so that a restart logs nobody out. An account that changed it is reset."""
    path = Path(settings.DATA_DIR) / "demo_password"
    path.parent.mkdir(parents=True, exist_ok=True)
    path.touch(mode=0o600)
    if not (password := path.read_text().strip()):
        path.write_text(password := secrets.token_hex(8))
    accounts = User.objects.filter(username__in=list(ACCOUNTS))
    hashes = set(accounts.values_list("password", flat=True))
    if others := [each for each in hashes if each.startswith("!") or not check_password(password, each)]:
        with acting(None):
            accounts.filter(password__in=others).update(password=make_password(password))
    return password
