"""What a GIS user would write to give each building its greatest depth. It judges nothing.

Usage: python baseline.py BUILDINGS.gpkg CELLS.csv DEPTHS.npy

It uses the quickest plain options: Arrow for both files, shapely's array constructor and an indexed join.
"""

import sys

import geopandas
import numpy as np
import pandas as pd
import shapely

HALF_CELL_M = 5

buildings_file, cells_file, depths_file = sys.argv[1:]
buildings = geopandas.read_file(buildings_file, use_arrow=True)
table = pd.read_csv(cells_file, engine="pyarrow")
x, y = table["x"].to_numpy(), table["y"].to_numpy()
squares = shapely.box(x - HALF_CELL_M, y - HALF_CELL_M, x + HALF_CELL_M, y + HALF_CELL_M)
cells = geopandas.GeoDataFrame(table[["depth"]], geometry=squares, crs=buildings.crs)
joined = geopandas.sjoin(buildings[["geometry"]], cells, how="left", predicate="intersects")
np.save(depths_file, joined.groupby(level=0)["depth"].max().to_numpy())
