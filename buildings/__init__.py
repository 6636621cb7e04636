"""The register of buildings: its vocabulary, readers, imports and outlines."""

from core.moved import importer as _importer

_importer.install()
