import numpy as np
import pytest
import shapely

from hazard.drawing.canvas import SHORE, Canvas
from tests.hazard.builders import geojson, placed, random_sites, read, square


@pytest.mark.parametrize("seed", range(5))
def test_polygons_that_cross_the_pictures_edge_fill_the_pixels_whose_centres_they_hold(tmp_path, seed):
    shapes = [shape for shape in random_sites(np.random.default_rng(seed), 150, 200) if shape.area > 50]
    canvas = Canvas.around(placed(square(100, 100, 90))[0].bounds, 80, 60)

    canvas.draw_map(read(tmp_path, geojson((shape, {"depth": 1}) for shape in shapes[::3])))

    down, across = np.indices(canvas.pixels.shape) + 0.5
    latitude = np.degrees(np.arctan(np.sinh(np.radians(canvas.top - down * canvas.step))))
    inside = shapely.contains_xy(
        shapely.union_all(placed(*shapes[::3])), canvas.west + across * canvas.step, latitude
    )
    np.testing.assert_array_equal(canvas.pixels > 0, inside)


def test_a_line_is_drawn_right_across():
    canvas = Canvas.around(placed(square(0, 0, 100))[0].bounds, 80, 60)
    canvas.draw_lines(placed(shapely.LineString([(-9000, -900), (9000, 900)])))
    assert (canvas.pixels == SHORE).any(axis=0).all()
    assert (canvas.pixels == SHORE).mean() < 0.05
