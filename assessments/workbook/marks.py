"""What the writer puts in a workbook, besides the tables, for the reader to find its way."""

import re

from core.i18n import noted

FORMAT_VERSION = 1  # raise it when a heading changes its meaning
FORMAT_MARK = f"takadai-workbook/{FORMAT_VERSION}"
ANY_FORMAT_MARK = re.compile(r"takadai-workbook/(\d{1,9})")
REQUIRED_MARK = "※"

GUIDE_SHEET = noted("Guide", "sheet")
EXAMPLE_SHEET = noted("Example", "sheet")
BUILDING_HEADING = noted("Building", "workbook")
EXPLANATION = noted("Explanation", "workbook")
MEMO = noted("Memo", "workbook")  # a sheet, row or column whose name begins so is the consultant's own
NOT_THIS_TIME = noted("Not this time", "workbook")
CITY_HEADINGS = {
    "address": noted("City: address"),
    "register": noted("City: register"),
    "depth_m": noted("City: inundation depth h (m)"),
    "depth_coefficient": noted("City: depth coefficient a"),
    "velocity_m_s": noted("City: flow velocity u (m/s)"),
    "zone_factor": noted("City: seismic zone factor Z"),
}

LABEL = re.compile(r"(?P<name>.*)\[(?P<id>\d{1,18})\]", re.ASCII | re.DOTALL)


def label_of_building(name: str, building_id: int) -> str:
    """The number comes last: Excel's fill handle then makes an unknown label, never another building's."""
    return f"{name} [{building_id}]"
