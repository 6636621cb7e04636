"""What the writer puts in a workbook, besides the tables, for the reader to find its way."""

import re

from core.i18n import translatable

FORMAT_VERSION = 1  # raise it when a heading changes its meaning
FORMAT_MARK = f"takadai-workbook/{FORMAT_VERSION}"
ANY_FORMAT_MARK = re.compile(r"takadai-workbook/(\d{1,9})")
REQUIRED_MARK = "※"

GUIDE_SHEET = translatable("Guide", "sheet")
EXAMPLE_SHEET = translatable("Example", "sheet")
BUILDING_HEADING = translatable("Building", "workbook")
EXPLANATION = translatable("Explanation", "workbook")
MEMO = translatable("Memo", "workbook")  # a sheet, row or column whose name begins so is the consultant's own
NOT_THIS_TIME = translatable("Not this time", "workbook")
CITY_HEADINGS = {
    "address": translatable("City: address"),
    "register": translatable("City: register"),
    "depth_m": translatable("City: inundation depth h (m)"),
    "depth_coefficient": translatable("City: depth coefficient a"),
    "velocity_m_s": translatable("City: flow velocity u (m/s)"),
    "zone_factor": translatable("City: seismic zone factor Z"),
}

LABEL = re.compile(r"(?P<name>.*)\[(?P<id>\d{1,18})\]", re.ASCII | re.DOTALL)


def label_of_building(name: str, building_id: int) -> str:
    """The number comes last: Excel's fill handle then makes an unknown label, never another building's."""
    return f"{name} [{building_id}]"
