"""Users, city settings, history, jobs, and the reading of tables and Japanese values."""

from core.moved import importer as _importer

_importer.install()
