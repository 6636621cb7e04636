"""Judgements, their immutable records, consultants' submissions and reports."""

from core.moved import importer as _importer

_importer.install()
