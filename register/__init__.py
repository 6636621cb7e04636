"""The building as a whole, with its result and its designations: queries, rows, tiles, exports."""
