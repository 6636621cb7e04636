"""A placeholder is a blank, wherever a reason or a statement is asked for."""

import pytest

from assessments.cases.grounds import are_grounds, names_a_calculation
from assessments.explain.secondary_words import missing_texts
from core.i18n import in_language
from tests.assessments.secondary.cases import example, judge

BLANKS = [
    *(
        "",
        "　",
        "－",
        "ー",
        "---",
        "…",
        "？",
        "○",
        "〃",
        "0",
        "12345",
        "x",
        "xxxx",
        "aaa bbb",
        "asdf",
        "あああああ",
    ),
    *(
        "なし",
        "ナシ",
        "無し",
        "特になし",
        "該当なし",
        "特に問題ありません。",
        "問題ないと考える。",
        "安全である",
        "同上",
    ),
    *(
        "上記と同じ",
        "別紙参照",
        "別添のとおり",
        "確認済み",
        "検討済",
        "不明",
        "省略",
        "テスト",
        "ﾃｽﾄﾃｽﾄ",
        "理由理由",
        "杭杭杭",
    ),
    *(
        "未検討",
        "検討中",
        "未定",
        "後日提出",
        "要確認",
        "洗掘については未検討である。",
        "洗掘に対して安全であることを確認した。",
    ),
    *(
        "基礎は杭基礎だが、洗掘は検討していない。",
        "外周柱の耐力は現在確認中です。",
        "構造計算書は追って提出します。",
    ),
    *(
        "OK",
        "ＯＫ",
        "N/A",
        "none",
        "TBD",
        "ｔｂｄ",
        "TODO: write this",
        "same as above",
        "No problem.",
        "See attached.",
    ),
    *(
        "Safe against scour.",
        "The piles have not yet been checked.",
        "Pile depth to be confirmed",
        "test test",
    ),
    *("前回提出と同じ", "前版から変更なし", "設計者の判断による", "構造計算書による。", "計算書参照", "暫定"),
    *("地盤の調査待ち", "洗掘は未考慮", "図面がないため不明", "次回提出", "要相談"),
    *("Same as previous version", "Engineering judgement", "Refer to report", "Piles will be checked later"),
]
SOUND = [
    *(
        "杭基礎のため",
        "全面舗装による。",
        "周囲に漂流物の発生源がない。",
        "窓ガラスが破れて水が入る。",
        "構造計算書の5章による。",
    ),
    "杭の長さは不明だが、周囲の舗装が洗掘を防ぐ。",
    "未定着の鉄筋はなく、柱を1本失っても軸力を支えられる。",
    *("Tested panels.", "Windows break.", "Piles reach rock, 8 to 12 m down depending on the borehole."),
]


@pytest.mark.parametrize("text", BLANKS)
def test_a_placeholder_is_a_blank(text):
    assert not are_grounds(text)


@pytest.mark.parametrize("text", SOUND)
def test_a_short_honest_reason_counts(text):
    assert are_grounds(text)


def test_a_pointer_is_enough_only_where_a_calculation_is_asked_for():
    texts = ("別紙参照", "See attached.", "添付なし", "別紙を後日提出", "なし", "計算書による", "計算書なし")
    assert [names_a_calculation(text) for text in texts] == [True, True, False, False, False, True, False]


SPREAD = {
    "foundation": {"type": "spread", "depth_m": 1.5, "weight_kn": 7000, "friction": 0.5},
    "depth_m": 1.0,
}
SPREAD |= {f"faces.{index}.pile_rows": [] for index in range(4)}
FLOW = {"pressure": "velocity", "velocity_m_s": 3.0}


@pytest.mark.parametrize(
    ("name", "claim", "path"),
    [
        ("secondary", {}, "statements.scour_basis"),
        ("secondary", {}, "statements.debris_basis"),
        ("secondary", {}, "reasons.buoyancy"),
        ("secondary", SPREAD, "reasons.friction"),
        ("secondary", FLOW, "reasons.velocity"),
        ("secondary_steel", {}, "steel_frame.mechanism_basis"),
        ("secondary_steel", {"steel_frame.cladding_breaks_away": True}, "steel_frame.cladding_basis"),
        ("refined_primary", {}, "reasons.buoyancy"),
        ("refined_primary", FLOW, "reasons.velocity"),
    ],
)
def test_every_reason_and_statement_needs_grounds(name, claim, path):
    assert judge(example(name, claim | {path: "試験の報告書で確かめた。"}))["passes"] is True
    document = example(name, claim | {path: "未検討"})
    result = judge(document)
    assert (result["passes"], result["missing"]) == (None, [path])
    with in_language("en"):
        assert "“未検討” does not say why" in missing_texts(document, result)[0]
