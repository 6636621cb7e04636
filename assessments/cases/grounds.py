"""Grounds: a sentence that says why, written for one tsunami."""

import re
import unicodedata
from typing import Any

from assessments.cases.base import Document, spec
from core.i18n import translatable

LAPSED = "written_for.made_again"
_ROUNDING = 0.0005  # a map's 3.7000000477 is the 3.7 that a person types

# Anywhere in a text, these say that the work is not done.
_UNDONE = re.compile(
    "未(?:検討|確認|定(?!着)|記入|入力|計算|実施|調査|着手|検証|照査|評価|考慮|対応|提出|了)|(?:検討|確認|調査|計算|作成|照査|協議)中(?!に)"
    "|要(?:検討|確認|調査)(?!の必要)|(?:検討|確認|計算|調査|照査)(?:は|を)?(?:して|できて|されて|行って)(?:い(?:ない|ません)|おらず|ない)"
    "|(?:検討|確認|提出|記入|計算)(?:する|の)?予定|後日|追って|今後(?:検討|確認)|保留|仮入力|ダミー"
    "|(?:調査|回答|確認|結果|資料)待ち|次回(?:提出|検討|確認)|要相談|(?:不明|[分わ]か(?:らない|りません))(?:です|である)?[。.]?$"
    r"|(?<![a-z])(?:will be (?:checked|confirmed|supplied|provided)|(?:fill(?:ed)? in|added|checked) later)"
    r"|(?<![a-z])(?:tb[acd]|to ?do|pending|dummy|lorem ipsum|placeholder|under (?:review|study|consideration)"
    r"|not (?:yet )?(?:been )?(?:checked|examined|studied|considered|calculated|confirmed)"
    r"|to (?:be (?:checked|confirmed|decided|determined|done|supplied)|follow))(?![a-z])"
)
# These only assert, point elsewhere or name the topic. What is left without them must say something.
# A calculation's page or chapter does.
_EMPTY_JAPANESE = re.compile(
    r"(?:構造)?計算書?(?![のp第.\s]*\d)|前版|提出|変更|設計者|担当者|経験|暫定|軽微"
    "|特記事項|特記|特段|特に|問題|支障|該当|異常|影響|同上|同左|同前|同様|同じ|上記|下記|前回|前述|以上|別紙|別添|別途|添付|参照|資料"
    "|通り|安全性?|大丈夫|適合|合格|良好|十分|満足|確認|検討|判断|省略|不要|不明|不詳|対象外|空欄|記入|記載|入力|根拠|理由"
    "|所見|結果|洗掘|漂流物|衝突|テスト|サンプル|オーケー|ナシ|アリ|[無有済良可否対考思仮為]"
)
_EMPTY_ENGLISH = re.compile(
    "ok(?:ay)?|none|nil|null|nan|nothing|not|yes|true|false|good|fine|safe|safety|pass(?:es|ed)?|same|above|below"
    "|ditto|see|attached|attachment|problems?|issues?|applicable|required|needed|unknown|checked|confirmed|done"
    "|test(?:ing)?|sample|the|and|are|was|has|been|all|for|against|this|that|scour|debris|impact|reasons?|grounds"
    "|previous|version|before|changed?|refer|report|calculations?|engineering|judge?ment"
)
_POINTER = re.compile(
    "(?:別紙|別添|添付|計算書)(?!は?(?:なし|無|ない))|(?<!not )attached|(?<!no )(?:report|calculation)"
)
_LEAST_CHARACTERS, _LEAST_WORDS = 2, 2


def _folded(text: str) -> str:
    return " ".join(unicodedata.normalize("NFKC", text).casefold().split())


def are_grounds(text: str) -> bool:
    """Whether a text can be a reason. Whether it is a good one is for the reviewer."""
    folded = _folded(text)
    if _UNDONE.search(folded):
        return False
    characters = set(re.findall("[ァ-ヺ一-鿿]", _EMPTY_JAPANESE.sub("", folded)))
    words = {word for word in re.findall("[a-z]{3,}", folded) if not _EMPTY_ENGLISH.fullmatch(word)}
    varied = [word for word in words if len(set(word)) > 1]
    return len(characters) / _LEAST_CHARACTERS + len(varied) / _LEAST_WORDS >= 1


def names_a_calculation(text: str) -> bool:
    """Where a calculation is what is asked for, it is enough to point to it."""
    folded = _folded(text)
    return are_grounds(text) or bool(_POINTER.search(folded) and not _UNDONE.search(folded))


class WrittenFor(Document):
    """The tsunami for which the grounds and statements were made. They lapse under a severer one."""

    depth_m: float = spec(translatable("Written for: inundation depth h", "case"), "m", ge=0, le=50)
    depth_coefficient: float = spec(translatable("Written for: depth coefficient a", "case"), ge=1, le=5)
    velocity_m_s: float | None = spec(
        translatable("Written for: flow velocity u", "case"),
        "m/s",
        hint=translatable("Leave it empty only if the city gives no velocity."),
        default=None,
        ge=0,
        le=30,
    )

    def covers(self, depth_m: float, depth_coefficient: float, velocity_m_s: float | None) -> bool:
        """Grounds written for no velocity vouch for none."""
        now = (depth_m, depth_coefficient, velocity_m_s or 0.0)
        then = (self.depth_m, self.depth_coefficient, self.velocity_m_s or 0.0)
        return all(value <= limit + _ROUNDING for value, limit in zip(now, then, strict=True))


def written_for_field() -> Any:
    return spec(translatable("The tsunami that the grounds were written for", "case"), default=None)
