import numpy as np
import pytest
import shapely

from hazard.layers.positions import too_coarse


@pytest.mark.parametrize(
    ("geometry", "expected"),
    [
        (shapely.Point(133.55, 33.54), True),
        (shapely.Point(133.5, 34), True),
        (shapely.Point(133 + 32 / 60, 33 + 31 / 60), True),
        (shapely.Point(133.53333, 33.51667), True),
        (shapely.Point(133.546835, 33.531109), False),
        (shapely.Point(133.5468, 33.53), False),
        (shapely.box(133.55, 33.54, 133.56, 33.55), False),
        (shapely.Point(), False),
        (None, False),
    ],
)
def test_a_point_rounded_to_two_decimals_or_whole_minutes_is_too_coarse(geometry, expected):
    assert too_coarse(np.array([geometry], dtype=object)).tolist() == [expected]
