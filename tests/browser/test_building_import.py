import openpyxl
import pytest

from tests.browser.visitor import PHONE

LIST = """津波避難ビル一覧（架空）
施設名,所在地,緯度,経度,構造,階数,津波浸水深(m),建物の幅,建築年,避難階
汐見第一住宅,汐見市浜町1-2,33.1904,133.6019,鉄筋コンクリート造,地上6階,2～3ｍ,13,平成2年,4階以上
港センタービル,汐見市港町3,33.1857,133.6032,RC造一部？,9,2.5,22,昭和60年以前,屋上
合計,,,,,,,,,
"""


@pytest.fixture(scope="module", autouse=True)
def _official(empty_server):
    empty_server.add_users("official")


def test_a_list_goes_through_the_wizard_and_is_reverted(visit, empty_server, tmp_path):
    official = visit(empty_server, "official", language="ja")
    path = tmp_path / "避難ビル一覧.csv"
    path.write_text(LIST, encoding="cp932")

    page = official.open("/imports/")
    official.check("import-start")
    page.get_by_label("建物一覧").set_input_files(path)
    page.get_by_role("button", name="ファイルを読み込む").click()
    page.get_by_label("建物の幅").select_option(label="奥行")
    official.check("import-columns")
    official.press("次へ：変更内容を見る")
    page.get_by_text("確認が必要な点が 2 件あります").wait_for()
    official.check("import-preview")
    assert official.download("要確認の点と変更内容をダウンロード").read_bytes().startswith(b"PK")

    phone = visit(empty_server, "official", language="ja", size=PHONE)
    for name, address in (("columns", "/imports/1/columns/"), ("preview", "/imports/1/")):
        phone.open(address)
        phone.check(f"import-{name}-phone")

    official.press("台帳に取り込む")
    page.get_by_text("を取り込みました").wait_for()
    official.check("import-done")
    assert empty_server.sql("SELECT short_side_m FROM buildings_building ORDER BY id") == [(13,), (22,)]
    official.press("この取り込みを元に戻す")
    page.get_by_text("の取り込みを元に戻しました").wait_for()
    official.check("import-reverted")
    assert empty_server.sql("SELECT count(*) FROM buildings_building WHERE NOT archived") == [(0,)]


def test_the_wizard_asks_about_ranks_hidden_rows_and_parks(visit, empty_server, tmp_path):
    official = visit(empty_server, "official", language="ja")
    book = openpyxl.Workbook()
    for row in (
        ("名称", "緯度", "経度", "構造", "浸水深ランク"),
        ("汐見第一住宅", 33.19041, 133.60192, "RC", 3),
        ("解体済みの住宅", 33.18572, 133.60321, "RC", 2),
        ("汐見公園", 33.19, 133.61, None, None),
    ):
        book.active.append(row)
    book.active.row_dimensions[3].hidden = True
    book.save(path := tmp_path / "ランク.xlsx")

    def upload():
        page = official.open("/imports/")
        page.get_by_label("建物一覧").set_input_files(path)
        page.get_by_role("button", name="ファイルを読み込む").click()
        page.get_by_label("浸水深ランクの凡例").wait_for()
        return page

    page = upload()
    official.check("import-ranks")
    page.get_by_label("浸水深ランクの凡例").select_option("national-6")
    official.press("次へ：変更内容を見る")
    page.get_by_text("3 (解体済みの住宅)").wait_for()
    official.check("import-warnings")

    page = upload()
    page.get_by_text("保存済みの設定").wait_for()
    official.check("import-saved-layout")
    page.get_by_label("Excel で非表示の行と列は取り込まない").check()
    page.get_by_label("建物ではなく高台・広場です").check()
    official.press("次へ：変更内容を見る")
    official.press("台帳に取り込む")
    page.get_by_text("を取り込みました").wait_for()
    stored = empty_server.sql("SELECT kind, depth_m FROM buildings_building WHERE NOT archived ORDER BY id")
    assert stored == [("", 5), ("open_ground", None)]
