"""What a building's name gives away. A hint raises a question, and never makes a building pass."""

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from core.arrays import Bools, Objects

# Places that are usually built around one large room. The syntax is that of Arrow's RE2.
_LONG_SPAN = (
    "(?i)体育|運動場|運動施設|競技場|球技場|球場|武道|[柔剣弓]道場|格技|アリーナ|ｱﾘｰﾅ|ドーム|スタジアム|"
    "スポーツ|ｽﾎﾟｰﾂ|プール|ﾌﾟｰﾙ|水泳|スイミング|スケート|ボウ[ルリ]|ボーリング場|海洋センター|"
    "ホール|ﾎｰﾙ|講堂|公会堂|劇場|シアター|映画館|シネマ|音楽堂|芸術[館セ]|展示[場館]|メッセ|"
    "コンベンション|会議場|[市町村区県都府道]民[　 ]?(会館|センター|プラザ)|文化(会館|センター|プラザ|交流)|"
    r"\b(gym|gymnasium|arena|hall|theat(er|re)|auditorium|stadium|pool|cinema|sports)\b"
)
# These hold one of those words and mean something else. So does a block of flats named after its neighbour.
_LOOKALIKES = (
    "ホールディング|ホールド|メッセ[ーン]|ヴァンドーム|モータープール|(?i:(city|town) hall)|"
    f"({_LONG_SPAN})[館場]?(前|通り?)"
)


def may_be_long_span(names: Objects) -> Bools:
    """Where the name suggests a gym, a hall or a pool, whose roof spans more than an office's frame does."""
    texts = pa.array(names, pa.string())
    hinted = np.array(pc.fill_null(pc.match_substring_regex(texts, _LONG_SPAN), False), dtype=bool)
    if hinted.any():
        rest = pc.replace_substring_regex(texts.filter(pa.array(hinted)), _LOOKALIKES, " ")
        hinted[hinted] = np.array(pc.match_substring_regex(rest, _LONG_SPAN))
    return hinted
