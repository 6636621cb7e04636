"""The legal workflow that designates a building, and revokes it."""

from core.moved import importer as _importer

_importer.install()
