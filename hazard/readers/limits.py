"""Limits for hazard maps, beside those of core.limits that hold for every import."""

MAX_CELL_ROWS = 50_000_000
MAX_RASTER_CELLS = 1_000_000_000  # blank ones included
MAX_RASTER_SIDE = 200_000
MAX_LOOSE_CELLS = 2_000_000  # cells on no common grid, each kept as a polygon
MAX_COARSE_SIDE = 27  # in the finest cells of a file that mixes sizes
MAX_LINE_BYTES = 1 << 20

DOUBTFUL_DEPTH_M = 50.0  # deeper is most likely in centimetres
MAX_DEPTH_M = 100.0
MAX_VELOCITY_M_S = 100.0
