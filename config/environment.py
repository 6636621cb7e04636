"""Where an installation keeps its data, and how settings are read from the environment. No Django here."""

import os
from pathlib import Path

SOURCE_DIR = Path(__file__).resolve().parent.parent


def flag(name: str, default: bool = False) -> bool:
    value = os.environ.get(name, "").strip().lower()
    return value in ("1", "true", "yes", "on") if value else default


def data_dir() -> Path:
    """TAKADAI_DATA_DIR; otherwise data/ in a checkout, or the user's data directory once installed."""
    if chosen := os.environ.get("TAKADAI_DATA_DIR"):
        return Path(chosen).expanduser().resolve()
    if (SOURCE_DIR / "manage.py").exists():
        return SOURCE_DIR / "data"
    return Path(os.environ.get("XDG_DATA_HOME") or Path.home() / ".local" / "share") / "takadai"
