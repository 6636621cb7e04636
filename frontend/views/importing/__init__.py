"""Bringing buildings in: lists, outlines and candidates."""
