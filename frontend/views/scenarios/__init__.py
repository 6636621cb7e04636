"""Hazard maps and shore lines: importing, using and comparing them."""
