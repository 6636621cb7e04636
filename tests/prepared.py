"""Data directories that are made once and then copied, since a copy takes a fraction of the time."""

import hashlib
import shutil
import subprocess
from importlib.metadata import version

from config.launcher.postgres import program
from config.launcher.system import locked
from tests.paths import ROOT

CACHE = ROOT / ".pytest_cache" / "prepared"
_WITH_MIGRATIONS = ("django", "django-axes", "django-otp")


def copy_of(original, make, target):
    """Copy `original` to `target`. Whichever process comes first calls `make(directory)` to create it."""
    original.parent.mkdir(parents=True, exist_ok=True)
    with locked(original.parent / "prepared.lock"):
        if not original.exists():
            unfinished = original.with_suffix(".new")
            shutil.rmtree(unfinished, ignore_errors=True)
            make(unfinished)
            unfinished.rename(original)
    subprocess.run(["cp", "-a", original, target], check=True)  # PostgreSQL checks its files' owner
    return target


def migrated_copy(migrate, target):
    """An empty installation. The original is kept between runs, until a migration changes."""
    digest = hashlib.sha256(repr([program("postgres"), *map(version, _WITH_MIGRATIONS)]).encode())
    for path in sorted([*ROOT.glob("*/migrations/*.py"), ROOT / "core" / "db" / "sql.py"]):
        digest.update(path.read_bytes())

    def replace_older(directory):
        for older in CACHE.glob("migrated-*/"):
            shutil.rmtree(older)
        migrate(directory)

    return copy_of(CACHE / f"migrated-{digest.hexdigest()[:16]}", replace_older, target)
