import weakref
from importlib.util import find_spec
from pathlib import Path
from shutil import rmtree
from types import ModuleType

from django.apps import AppConfig
from django.conf import settings
from django.utils import translation

from core.discovery import collect
from core.i18n import japanese_mo_file, use_language_source


class CoreConfig(AppConfig):
    """Django reads only .mo files, and then holds them in memory. Ours exists just while Django starts."""

    name = "core"

    def __init__(self, app_name: str, app_module: ModuleType | None) -> None:
        """`ready` would be too late to write the file: another app may have had a text translated by then."""
        super().__init__(app_name, app_module)
        directory = Path(settings.COMPILED_LOCALE_DIR)
        directory.mkdir(mode=0o700)
        self._remove_mo_file = weakref.finalize(self, rmtree, directory)  # also if the start fails
        messages = directory / "ja" / "LC_MESSAGES"
        messages.mkdir(parents=True)
        (messages / "django.mo").write_bytes(japanese_mo_file())

    def ready(self) -> None:
        with translation.override(None):
            for language, _name in settings.LANGUAGES:  # all of them, so that Django never looks there again
                translation.activate(language)
        self._remove_mo_file()
        use_language_source(translation.get_language)
        for app in settings.PROJECT_APPS:
            if find_spec(f"{app}.tasks"):
                collect(f"{app}.tasks", "")  # importing a module registers its handlers
