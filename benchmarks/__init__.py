"""Measures Takadai on a generated city. See docs/performance.md."""
