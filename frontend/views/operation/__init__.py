"""The city's settings, its jobs and the system's health."""
