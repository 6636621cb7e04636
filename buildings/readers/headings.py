"""What a column's heading means."""

import re
from dataclasses import dataclass
from functools import cache, lru_cache

from buildings.fields import FIELDS
from buildings.readers.options import ROLES, UNITS, role_label
from buildings.readers.rivals import DIAGNOSIS_FIGURES
from core.i18n import in_language
from core.japanese import fold, normalise
from core.tables.headers import GROUP_SEPARATOR

# Besides each role's own name and labels. Of two columns for one role, the earlier alias wins.
_ALIASES = {
    "external_id": "共通ID 施設ID 施設番号 施設コード 建物ID 建物番号 建物コード ビルID 管理No 管理ID "
    "管理コード 台帳番号 指定番号 登録番号 避難所ID ID building_id city_id",
    "name": "施設名 施設名称 施設の名称 建物名 建物名称 建物の名称 建築物名 建築物名称 ビル名 ビル名称 "
    "施設・場所名 津波避難ビル名 津波避難ビル名称 避難ビル名 避難施設名 避難施設名称 津波避難施設名 "
    "避難場所名 避難場所名称 避難所名 避難所名称 施設等名称 場所名 物件名 名前 building_name facility_name "
    "facility label title",
    "name_kana": "フリガナ よみがな 読み仮名 読み カナ 施設名カナ 名称フリガナ 施設名フリガナ kana",
    "address": "所在地 所在地_連結表記 所在地住所 所在 施設所在地 施設住所 住居表示 所在地番 addr",
    "ward": "地区名 区 区名 行政区 学区 校区 小学校区 地域 地域名 district ku",
    "kind": "施設区分 施設の種類 施設分類 施設種類",
    "use": "建物用途 主要用途 主用途 主な用途 施設用途 usage building_use",
    "structure": "構造種別 構造形式 建物構造 主要構造 主体構造 構造区分 構造種類 構造・階数 構造・規模 "
    "構造等 structure_type",
    "base_isolated": "免震構造 免震の有無 免震有無",
    "storeys": "地上階数 階数地上 地上階 建物階数 総階数 階層 階建 階建て 地上 stories floors storey story "
    "num_floors storeys_above_ground",
    "basement_storeys": "階数地下 地下階 地階 地下 地階数 地階の階数 地下の階数 basement basements "
    "basement_floors storeys_below_ground",
    "height_m": "建物高さ 建物の高さ 建物高 建築物の高さ 建築物高さ 最高高さ 最高の高さ 軒高 軒の高さ "
    "building_height measured_height",
    "short_side_m": "奥行き 短辺 短辺長 短辺長さ 短辺の長さ 短辺幅 建物奥行 建物奥行き 短辺寸法",
    "depth_m": "津波浸水深 最大浸水深 想定浸水深 津波想定浸水深 想定津波浸水深 想定最大浸水深 設計用浸水深 "
    "浸水深さ 浸水深区分 浸水深ランク 浸水想定 tsunami_depth tsu_depth depth",
    "water_level_m": "津波基準水位",
    "velocity_m_s": "最大流速 津波流速 velocity",
    "shore_distance_m": "海岸河川からの距離 海岸等からの距離 海岸又は河川からの距離 海岸や河川からの距離 "
    "海岸からの距離 海岸距離 離岸距離",
    "shielded": "遮蔽 遮蔽物の有無 遮蔽物有無 遮へい物",
    "construction_date": "着工年月日 着工年月 着工年 着工 建築確認日 建築確認年月日 確認済証交付日",
    "completion_year": "竣工年 竣工年月日 竣工年月 竣工日 竣工 竣工年度 建築年月日 建築年月 建築年度 "
    "建築年次 建設年 建設年度 完成年 完成年月 完成年度 建築時期 year_built built year_of_construction year",
    "seismic": "耐震 耐震性能 耐震性の有無 耐震基準 耐震区分 耐震状況 耐震化状況 耐震化 耐震診断結果 "
    "耐震診断 新耐震 新耐震基準 耐震補強 耐震改修 eq_resis",
    "seismic_is": "Is 構造耐震指標 最小Is値",
    "seismic_ctu_sd": "CTU・SD CT・SD値",
    "refuge_floor": "避難階数 避難可能階 避難可能階数 避難対象階 避難フロア 避難スペース 避難可能場所 "
    "避難箇所 使用場所 使用可能場所 利用可能場所 使用範囲 避難階等",
    "refuge_height_m": "避難階の高さ 避難階高さ 避難場所の高さ 避難スペースの高さ 避難床高さ",
    "refuge_route": "避難階段 避難経路 避難経路の有無",
    "refuge_area_m2": "避難可能面積 避難スペース面積 避難場所面積 避難有効面積 有効面積 収容面積 "
    "収容可能面積",
    "capacity": "想定収容人数 収容可能人数 収容人員 収容可能人員 収容者数 避難可能人数 避難人数 受入人数 "
    "受入可能人数 capacity_per",
    "manager": "管理者名 施設管理者 管理主体 所有者 所有者名 所管 owner",
    "phone": "電話 TEL 連絡先電話番号",
    "notes": "摘要 特記事項 注記 メモ note remarks",
    "latitude": "北緯 lat",
    "longitude": "東経 lon lng long",
    "x": "座標X 平面直角X point_x",
    "y": "座標Y 平面直角Y point_y",
    "position": "緯度経度 経度緯度 経緯度 latlng latlon lonlat",
    "outline": "WKT 外形 建物外形 geometry geom footprint geometry_wkt",
    "for_tsunami": "災害種別_津波 津波対応",
}
# Headings that say too little: a column counts only if its content fits too.
_VAGUE = {
    "No 番号 整理番号 コード code": ("external_id",),
    "type 種別 区分 分類 種類 category category_1 所有区分": ("kind", "structure", "use", "city_managed"),
    "shelter evac_area 避難場所 一時避難場所 避難部分": ("refuge_floor", "name"),
    "津波避難ビル 避難ビル 津波避難施設 避難施設 施設 建物 避難所": ("name",),
    "location 位置 座標 場所 coordinates": ("position", "address"),
    "津波 tsunami 災害種別 対象災害 対応災害 対象とする異常な現象の種類": ("for_tsunami",),
}
_BRACKETED = re.compile(r"(.+?) ?[(\[【<]([^()\[\]【】]*)[)\]】>]")
_TRAILING_UNIT = re.compile(r"(.+?)(?:[ _/]|(?<![a-z]))(cm|mm|km|m2|m/s|m)")
_HARMLESS_REMARK = re.compile(
    r"(必須|任意|西暦|和暦|年|年月|年月日|階|人|名|度|度分秒|10進法?数?|十進法?|地上|想定|最大|津波|短辺|"
    r"奥行き?|l2|"
    r"世界測地系|旧?日本測地系|jgd20\d\d|wgs84|deg|persons|people|wkt|[,、・ ])*"
)
_SCENARIO_REMARK = re.compile("(南海トラフ|日本海溝|千島海溝|巨大|地震|最大クラス|津波|想定|[の・ ])+")
# A diagnosis gives its figures for each direction, and the least of them governs.
_DIRECTION = re.compile("([xy]|桁行|[張梁]間|長辺|短辺)方向|[xy]$|最[小低]値?")
# Under one of these, 浸水深 or 高さ means something else than it does alone, and 耐震補強 is not yet done.
_MISLEADING_GROUP = re.compile(
    "洪水|高潮|内水|河川|ため池|土砂|堤|地盤|標高|海抜|最寄|管理者|所有者|判定|結果|補強|改修|増築|"
    "予定|計画|方針|要否|今後|建替|建て替え|改築"
)
_LIMITED_GROUPS = {"津波|浸水": ("height_m", "storeys"), "避難": ("height_m", "storeys", "short_side_m")}


@dataclass(frozen=True)
class Meaning:
    role: str
    rank: int  # lower is surer
    vague: bool = False


def _key(text: str) -> str:
    return re.sub(r"[_・·.,、:/()\[\]【】*※-]", "", fold(text))


@cache
def _meanings() -> dict[str, tuple[Meaning, ...]]:
    meanings: dict[str, tuple[Meaning, ...]] = {}
    for role in ROLES:
        with in_language("ja"):
            japanese = role_label(role)
        with in_language("en"):
            english = role_label(role)
        bare = re.sub(r"_m(2|_s)?$", "", role)
        for rank, alias in enumerate([role, japanese, english, bare, *_ALIASES.get(role, "").split()]):
            meanings.setdefault(_key(alias), (Meaning(role, rank),))
    for aliases, roles in _VAGUE.items():
        for alias in aliases.split():
            meanings[_key(alias)] = tuple(Meaning(role, 100, vague=True) for role in roles)
    return meanings


def _split(heading: str) -> tuple[str, str]:
    """The heading, and the unit or remark that follows it."""
    plain = re.sub(
        r" ?\[[a-z]{1,3}\]$" if re.search(r" \[[A-Z]+\]$", heading) else "$", "", normalise(heading)
    )
    plain = re.sub(r" ?(?:[※*]\d?|\(?注\d\)?)$", "", plain)
    plain = re.sub(r"(\([^()]+\))\1$", r"\1", plain)  # the unit in the heading, and again beneath it
    match = _BRACKETED.fullmatch(plain) or _TRAILING_UNIT.fullmatch(plain)
    return (match[1], re.sub("^単位:? ?", "", match[2].strip())) if match else (plain, "")


def unit_in(heading: str, name: str) -> str:
    """The unit that a heading gives for a field, if it gives one."""
    remark = _split(heading)[1]
    return remark if remark in UNITS.get(FIELDS[name].unit, {}) else ""


@lru_cache(maxsize=4096)
def meanings_of(heading: str) -> tuple[Meaning, ...]:
    if len(heading) > 100 or heading == "_id":  # the row number that open data portals add
        return ()
    if found := _meanings().get(_key(heading)):
        return found
    undirected = _meanings().get(_DIRECTION.sub("", _key(heading.replace(GROUP_SEPARATOR, ""))), ())
    if figures := tuple(meaning for meaning in undirected if meaning.role in DIAGNOSIS_FIGURES):
        return figures
    bare, remark = _split(heading)
    found = _meanings().get(_key(bare)) or _under_a_group(bare)
    return tuple(Meaning(m.role, m.rank + bool(remark), m.vague) for m in found if _suits(remark, m.role))


def _under_a_group(heading: str) -> tuple[Meaning, ...]:
    group, separator, own = heading.partition(GROUP_SEPARATOR)
    if not separator or _MISLEADING_GROUP.search(group):
        return ()
    barred = [role for words, roles in _LIMITED_GROUPS.items() if re.search(words, group) for role in roles]
    return tuple(meaning for meaning in _meanings().get(_key(own), ()) if meaning.role not in barred)


def _suits(remark: str, role: str) -> bool:
    """基準水位(T.P.) and 浸水深(洪水) are not what their first word says."""
    if _HARMLESS_REMARK.fullmatch(remark):
        return True
    if role in ("depth_m", "water_level_m") and _SCENARIO_REMARK.fullmatch(remark):
        return True
    if role not in FIELDS:
        return role in ("x", "y") and remark == "m"
    return remark in UNITS.get(FIELDS[role].unit, {}) or role in ("address", "notes", "phone")
