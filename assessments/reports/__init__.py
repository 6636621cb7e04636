"""The calculation report, as data that is drawn from a stored record. It imports no Django."""
