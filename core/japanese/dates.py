"""Dates in the Western and the era calendars."""

import datetime
import re

from core.japanese.text import UnreadableError, is_blank, value_text

_ERAS = {  # newest first
    "令和": datetime.date(2019, 5, 1),
    "平成": datetime.date(1989, 1, 8),
    "昭和": datetime.date(1926, 12, 25),
    "大正": datetime.date(1912, 7, 30),
    "明治": datetime.date(1868, 1, 25),
}
_LAST_ERA_YEAR = {"令和": 82, "平成": 32, "昭和": 64, "大正": 15, "明治": 45}
_ERA_NAMES = {
    spelling: era for era, letter in zip(_ERAS, "rhstm", strict=True) for spelling in (era, era[0], letter)
}
_DATE = re.compile(
    rf"(?:(?<![a-z])(?P<era>{'|'.join(_ERA_NAMES)})\.? ?(?P<era_year>\d{{1,2}}|元)"
    r"|(?<!\d)(?P<year>\d{4})|(?<![\d築])(?P<same_era_year>\d{1,2})(?=年))(?!\d)"
    r"(?: ?(?P<fiscal>年度)|(?: ?[年./-] ?(?P<month>\d{1,2})(?![\d年])"
    r"(?: ?[月./-] ?(?P<day>\d{1,2})(?![\d年]))?))?",
    re.ASCII,
)
_TIME = re.compile(r"[t ]\d{1,2}:\d\d(:\d\d(\.\d+)?)?(z|[+-]\d\d(:?\d\d)?)?$", re.ASCII)
# With these words the text sets no earliest date.
_OPEN_ENDED = re.compile(
    r"前|まで|迄|頃|ごろ|ころ|約|推定|予定|見込|不明|不詳|未|\?|^[~<≦≤]|before|about|circa"
)
_ALTERATION = re.compile("改修|増築|増改築|補強|改装|修繕|移管|取得|診断")
_EXCEL_EPOCH = datetime.date(1899, 12, 30)
_EXCEL_SERIALS = range(10_000, 73_051)  # 1927 to 2099; a shorter number reads as a year
_YEARS = range(1800, 2101)
_LONGEST_DATE = 200


def parse_date(text: str) -> datetime.date | None:
    """The earliest day that the text can mean: 昭和56年 is 1981-01-01, and two dates give the older."""
    if is_blank(text):
        return None
    plain = _TIME.sub("", value_text(text[: _LONGEST_DATE + 1]))
    if len(text) > _LONGEST_DATE or _OPEN_ENDED.search(plain):
        raise UnreadableError(text)
    try:
        return _from_digits(plain) or _oldest(plain)
    except ValueError:
        raise UnreadableError(text) from None


def _from_digits(text: str) -> datetime.date | None:
    """An Excel serial, 198106 or 19810601."""
    match = re.fullmatch(r"(\d{4,8})(\.0+|(?<=^\d{5})\.\d+)?", text, re.ASCII)
    if not match:
        return None
    digits = match[1]
    if int(digits) in _EXCEL_SERIALS:
        return _EXCEL_EPOCH + datetime.timedelta(days=int(digits))
    if len(digits) % 2 or int(digits[:4]) not in _YEARS:
        raise ValueError(text)
    return datetime.date(int(digits[:4]), int(digits[4:6] or 1), int(digits[6:] or 1))


def _oldest(text: str) -> datetime.date:
    dates, era = [], ""
    for match in _DATE.finditer(text):
        era = _ERA_NAMES.get(match["era"], era)
        dates.append(_date_of(match, era))
    # The year of an extension alone says nothing of the building's age.
    if re.search(r"\d", _DATE.sub("", text)) or len(dates) <= len(_ALTERATION.findall(text)):
        raise ValueError(text)
    return min(dates)


def _date_of(match: re.Match[str], era: str) -> datetime.date:
    month, day = int(match["month"] or (4 if match["fiscal"] else 1)), int(match["day"] or 1)
    if match["year"]:
        if int(match["year"]) not in _YEARS:
            raise ValueError(match[0])
        return datetime.date(int(match["year"]), month, day)
    count = int((match["era_year"] or match["same_era_year"]).replace("元", "1"))
    if not 1 <= count <= _LAST_ERA_YEAR.get(era, 0):
        raise ValueError(match[0])
    date = datetime.date(_ERAS[era].year + count - 1, month, day)
    return date if match["month"] or match["fiscal"] else max(date, _ERAS[era])


def era_year(date: datetime.date) -> str:
    """令和元年 or 昭和56年; before the Meiji era, the Western year."""
    for era, start in _ERAS.items():
        if date >= start:
            return f"{era}{date.year - start.year + 1 if date.year > start.year else '元'}年"
    return f"{date.year}年"


def era_date(date: datetime.date) -> str:
    """令和8年4月1日."""
    return f"{era_year(date)}{date.month}月{date.day}日"
