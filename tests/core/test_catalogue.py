import polib

from core.i18n import CATALOGUE_DIR, japanese_catalogue, translatable


def test_the_catalogue_holds_just_what_polib_reads():
    expected = {
        translatable(entry.msgid, entry.msgctxt): entry.msgstr
        for path in sorted(CATALOGUE_DIR.glob("*.po"), reverse=True)
        for entry in polib.pofile(path).translated_entries()
    }
    assert len(expected) > 1000
    assert japanese_catalogue()._catalog == expected
