"""Stored results as sections of steps, tables and charts. No Django here."""
