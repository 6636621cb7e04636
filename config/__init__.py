"""Settings, URLs, the Celery app, and the launcher of the private services."""
