"""The legal workflow that designates a building, and revokes it."""
