"""Writes that belong to the whole installation."""
