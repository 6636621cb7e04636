"""Structure, use, kind and seismic status from a list's words.

A structure or a seismic status is read only if every word of the cell is understood: "補強予定" must not
become "補強".
"""

import datetime
import re
from collections.abc import Collection
from functools import cache

from buildings.fields import FIELDS
from core.i18n import Message, gettext, in_language
from core.japanese import UnreadableError, fold, normalise, parse_date, parse_flag

_STRUCTURE_WORDS = {  # the longer word first
    "non_timber": "非木造?",
    "light_steel": "軽量鉄骨|軽鉄|lgs|light[- ]?(?:gauge )?steel",
    "block": "(?:補強)?(?:コンクリ[ー-]ト)?ブロック|組積|れんが|レンガ|煉瓦|石造|cb|masonry",
    "src": "鉄骨鉄筋(?:コンクリ[ー-]ト|コン)?|src|steel[- ]reinforced concrete",
    "rc": "(?:壁式)?(?:プレキャスト|プレストレスト)?鉄筋(?:コンクリ[ー-]ト|コン)?|w?rc|reinforced concrete",
    "steel": "(?:重量)?鉄骨|鋼構造|steel|cft|s",
    "timber": "木質?|wood(?:en)?|w",
}
_STRUCTURE_WORD = re.compile(
    "|".join(f"(?P<{code}>(?<![a-z])(?:{words})(?![a-z]))" for code, words in _STRUCTURE_WORDS.items())
)
_STOREYS_IN_STRUCTURE = r"(?:地上|地下|塔屋|b)?\d+(?:階|f)(?:建て?)?|平[屋家]建?て?"
_STRUCTURE_FILLER = re.compile(
    rf"{_STOREYS_IN_STRUCTURE}|[非]?免震|制[震振]|耐震|耐火|陸屋根|ラーメン|壁式|一部|及び|および|併用|"
    rf"混?構造|造り?|"
    r"and|partly|[\s,、・/+&()]"
)
PLATEAU_STRUCTURES = {"601": "timber", "602": "src", "603": "rc", "604": "steel", "605": "light_steel"}
PLATEAU_STRUCTURES |= {"606": "block", "610": "non_timber"}
# The national survey's categories that hold theatres, cinemas, gyms or halls among ordinary buildings.
BROAD_USES = {"402": "商業施設", "404": "商業系複合施設", "422": "文教厚生施設", "454": "その他"}
BROAD_USE = Message("This category includes gyms and halls. State the building's own use.")
# The first five are outside the primary check, or can be, so in a mixed use they govern.
_USE_WORDS = {
    "gym": "体育|スポーツ|アリーナ|武道[館場]|[柔剣弓]道場|屋内運動場|競技場|(?<!モーター)プール|水泳場|"
    "スケート|ボ[ウー]リング場|gym|arena|sports",
    "hall": "ホール(?!ディング)|講堂|劇場|公会堂|[市町村区県都府道]民会館|文化(?:会館|センター)|映画館|"
    "集会場|観覧場|演芸場|展示場|hall|theat|auditorium|cinema",
    "factory": "工場|作業[所場]|加工[所場]|製造|factory|workshop",
    "warehouse": "倉庫|物流|配送|流通|上屋|warehouse|storehouse|storage",
    "car_park": "駐車|車庫|パーキング|parking|garage|car ?park",
    "housing": "住宅|住居|マンション|アパート|宿舎|団地|寮|社宅|residen|apartment",
    "office": "事務所|庁舎|オフィス|社屋|役[所場]|業務施設|官公庁|office",
    "school": "学校|校舎|大学|高校|幼稚園|保育[園所]|こども園|文教(?!厚生)|教育施設|school",
    "shop": "店舗|商業|スーパー|百貨店|物販|retail|store",
    "hotel": "ホテル|旅館|宿泊",
    "hospital": "病院|診療所|医療|福祉|老人ホーム|介護|hospital",
    "other": "公民館|集会所|センター|図書館|消防|警察|会館|公共施設|複合|処理場|ポンプ場|その他",
}
_KIND_WORDS = {
    "building": "(?:指定)?(?:津波)?(?:一時|緊急)?(?:避難)?(?:ビル|建物|建築物)等?",
    "tower": "(?:津波)?(?:避難)?(?:タワー|塔|やぐら|デッキ)|tower",
    "open_ground": "(?:津波)?(?:避難)?(?:高台|広場|公園|緑地|グラ[ウ]?ンド|マウンド|命山|築山|空地|・)+",
}
_DONE = "(?:工事)?(?:実施)?(?:済み?|完了|あり|有り?)"
_SEISMIC_WORDS = {
    "old_standard": "旧耐震(?:基準)?|旧基準|新耐震(?:基準)?(?:で[は]?ない|以前|前|に?非該当)|非新耐震|^旧$",
    "diagnosis_failed": "(?:耐震)?診断(?:の?結果)?[:は]?(?:不適合?|不合格|ng|耐震性(?:なし|無し?|不足))|"
    "要(?:耐震)?(?:補強|改修)|耐震性(?:不足|なし|無し?)",
    "diagnosis_passed": "(?:耐震)?診断(?:の?結果|済み?|により|で)?[:は、(]?(?:適合|合格|ok|耐震性(?:あり|"
    "有り?)|"
    "(?:補強|改修)不要)",
    "new_standard": "新耐震(?:設計)?(?:基準)?(?:に?適合|対応)?|新基準|^新$",
    "retrofitted": f"耐震(?:補強|改修)(?:{_DONE})?|(?:補強|耐震化){_DONE}",
}
_SEISMIC_WORD = re.compile("|".join(f"(?P<{code}>{words})" for code, words in _SEISMIC_WORDS.items()))
_YEAR = re.compile(
    r"(?:(?:令和|平成|昭和|[rhs])(?:\d{1,2}|元)|\d{4}|\d{1,2}(?=年))(?:年度?)?(?:\d{1,2}月)?に?"
)
_WING = re.compile(r"[東西南北本新旧別a-z][棟館舎]?:")
# What a tick means under a heading that asks one thing.
_TICKED = {"新耐震": "new_standard", "耐震補強": "retrofitted", "耐震改修": "retrofitted"}


@cache
def _own_spellings(name: str) -> dict[str, str]:
    spellings = {fold(code): code for code in FIELDS[name].choices}
    for language in ("ja", "en"):
        with in_language(language):
            spellings |= {fold(gettext(label)): code for code, label in FIELDS[name].choices.items()}
    return spellings


def parse_choice(name: str, text: str, heading: str = "") -> str:
    if code := _own_spellings(name).get(fold(text)):
        return code
    plain = normalise(text[:300])
    match name:
        case "structure":
            code = _structure(plain)
        case "use":
            code = _use(plain)
        case "kind":
            code = kind_named(plain)
        case _:
            code = _seismic("".join(plain.split()), heading)
    if not code or len(text) > 300:
        raise UnreadableError(text)
    return code


def _structure(text: str) -> str | None:
    if text in PLATEAU_STRUCTURES:
        return PLATEAU_STRUCTURES[text]
    text = re.sub(r"(?<![a-z]) | (?![a-z])", "", " ".join(text.split()))
    found = {match.lastgroup for match in _STRUCTURE_WORD.finditer(text)}
    if not found or _STRUCTURE_FILLER.sub("", _STRUCTURE_WORD.sub(" ", text)):
        return None
    for weakest in ("timber", "light_steel", "block", "non_timber"):
        if weakest in found:
            return weakest
    if len(found) == 1:
        return found.pop()
    return "mixed_steel" if "steel" in found else "mixed_concrete"


def storeys_in_structure(text: str) -> str:
    """The 4階建 of RC造4階建, where the cell gives one count above ground."""
    counts = [part for part in re.findall(_STOREYS_IN_STRUCTURE, normalise(text)) if part[:2] != "塔屋"]
    return "".join(counts) if sum(not part.startswith(("地下", "b")) for part in counts) == 1 else ""


def is_broad_use(text: str) -> bool:
    """A code such as 402, or a label that only the survey uses. In a city's own words 商業施設 is a shop."""
    plain = normalise(text)
    return plain.partition(" ")[0] in BROAD_USES or plain in (BROAD_USES["404"], BROAD_USES["422"])


def _use(text: str) -> str | None:
    if re.search("非住|以外|でない|ではない|non", text):
        return None
    found = [code for code, words in _USE_WORDS.items() if re.search(words, text)]
    return mixed_use(found) if found else None


def mixed_use(uses: Collection[str]) -> str:
    found = [code for code in _USE_WORDS if code in uses]
    return found[0] if len(found) == 1 or found[0] in list(_USE_WORDS)[:5] else "other"


def kind_named(text: str) -> str | None:
    return next((code for code, words in _KIND_WORDS.items() if re.fullmatch(words, text)), None)


def _seismic(text: str, heading: str) -> str | None:
    asked = next((code for words, code in _TICKED.items() if words in heading), None)
    if asked and text in ("済", "済み", "実施済", "実施済み", "完了"):
        return asked
    if "診断" in heading and _SEISMIC_WORD.fullmatch(f"診断{text}"):
        text = f"診断{text}"
    found = {match.lastgroup for match in _SEISMIC_WORD.finditer(text)}
    if "diagnosis_failed" in found and "retrofitted" not in found:
        return "diagnosis_failed"
    if not found:
        ticked = parse_flag(text) if asked else None
        return asked if ticked else "old_standard" if asked == "new_standard" and ticked is False else None
    rest = _SEISMIC_WORD.sub("、", text)
    wings = len(_WING.findall(rest))
    if re.sub("[,、・/()]", "", _YEAR.sub("", _WING.sub("", rest))) or _is_still_to_come(text):
        return None
    if wings == 1 or (wings and len(found) > 1):  # it speaks for a part of the building only
        return None
    if found in ({"old_standard", "retrofitted"}, {"old_standard", "diagnosis_passed"}):
        found.remove("old_standard")
    return found.pop() if len(found) == 1 else None


def _is_still_to_come(text: str) -> bool:
    """令和9年耐震補強 may be a plan. This year's work counts only if it is said to be done."""
    this_year = datetime.date.today().year
    latest_year = this_year if re.search("済|完了", text) else this_year - 1
    dates = (parse_date(year) for year in _YEAR.findall(text) if not re.match(r"\d\d?年", year))
    return any(date and date.year > latest_year for date in dates)
