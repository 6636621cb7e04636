import threading
from importlib.util import find_spec

from django.apps import AppConfig
from django.conf import settings
from django.utils.translation import get_language, trans_real

from core.discovery import collect
from core.i18n import japanese_catalogue, use_language_source


class CoreConfig(AppConfig):
    name = "core"

    def ready(self) -> None:
        # Merged last, so that our wording wins over that of Django and its add-ons.
        trans_real.translation("ja").merge(japanese_catalogue())
        # Each translated text asks for the language, and Django's async-safe holder is slow to answer.
        vars(trans_real)["_active"] = threading.local()
        use_language_source(get_language)
        for app in settings.PROJECT_APPS:
            if find_spec(f"{app}.tasks"):
                collect(f"{app}.tasks", "")  # importing a module registers its handlers
