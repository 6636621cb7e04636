import contextlib
import datetime
import math

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from core import japanese
from core.japanese import (
    METRES,
    UnreadableError,
    era_date,
    fold,
    parse_date,
    parse_degrees,
    parse_depth_class,
    parse_number,
    parse_refuge_floors,
    parse_storeys,
)
from core.tables.encoding import decode

seeded = settings(derandomize=True, max_examples=150, deadline=None, database=None)
FULL_WIDTH = {code: code + 0xFEE0 for code in range(0x21, 0x7F)}
PIECES = [
    *"0129０５.,-~〜～ ()（）、・/:e\n°′″年月日階度分mfbsr元十三万①²٣",
    "昭和",
    "以上",
    "未満",
    "地下",
    "屋上",
    "を除く",
    "cm",
    "99999",
]
noise = st.lists(st.sampled_from(PIECES), max_size=12).map("".join) | st.text(max_size=20)


def test_folding_ignores_width_case_kana_and_spaces():
    assert fold("ﾎﾃﾙ　髙松 Ｇ−ＯＮＥ") == fold("ほてる高松g－one") == "ほてる高松g-one"


@pytest.mark.parametrize("text", ["", "－", "-", "\u3000", "不明", "―", "ー", "N/A"])
def test_blanks(text):
    assert {parse(text) for parse in (parse_number, parse_date, parse_depth_class, parse_storeys)} == {None}


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("１３．５", 13.5),
        ("2,054", 2054),
        ("約 12 m", 12),
        ("230cm", 2.3),
        ("△1.5", -1.5),
        ("1.2万", 12000),
        ("十二", 12),
    ],
)
def test_numbers(text, expected):
    assert parse_number(text, METRES) == expected


@pytest.mark.parametrize(
    "text", ["1,23", "0,123", "1.2.3", "1 2", "10²", "5①", "inf", "1e999", "1_000", "3人"]
)
def test_unclear_numbers(text):
    with pytest.raises(UnreadableError):
        parse_number(text, METRES)


@pytest.mark.parametrize(
    ("expected", "texts"),
    {
        "1981-06-01": [
            *(
                "昭和56年6月1日",
                "S56.6.1",
                "Ｓ５６／６",
                "昭和五十六年六月一日",
                "1981/6",
                "19810601",
                "29738",
            ),
            *("1981-06-01 00:00:00", "1981年6月以降"),
        ],
        "1981-01-01": ["昭和56年以降", "1981", "1981.0", "昭和60年、56年", "1990年増築（昭和56年築）"],
        "1981-04-01": ["昭和56年度"],
        "1989-01-08": ["平成元年", "H1"],
        "2021-06-01": ["令和３年６月", "㋿3年6月"],
    }.items(),
)
def test_a_date_is_the_earliest_that_the_text_allows(expected, texts):
    assert {parse_date(text).isoformat() for text in texts} == {expected}


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("～ 0.3m未満", (0, 0.3)),
        ("0.01m以上 0.3m未満", (0.01, 0.3)),
        ("2.0m以上 〜 5.0m未満", (2, 5)),
        ("1～2ｍ", (1, 2)),
        ("30～50cm", (0.3, 0.5)),
        ("50cm-1m", (0.5, 1)),
        ("4m以上", (4, math.inf)),
        ("5m超", (5, math.inf)),
        ("2.5", (2.5, 2.5)),
        ("浸水なし", (0, 0)),
    ],
)
def test_depth_classes(text, expected):
    assert parse_depth_class(text) == expected


@pytest.mark.parametrize(
    ("text", "floors", "roof"),
    [
        ("２階・３階", [2, 3], False),
        ("３，４階および屋上", [3, 4], True),
        ("4階から7階までの廊下", [4, 5, 6, 7], False),
        ("9階以上廊下（11階を除く）", [9, 10, 12], False),
        ("10、11階を除く9階以上", [9, 12], False),
        ("4階及び屋上（音楽室を除く）", [4], True),
        ("3階以上5階以下", [3, 4, 5], False),
        ("各階（2～3階）", [2, 3], False),
        ("最上階", [12], False),
        ("4", [4], False),
        ("11F and above", [11, 12], False),
        ("2階屋上", [2], False),
        ("屋上（3階）", [3], False),
        ("5階建ての3階", [3], False),
        ("3階。屋上は不可", [3], False),
        ("会議室5、3階", [3], False),
        ("3階（5階以上は住居のため不可）", [3], False),
        *(
            (text, [], False)
            for text in ("校舎", "地下1階", "B2F", "3階建て", "11階を除く", "屋上（使用不可）", "屋上なし")
        ),
        *(
            (text, [], False)
            for text in ("4階以上を除く", "第3階段", "体育館屋上", "屋上への階段", "5階（予定）", "20階")
        ),
    ],
)
def test_refuge_floors_of_twelve_storeys(text, floors, roof):
    refuge = parse_refuge_floors(text)
    assert (list(refuge.resolve(12)), refuge.roof) == (floors, roof)


def test_and_above_proves_one_floor_when_the_storeys_are_unknown():
    assert parse_refuge_floors("4階以上").resolve(None) == (4,)


@seeded
@given(st.dates(datetime.date(1870, 1, 1), datetime.date(2099, 12, 31)))
def test_an_era_date_reads_back(date):
    assert parse_date(era_date(date)) == parse_date(era_date(date).translate(FULL_WIDTH)) == date


def test_an_era_begins_on_its_first_day():
    assert era_date(datetime.date(2019, 4, 30)) == "平成31年4月30日"
    assert era_date(datetime.date(2019, 5, 1)) == "令和元年5月1日"


@seeded
@given(st.integers(0, 10**9))
def test_a_number_reads_back_in_either_width(hundredths):
    text = f"{hundredths // 100:,}.{hundredths % 100:02}"
    assert parse_number(text) == parse_number(text.translate(FULL_WIDTH)) == hundredths / 100


@seeded
@given(st.integers(20, 154), st.integers(0, 59), st.integers(0, 59))
def test_degrees_minutes_and_seconds(degrees, minutes, seconds):
    expected = pytest.approx(degrees + minutes / 60 + seconds / 3600)
    assert parse_degrees(f"{degrees}°{minutes}′{seconds}″") == expected
    assert parse_degrees(f"{degrees}度{minutes}分{seconds}秒") == expected


@seeded
@given(
    st.integers(1, 9),
    st.integers(10, 30),
    st.sampled_from(["地下{}階", "{}階建て", "（{}階を除く）", "（{}階は不可）"]),
)
def test_a_floor_that_is_no_refuge_never_raises_it(floor, other, form):
    assert parse_refuge_floors(f"{floor}階 {form.format(other)}").resolve(40) == (floor,)


@seeded
@given(
    st.sampled_from(["utf-8", "utf-8-sig", "utf-16", "cp932", "euc_jp"]),
    st.text("津波避難所港町小学校ビルあのー", min_size=2),
)
def test_the_encoding_is_detected(encoding, name):
    text = f"名称,住所\n{name},1-2\n"
    assert decode(text.encode(encoding), "a.csv")[0] == text


@pytest.mark.slow
@settings(seeded, max_examples=1000)
@given(noise)
def test_any_text_gives_a_value_or_a_clean_error(text):
    for parse in (parse_number, parse_degrees, parse_date, parse_storeys, japanese.parse_flag):
        with contextlib.suppress(UnreadableError):
            value = parse(text)
            assert not isinstance(value, float) or math.isfinite(value)
    with contextlib.suppress(UnreadableError):
        lower_m, upper_m = parse_depth_class(text) or (0, 0)
        assert 0 <= lower_m <= upper_m
    assert all(1 <= floor <= 9 for floor in parse_refuge_floors(text).resolve(9))
