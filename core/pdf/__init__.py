"""Draws core.document sections as an archival PDF."""
