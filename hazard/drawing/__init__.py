"""Hazard maps as pictures."""
