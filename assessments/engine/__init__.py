"""The engineering formulas, on NumPy arrays. Nothing here imports Django."""
