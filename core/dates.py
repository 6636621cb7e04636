"""Dates as official documents write them."""

from datetime import date

from core.i18n import active_language

ERAS = (
    (date(2019, 5, 1), "令和"),
    (date(1989, 1, 8), "平成"),
    (date(1926, 12, 25), "昭和"),
    (date(1912, 7, 30), "大正"),
    (date(1868, 10, 23), "明治"),
)


def era_date(day: date) -> str:
    """Such as 令和元年5月1日. A day before the Meiji era keeps its Western year."""
    year = str(day.year)
    for start, era in ERAS:
        if day >= start:
            year = f"{era}{day.year - start.year + 1 if day.year > start.year else '元'}"
            break
    return f"{year}年{day.month}月{day.day}日"


def show_date(day: date) -> str:
    return era_date(day) if active_language() == "ja" else day.isoformat()
