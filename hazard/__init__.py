"""Hazard maps and shore lines: their readers, their storage and the site sampler."""
