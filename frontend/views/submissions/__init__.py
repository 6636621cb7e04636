"""Consultants' structural data: assigning, drafting, reviewing and studying it."""
