"""Dates as official documents write them."""

from datetime import date

from core.i18n import active_language
from core.japanese import era_date


def show_date(day: date) -> str:
    return era_date(day) if active_language() == "ja" else day.isoformat()
