"""Judgements, their immutable records, consultants' submissions and reports."""
