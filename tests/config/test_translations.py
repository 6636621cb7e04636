import io

import pytest
from django.core.management import CommandError, call_command
from django.utils import translation

from config.translations import placeholders_differ, read_catalogue, tidy, uses_in
from core import i18n


def test_texts_are_found_in_python_and_templates(tmp_path):
    (tmp_path / "templates").mkdir()
    (tmp_path / "a.py").write_text(
        '_("a"); translatable("b", "x"); translatable("c", context="y")\n'
        'pgettext_lazy("z", "d"); _(variable)\n'
        'Message("e %(n)s", n=1); _("f" if x else "g"); print("not for translation")'
    )
    (tmp_path / "templates" / "a.html").write_text(
        '{% translate "it\'s" context "w" %}{{ x|default:_("i") }}\n'
        "{% blocktranslate trimmed %}j\n  {{ n }}%{% endblocktranslate %}"
    )
    plain = {("", text) for text in ("a", "e %(n)s", "f", "g", "i", "j %(n)s%%")}
    assert {use.key for use in uses_in([tmp_path])} == plain | {
        ("x", "b"),
        ("y", "c"),
        ("z", "d"),
        ("w", "it's"),
    }


@pytest.mark.parametrize(
    ("english", "japanese", "differ"),
    [
        ("%(a)s of %(b)s", "%(b)s の %(a)s", False),
        ("%(a)s rows", "%(b)s 行", True),
        ("%(a)s per cent", "%(a)s%", True),
        ("%(a)s per cent", "%(a)s%%", False),
        ("half", "50%", False),
    ],
)
def test_placeholders_must_agree(english, japanese, differ):
    assert placeholders_differ(english, japanese) == differ


def test_a_missing_text_fails_and_is_printed_as_an_entry(tmp_path):
    (tmp_path / "a.py").write_text('_("Nobody has translated this")')
    output = io.StringIO()
    with pytest.raises(CommandError):
        call_command("check_translations", tmp_path, stdout=output)
    assert 'msgid "Nobody has translated this"\nmsgstr ""' in output.getvalue()


def test_tidying_keeps_the_entry_that_is_shown(tmp_path):
    (tmp_path / "a.po").write_text('msgid "x"\nmsgstr "甲"\n\nmsgid "unused"\nmsgstr "丙"\n')
    (tmp_path / "b.po").write_text('msgid "x"\nmsgstr "乙"\n\nmsgid "y"\nmsgstr "丁"\n')
    tidy(tmp_path, {("", "x"), ("", "y")})
    assert read_catalogue(tmp_path) == {("", "x"): [("a.po", "甲")], ("", "y"): [("b.po", "丁")]}


def test_django_shows_our_wording_even_where_it_has_its_own():
    with translation.override("ja"):
        for (context, english), entries in read_catalogue(i18n.CATALOGUE_DIR).items():
            shown = translation.pgettext(context, english) if context else translation.gettext(english)
            assert shown == entries[0][1] == i18n.gettext(i18n.translatable(english, context))
