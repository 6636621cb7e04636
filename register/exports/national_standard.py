"""The designated buildings as the Digital Agency's standard data set 指定緊急避難場所一覧, in 39 columns."""

from typing import Any

import shapely
from django.db.models import Q

from assessments.exports.table import Column, ExportTable, field_column, listed_column
from assessments.screening.columns import numbers
from buildings.models import Building
from buildings.services.bulk import batch_of, read_rows
from core.access import Capability, require
from core.models import CitySettings, User
from designations.models import State
from designations.states import has_designation
from register.exports.files import Export, written

SUFFIXES = ("csv", "xlsx")
HEADINGS = (
    *("全国地方公共団体コード", "ID", "名称", "名称_カナ", "名称_英字"),
    *("所在地_全国地方公共団体コード", "町字ID", "所在地_連結表記", "所在地_都道府県"),
    *("所在地_市区町村", "所在地_町字", "所在地_番地以下", "建物名等(方書)", "緯度", "経度", "標高"),
    *("電話番号", "内線番号", "連絡先メールアドレス", "連絡先FormURL", "連絡先備考（その他、SNSなど）"),
    *("郵便番号", "市区町村コード", "地方公共団体名"),
    *("災害種別_洪水", "災害種別_崖崩れ、土石流及び地滑り", "災害種別_高潮", "災害種別_地震"),
    *("災害種別_津波", "災害種別_大規模な火事", "災害種別_内水氾濫", "災害種別_火山現象"),
    *("指定避難所との重複", "想定収容人数", "対象となる町会・自治会", "URL"),
    *("画像", "画像_ライセンス", "備考"),
)
# The file is made to be published, so telephone numbers and notes stay out of it.
_FIELD_OF = {
    "ID": "external_id",
    "名称": "name",
    "名称_カナ": "name_kana",
    "所在地_連結表記": "address",
}


def export_designated(user: User, suffix: str) -> Export:
    """Every building whose designation is in force, confirmed or not: people are told to run to both."""
    require(user, Capability.READ)
    designated = Building.objects.filter(has_designation(Q(state=State.DESIGNATED)))
    batch = batch_of(read_rows(designated.order_by("pk")))
    capacity = listed_column(batch, "想定収容人数")
    batch.unread = {}
    city, points = CitySettings.current(), shapely.point_on_surface(batch.geometry)
    same: dict[str, Any] = {
        **dict.fromkeys(
            ("全国地方公共団体コード", "所在地_全国地方公共団体コード", "市区町村コード"), city.code
        ),
        **dict.fromkeys(("所在地_市区町村", "地方公共団体名"), city.name),
        "所在地_都道府県": city.prefecture,
        "災害種別_津波": "1",
    }
    degrees = {"緯度": shapely.get_y(points), "経度": shapely.get_x(points)}

    def column(heading: str) -> Column:
        if heading in _FIELD_OF:
            field = field_column(batch, _FIELD_OF[heading])
            return Column(heading, field.values, field.kind)
        if heading == capacity.heading:
            return capacity
        if heading in degrees:
            return Column(heading, numbers(degrees[heading]), "number")
        return Column(heading, [same.get(heading) or None] * len(batch))

    return written(ExportTable("指定緊急避難場所一覧", list(map(column, HEADINGS))), suffix)
