import datetime

import pytest
import shapely

from buildings.wording import fact_words
from core.i18n import in_language

OUTLINE = shapely.box(136.0, 35.0, 136.002, 35.001)


@pytest.mark.parametrize(
    ("name", "value", "words"),
    [
        ("height_m", None, "—"),
        ("height_m", 12.0, "12 m"),
        ("refuge_area_m2", 1234.56, "1,234.56 m²"),
        ("completion_year", 1985, "1985"),
        ("base_isolated", False, "No"),
        ("structure", "rc", "RC"),
        ("name", "rc", "rc"),
        ("construction_date", datetime.date(1981, 6, 1), "1981-06-01"),
        ("depth_coefficient", 1.5, "1.5"),
        ("geometry", shapely.Point(136, 35), "35.000000, 136.000000"),
        ("geometry", OUTLINE, "An outline at 35.000500, 136.001000"),
        ("geometry", OUTLINE.__geo_interface__, "An outline at 35.000500, 136.001000"),
    ],
)
def test_a_fact_in_words(name, value, words):
    with in_language("en"):
        assert str(fact_words(name, value)) == words
