"""Settings, URLs, the `takadai` command, backups, and the launcher of the private services."""

__version__ = "0.3.0"
