"""Hazard maps and shore lines: their readers, their storage and the site sampler."""

from core.moved import importer as _importer

_importer.install()
