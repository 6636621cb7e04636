import datetime
import io
import math
from pathlib import Path

import openpyxl
import pytest
import xlsxwriter

from buildings.batch import values_of
from buildings.fields import FIELDS
from buildings.readers import ListOptions, read_buildings
from buildings.readers.options import role_label
from core.errors import InputError
from core.i18n import gettext, in_language
from core.uploads import limits

CLEAN = (
    "管理番号,名称,緯度,経度,構造,階数,高さ,収容人数,着工日\n"
    "01202,髙﨑①ビル,34.35,134.05,RC,5,13.5,2054,1981-06-01\n"
    "01203,浜ハイツ,34.36,134.06,SRC,4,12,100,1989-01-08\n"
)
EXPECTED = {
    "external_id": ["01202", "01203"],
    "name": ["髙﨑①ビル", "浜ハイツ"],
    "structure": ["rc", "src"],
    "storeys": [5, 4],
    "height_m": [13.5, 12],
    "capacity": [2054, 100],
    "construction_date": [datetime.date(1981, 6, 1), datetime.date(1989, 1, 8)],
    "position": [(134.05, 34.35), (134.06, 34.36)],
}
HEAD, FIRST, SECOND = CLEAN.splitlines(keepends=True)


def values(reading, name):
    return values_of(name, reading.batch[name])


def facts(reading):
    points = [point and (round(point.x, 7), round(point.y, 7)) for point in reading.batch.geometry]
    return {name: values(reading, name) for name in EXPECTED if name != "position"} | {"position": points}


def workbook(fill):
    output = io.BytesIO()
    with xlsxwriter.Workbook(output) as book:
        fill(book)
    return output.getvalue()


SAVED_OTHERWISE = {
    "bom": CLEAN.encode("utf-8-sig"),
    "cp932": CLEAN.encode("cp932"),
    "utf-16 with tabs": CLEAN.replace(",", "\t").encode("utf-16"),
    "utf-16 without a mark": CLEAN.encode("utf-16-le"),
    "crlf": CLEAN.replace("\n", "\r\n"),
    "cr": CLEAN.replace("\n", "\r"),
    "semicolons and decimal commas": CLEAN.replace(",", ";").replace(".", ","),
    "declared separator": "sep=|\n" + CLEAN.replace(",", "|"),
    "spaces": CLEAN.replace(",", " , "),
    "trailing separators": HEAD + FIRST.replace("\n", ",\n") + SECOND.replace("\n", ",\n"),
    "titles, blanks, totals and notes": "津波避難ビル一覧\n,,,令和6年4月1日現在\n\n"
    + (HEAD + FIRST + ",,,,,,,,\n" + HEAD + SECOND + ",合計,68.71,268.11,,9,25.5,2154,\n※階数は地上のみ\n"),
    "two header rows": "管理番号,名称,位置,,建物概要,,,収容人数,着工日\n,,緯度,経度,構造,階数,高さ(m),,\n"
    + (FIRST + SECOND),
    "a row of units": HEAD
    + ",,,,,(階),(cm),(人),\n"
    + FIRST.replace("13.5", "1350")
    + SECOND.replace(",12,", ",1200,"),
    "units twice": HEAD.replace("高さ", "高さ(m)") + "-,-,-,-,-,-,m,-,-\n" + FIRST + SECOND,
    "as typed": '施設番号,施設名,経度,緯度,構造種別,地上階数,"建物\n高さ（ｍ）",想定収容人数,着工年月日\n'
    "01202,髙﨑①ビル,134°03′00″,北緯34度21分,"
    '鉄筋コンクリート造　,地上5階地下1階,１３．５,"2,054人",昭和56年6月1日\n'
    '"=""01203""",浜ハイツ,１３４．０６,34.36,ＳＲＣ造,4.0,12m,100名,平成元年\n',
    "position in one cell": CLEAN.replace("緯度,経度", "location")
    .replace("34.35,134.05", '"34.35,134.05"')
    .replace("34.36,134.06", "134.06 34.36"),
    "latitude and longitude exchanged": CLEAN.replace("緯度,経度", "経度,緯度"),
}


@pytest.mark.parametrize("content", SAVED_OTHERWISE.values(), ids=SAVED_OTHERWISE)
def test_a_list_saved_another_way_gives_the_same_buildings(read, content):
    reading = read(content)
    assert (facts(reading), reading.problems) == (EXPECTED, [])


@pytest.mark.parametrize(
    ("name", "encoding"),
    [("𠮷田ビル", "utf-8"), ("港町ビル", "euc_jp"), ("ﾐﾅﾄﾋﾞﾙ㎡", "cp932"), ("港町", "iso2022_jp")],
)
def test_names_keep_their_characters(read, name, encoding):
    assert values(read(f"名称,階数\n{name},3\n".encode(encoding)), "name") == [name]


def test_rows_are_numbered_as_excel_shows_them(read):
    reading = read('一覧\n\n名称,避難階,階数\n甲,"3階\n屋上",3\n\n乙,4階,四五\n合計,,\n')
    assert reading.batch.rows.tolist() == [4, 6]
    assert values(reading, "refuge_floor")[0] == "3階\n屋上"
    assert [(p.row, p.cell, p.column) for p in reading.problems] == [(6, "C6", "階数")]
    assert [(row.row, str(row.reason)) for row in reading.skipped] == [(7, "It is a total.")]


def test_a_workbook_with_a_cover_merged_cells_and_real_dates(read):
    def fill(book):
        book.add_worksheet("表紙").write_column("A1", ["津波避難ビル台帳", "防災課"])
        sheet = book.add_worksheet("一覧")
        sheet.merge_range("B2:F2", "指定一覧")
        for cells, text in {
            "B3:B4": "地区",
            "C3:C4": "名称",
            "D3:E3": "階数",
            "F3:F4": "着工日",
            "B5:B6": "浜",
        }.items():
            sheet.merge_range(cells, text)
        sheet.write_row("D4", ["地上", "地下"])
        sheet.write_row("C5", ["甲", 5, 1])
        sheet.write_datetime("F5", datetime.datetime(1981, 6, 1), book.add_format({"num_format": "yyyy/m/d"}))
        sheet.write_row("C6", ["乙", 3, 0, 29737])

    reading = read(workbook(fill))
    assert (reading.detected.sheet, reading.detected.header_row, reading.batch.rows.tolist()) == (
        "一覧",
        3,
        [5, 6],
    )
    assert [values(reading, name) for name in ("ward", "storeys", "basement_storeys")] == [
        ["浜", "浜"],
        [5, 3],
        [1, 0],
    ]
    assert values(reading, "construction_date") == [datetime.date(1981, 6, 1), datetime.date(1981, 5, 31)]


def test_a_second_sheet_of_buildings_is_named_and_can_be_chosen(read):
    def fill(book):
        for ward in ("北区", "南区"):
            sheet = book.add_worksheet(ward)
            sheet.write_row("A1", ["名称", "階数"])
            sheet.write_row("A2", [f"{ward}ビル", 3])

    assert "also holds: 南区" in str(read(workbook(fill)).notes[0])
    assert values(read(workbook(fill), sheet="南区"), "name") == ["南区ビル"]


def test_only_rows_for_tsunami_are_taken_and_the_rest_counted(read):
    content = "名称,災害種別_洪水,災害種別_津波\n甲,1,1\n乙,1,\n丙,,○\n丁,,1.0\n戊,,0\n己,,△\n"
    reading = read(content)
    assert values(reading, "name") == ["甲", "丙", "丁"]
    assert list(reading.skipped_counts.values()) == [2, 1]
    assert len(read(content, all_rows=True).batch) == 6


@pytest.mark.parametrize(
    ("heading", "text", "expected"),
    [
        ("構造", "鉄筋コンクリート造，一部鉄骨造", "mixed_steel"),
        ("構造", "S", "steel"),
        ("構造", "鉄骨鉄筋コンクリート造", "src"),
        ("構造", "鉄骨・鉄筋コンクリート造", "mixed_steel"),
        ("構造", "SRC造一部RC造", "mixed_concrete"),
        ("構造", "RC造一部木造", "timber"),
        ("構造", "軽量鉄骨造", "light_steel"),
        ("構造", "補強コンクリートブロック造", "block"),
        ("構造", "非木造", "non_timber"),
        ("用途", "共同住宅", "housing"),
        ("用途", "店舗付き住宅", "other"),
        ("用途", "事務所・倉庫", "warehouse"),
        ("耐震性", "平成17年、21年耐震補強", "retrofitted"),
        ("耐震性", "北：平成17年、南：平成16年耐震補強", "retrofitted"),
        ("耐震性", "旧耐震（補強済）", "retrofitted"),
        ("耐震性", "耐震改修済み", "retrofitted"),
        ("耐震性", "新耐震でない", "old_standard"),
        ("耐震性", "要補強", "diagnosis_failed"),
        ("耐震性", "耐震性なし", "diagnosis_failed"),
        ("耐震診断結果", "不適合", "diagnosis_failed"),
        ("新耐震基準", "○", "new_standard"),
        ("新耐震基準", "×", "old_standard"),
        ("建築年", "北：昭和51年、南：昭和52年", 1976),
        ("浸水深", "2.301", 2.31),
        ("浸水深", "2.3", 2.3),
        ("浸水深(cm)", "230", 2.3),
        ("海岸からの距離(km)", "0.45", 450),
        ("浸水深", "-9999", None),
        ("高さ", "－", None),
        ("高さ", "不明", None),
        ("名称", "'=1+1", "=1+1"),
    ],
)
def test_cells_that_are_clear(read, heading, text, expected):
    reading = read(f'ID,{heading}\nA,"{text}"\n')
    (name,) = set(reading.detected.columns) - {"external_id"}
    assert (values(reading, name), reading.problems) == ([expected], [])


@pytest.mark.parametrize(
    ("name", "texts"),
    {
        "structure": [
            "RC造ではない",
            "RC?",
            "コンクリート造",
            "RC造一部その他",
            "RC造（予定）",
            "無筋コンクリート",
        ],
        "seismic": [
            *(
                "耐震補強予定",
                "未補強",
                "耐震補強未実施",
                "耐震補強なし",
                "一部耐震補強済",
                "耐震補強工事中",
                "有",
            ),
            *(
                "令和40年耐震補強",
                "北：耐震補強",
                "北：新耐震、南：旧耐震",
                "新耐震？",
                "耐震診断済",
                "新耐震基準不適合",
            ),
        ],
        "depth_m": ["深い", "250", "-1", "1,5", "2m前後", "3～2m", "1～60m", "2024-01-02", "5①"],
        "storeys": ["9999", "0", "4.5", "3～5", "地下2階", "3階、5階"],
        "short_side_m": ["10×20", "10～20", "12000", "40ft", "1e999"],
        "completion_year": ["昭和60年以前", "平成10年改修", "2990", "56", "昭和70年", "築30年"],
        "construction_date": ["2099-01-01", "1981-02-30", "06/01/1981"],
        "capacity": ["100人を目安とする", "1.5"],
        "name": ["あ" * 201],
    }.items(),
)
def test_a_doubtful_cell_is_kept_as_text_reported_and_unknown(read, name, texts):
    reading = read(f"ID,{name}\n" + "".join(f'A{n},"{text}"\n' for n, text in enumerate(texts)))
    assert reading.batch.unread == {position: {name: text} for position, text in enumerate(texts)}
    assert not any(values(reading, name))
    assert [problem.cell for problem in reading.problems] == [f"B{row + 2}" for row in range(len(texts))]


@pytest.mark.parametrize("language", ["ja", "en"])
def test_our_own_headings_and_choices_read_back(read, language):
    with in_language(language):
        headings = [
            role_label(name) + (f" ({spec.unit})" if spec.unit else "") for name, spec in FIELDS.items()
        ]
        labels = {
            name: {code: gettext(label) for code, label in spec.choices.items()}
            for name, spec in FIELDS.items()
        }
    reading = read(
        "\t".join([*headings, "判定", "判定に用いた浸水深"]) + "\n" + "1\t" * (len(FIELDS) + 1) + "2\n"
    )
    assert reading.detected.columns == dict(zip(FIELDS, headings, strict=True))
    for name, choices in labels.items():
        if choices:
            rows = "".join(f"A\t{text}\n" for text in (*choices, *choices.values()))
            assert values(read(f"name\t{name}\n{rows}"), name) == [*choices, *choices]


@pytest.mark.parametrize(
    "heading", ["洪水浸水深", "浸水深(洪水)", "基準水位(T.P.m)", "津波高さ", "標高", "高さ(ft)", "浸水階"]
)
def test_a_heading_that_means_something_else_is_not_used_and_is_named(read, heading):
    reading = read(f"名称,{heading}\n甲,3\n")
    assert list(reading.detected.columns) == ["name"]
    assert heading in str(reading.notes[0])


def test_the_tsunami_depth_is_told_from_the_flood_depth_by_the_row_above(read):
    assert values(read("名称,洪水,津波\n,浸水深,浸水深\n甲,0.5,4\n"), "depth_m") == [4]


def test_the_smaller_of_two_sides_and_of_two_distances_counts(read):
    reading = read(
        "名称,間口,奥行,海岸からの距離,河川からの距離(km)\n甲,8,30,900,0.1\n乙,30,9,300,\n丙,8,,,1\n"
    )
    assert values(reading, "short_side_m") == [8, 9, None]
    assert values(reading, "shore_distance_m") == [100, 300, None]


def test_a_formula_that_failed_or_was_never_computed_is_not_a_blank(read):
    book = openpyxl.Workbook()
    for row in (["名称", "浸水深"], ["甲", "#REF!"], ["乙", "=1+1"], ["丙", None]):
        book.active.append(row)
    output = io.BytesIO()
    book.save(output)
    assert read(output.getvalue()).batch.unread == {0: {"depth_m": "#REF!"}, 1: {"depth_m": "=?"}}


def test_an_excel_97_workbook():
    """CLEAN, as LibreOffice saves it."""
    assert facts(read_buildings(Path(__file__).with_name("synthetic.xls"))) == EXPECTED


def test_a_failed_diagnosis_in_a_second_column_stands(read):
    reading = read("名称,耐震基準,耐震診断結果\n甲,新耐震,NG\n乙,新耐震,\n")
    assert values(reading, "seismic") == ["diagnosis_failed", "new_standard"]


def test_meaningless_headings_are_mapped_by_content_but_bare_numbers_never(read):
    content = "F0,F1,F2,F3,F4,F5\n浜小学校,西区浜町1695,3階廊下,970,37.8421,138.9467\n"
    reading = read(content)
    assert reading.detected.columns == {
        "name": "F0",
        "address": "F1",
        "refuge_floor": "F2",
        "latitude": "F4",
        "longitude": "F5",
    }
    assert len(reading.detected.guessed) == 5
    assert values(read(content, columns={"capacity": "D"}), "capacity") == [970]
    assert read(content.split("\n")[1]).batch.rows.tolist() == [1]


def test_kind_isolation_and_use_are_inferred_only_where_clear(read):
    reading = read(
        "名称,構造,備考\n中港,,津波避難タワー\n浜公園,,\nライオンズ浜公園,,\n山公園,RC,高台広場\n"
        "浜小学校体育館,RC造2階建,\n市庁舎,RC造（免震）,\n県庁舎,RC,免震ではない\nシンボルタワー,,\n"
    )
    assert values(reading, "kind") == ["tower", "", "", "", "", "", "", ""]
    assert (values(reading, "use")[4], values(reading, "storeys")[4]) == ("gym", 2)
    assert values(reading, "base_isolated")[5:7] == [True, None]


def test_a_building_without_a_usable_position_is_still_read(read):
    reading = read("名称,緯度,経度\n甲,,\n乙,0,0\n丙,35.1,\n丁,3.51,136.1\n戊,35.1,136.1\n")
    assert [point is not None for point in reading.batch.geometry] == [False] * 4 + [True]
    assert [problem.row for problem in reading.problems] == [4, 5]


def test_plane_coordinates_need_their_zone_and_their_axis_order(read, write):
    content = "名称,X,Y\n甲,-100000,-25000\n"  # zone VII has its origin at 36°N, 137°10′E
    for options, code in (({}, "crs"), ({"crs": "EPSG:6675"}, "axis_order")):
        with pytest.raises(InputError) as refusal:
            read(content, **options)
        assert refusal.value.problems[0].code == code
    (told,) = read(content, crs="6675", axis_order="north-east").batch.geometry
    assert told.y == pytest.approx(36 - 100 / 110.95, abs=0.002)
    assert told.x == pytest.approx(137 + 1 / 6 - 25 / (111.4 * math.cos(math.radians(35.1))), abs=0.002)
    near_the_city = read_buildings(write(content), ListOptions(crs="6675"), near=(136.8, 35.0, 137.0, 35.2))
    assert near_the_city.batch.geometry[0] == told


def test_the_old_tokyo_datum_moves_a_point_by_about_twelve_seconds(read):
    (point,) = read("名称,緯度(日本測地系),経度(日本測地系)\n甲,35.68,139.76\n").batch.geometry
    assert ((point.y - 35.68) * 3600, (point.x - 139.76) * 3600) == pytest.approx((11.7, -11.6), abs=0.5)


def test_an_outline_in_wkt_wins_over_the_point(read):
    outline = "POLYGON ((136 35, 136.001 35, 136.001 35.001, 136 35))"
    reading = read(f'名称,緯度,経度,WKT\n甲,35,136,"{outline}"\n乙,35,136,\n丙,35,136,POLYGON ((136\n')
    assert [shape and shape.wkt for shape in reading.batch.geometry] == [outline, "POINT (136 35)", None]
    assert list(reading.batch.unread) == [2]


def test_a_row_shifted_by_an_unquoted_comma_is_skipped_aloud(read):
    reading = read("名称,収容人数,奥行\n甲,100,8\n乙,2,054,8\n丙,300,9\n")
    assert values(reading, "name") == ["甲", "丙"]
    assert [row.row for row in reading.skipped] == [3]


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        (b"", "no rows"),
        (HEAD, "no rows"),
        ('名称,階数\n"甲,3\n乙,4\n', "row 2: A quotation mark"),
        (CLEAN.encode() + b"\xff\n", "row 4: The text cannot be read as UTF-8"),
        (CLEAN.replace("浜", "\0"), "row 3: The text holds a NUL"),
        (b"%PDF-1.7 ...", "not a table"),
        ("<html><table></table></html>", "not a table"),
        (b"PK\x03\x04 cut short", "damaged"),
        (b"\xd0\xcf\x11\xe0 cut short", "damaged"),
        ("経度,緯度,浸水深\n136.1,35.1,2\n", "No column of building names"),
        ("名称,緯度\n甲,35\n", "Choose the one for Longitude"),
        ("名称,浸水深,最大浸水深\n甲,1,4\n", "they differ"),
        ("名称,津波\n甲,\n", "not marked for tsunami"),
    ],
)
def test_a_file_that_cannot_be_read_is_refused_with_its_name_and_the_cause(read, content, cause):
    with pytest.raises(InputError, match=f"^list.csv.*{cause}"):
        read(content)


def test_limits_are_enforced(read, monkeypatch):
    def far_cell(book):
        sheet = book.add_worksheet()
        sheet.write("A1", "名称")
        sheet.write("ZZ1000000", "甲")

    with pytest.raises(InputError, match="limit of 30,000,000 cells"):
        read(workbook(far_cell))
    monkeypatch.setattr(limits, "MAX_LIST_ROWS", 1)
    with pytest.raises(InputError, match="limit of 1 rows"):
        read(CLEAN)


def test_an_error_in_an_excel_97_workbook_is_not_a_blank():
    """Depths of =1/0, 2 and nothing, as LibreOffice saves them."""
    reading = read_buildings(Path(__file__).with_name("failed_formula.xls"))
    assert reading.batch.unread == {0: {"depth_m": "#DIV/0!"}}


def test_an_unreadable_outcome_in_a_second_seismic_column_is_kept(read):
    reading = read("名称,耐震基準,耐震診断結果\n甲,新耐震,Is=0.4\n乙,新耐震,対象外\n")
    assert reading.batch.unread == {0: {"seismic": "Is=0.4"}}


def test_uses_with_long_spans_are_not_taken_for_another_use(read):
    uses = {"配送センター": "warehouse", "storehouse": "warehouse", "体育センター": "gym", "市民会館": "hall"}
    reading = read("名称,用途\n" + "".join(f"甲,{text}\n" for text in uses))
    assert values(reading, "use") == list(uses.values())


def test_a_company_is_no_note_and_a_skipped_row_is_named(read):
    reading = read("名称,階数\n(株)浜ビル,\n(単位は階),\n第一ビル,3\n")
    assert values(reading, "name") == ["(株)浜ビル", "第一ビル"]
    with in_language("en"):
        assert "the first at row 3" in str(reading.notes[0])


@pytest.mark.parametrize("group", ["今後の予定", "対応方針", "工事の要否", "建替計画"])
def test_what_is_only_planned_is_not_read_as_done(read, group):
    reading = read(f"名称,構造,{group},\n,,耐震補強,竣工年\n甲ビル,RC,○,2025\n")
    assert set(reading.detected.columns) == {"name", "structure"}
    assert f"{group} / 耐震補強" in " ".join(map(str, reading.notes))
