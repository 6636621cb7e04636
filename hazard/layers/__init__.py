"""What a hazard map is: its quantities, its coordinates, and its grids and polygons."""
