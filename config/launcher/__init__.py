"""Starts and stops the processes of an installation: web server, workers, private PostgreSQL and Valkey."""
