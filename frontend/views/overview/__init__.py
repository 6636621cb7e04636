"""The home page, the dashboard and the history."""
