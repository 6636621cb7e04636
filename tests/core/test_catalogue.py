from pathlib import Path

import polib
from django.utils import translation

from core.i18n import CATALOGUE_DIR, gettext, in_language, japanese_catalogue, translatable


def test_the_catalogue_holds_just_what_polib_reads():
    expected = {
        translatable(entry.msgid, entry.msgctxt): entry.msgstr
        for path in sorted(CATALOGUE_DIR.glob("*.po"), reverse=True)
        for entry in polib.pofile(path).translated_entries()
    }
    assert len(expected) > 1000
    assert {text: japanese_catalogue().gettext(text) for text in expected} == expected
    with in_language("ja"):
        assert {text: gettext(text) for text in expected} == expected
    with translation.override("ja"):
        assert {text: translation.gettext(text) for text in expected} == expected


def test_a_text_that_we_lack_keeps_the_japanese_of_django():
    with in_language("ja"), translation.override("ja"):
        assert (gettext("Wednesday"), translation.gettext("Wednesday")) == ("Wednesday", "水曜日")
        assert gettext(translatable("Wednesday", "no such context")) == "Wednesday"


def test_the_compiled_file_is_gone_once_django_has_started(settings):
    assert not Path(settings.COMPILED_LOCALE_DIR).exists()
