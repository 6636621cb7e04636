from django.apps import AppConfig
from django.utils.translation import get_language, trans_real

from core.i18n import japanese_catalogue, use_language_source


class CoreConfig(AppConfig):
    name = "core"

    def ready(self) -> None:
        # Merged last, so that our wording wins over that of Django and its add-ons.
        trans_real.translation("ja").merge(japanese_catalogue())
        use_language_source(get_language)
