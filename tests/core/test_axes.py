import numpy as np
import pytest

from core.geofiles.axes import contenders, is_degrees, is_mostly_latitude_first, order_inside


def test_degrees_tell_their_own_order():
    x, y = np.array([34.3, 34.4, 134.0, 5000.0]), np.array([134.0, 134.1, 34.3, 34.3])
    assert is_degrees(x, y).tolist() == [True, True, True, False]
    assert is_mostly_latitude_first(x, y)
    assert not is_mostly_latitude_first(y, x)


@pytest.mark.parametrize(
    ("first", "second", "of_a_list", "of_a_map"),
    [
        (0.0, 0.0, "", ""),
        (0.0, 0.1, "", "b"),
        (0.2, 0.3, "", "ba"),
        (0.6, 0.4, "a", "ab"),
        (1.0, 0.7, "ab", "a"),
        (1.0, 0.9, "ab", "ab"),
    ],
)
def test_a_close_call_leaves_both_readings(first, second, of_a_list, of_a_map):
    shares = {"a": first, "b": second}
    assert contenders(shares, lies_inside=True) == list(of_a_list)
    assert contenders(shares, lies_inside=False) == list(of_a_map)


def test_only_the_city_settles_a_plane_zone():
    # Zone IV has its origin at 133.5° E, 33° N: 50 km east and 150 km north of it is near 134.04, 34.35.
    east, north, city = np.array([50_000.0]), np.array([150_000.0]), (134.0, 34.3, 134.1, 34.4)
    assert order_inside(east, north, "EPSG:6672", city) == "east-north"
    assert order_inside(north, east, "EPSG:6672", city) == "north-east"
    assert order_inside(east, north, "EPSG:6672", None) == ""
