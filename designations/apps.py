from importlib import import_module

from django.apps import AppConfig


class DesignationsConfig(AppConfig):
    name = "designations"

    def ready(self) -> None:
        import_module("designations.receivers")
