"""The coast, the river, two scenarios in use, and a deeper one to compare them with."""

from dataclasses import replace

import shapely

from core.geofiles.axes import NORTH_EAST
from frontend.demo import terrain
from frontend.demo.context import Demo
from hazard.layers.options import BlankIsDry, HazardOptions
from hazard.services.imports import import_scenario, import_shore

SHORE_NAMES = {"coast": "海岸線（架空）", "river": "みなも川（架空）"}


def import_shores(demo: Demo) -> None:
    for kind, lines in terrain.shore_lines().items():
        path = demo.directory / f"{SHORE_NAMES[kind]}.geojson"
        features = (
            f'{{"type":"Feature","properties":{{}},"geometry":{line}}}' for line in shapely.to_geojson(lines)
        )
        path.write_text(f'{{"type":"FeatureCollection","features":[{",".join(features)}]}}')
        import_shore(
            demo.official, path, kind, options=HazardOptions(river_width_m=0)
        )  # both banks are drawn


def import_scenarios(demo: Demo) -> None:
    grid = HazardOptions(crs=terrain.CRS, blank_is_dry=BlankIsDry.CITY)
    cells = replace(grid, axis_order=NORTH_EAST)
    for tsunami, write, suffix, options in (
        (terrain.GREATEST, terrain.Tsunami.write_cells, "csv", cells),
        (terrain.FREQUENT, terrain.Tsunami.write_grid, "asc", grid),
        (terrain.REVISED, terrain.Tsunami.write_cells, "csv", cells),
    ):
        write(tsunami, path := demo.directory / f"{tsunami.name}.{suffix}")
        import_scenario(demo.official, path, options, activate=tsunami is not terrain.REVISED)


demo_steps = [import_shores, import_scenarios]
