"""How dates, numbers, calculations and tables are shown to a person."""
