"""Logging in, and managing users and tokens."""
