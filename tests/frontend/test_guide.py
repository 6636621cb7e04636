import re

import polib

from config.environment import SOURCE_DIR
from core.i18n import CATALOGUE_DIR


def test_the_japanese_guide_calls_buttons_and_menus_by_their_real_names():
    shown = {entry.msgstr for path in CATALOGUE_DIR.glob("*.po") for entry in polib.pofile(path)}
    named = set(re.findall(r"［(\S[^］]*)］", (SOURCE_DIR / "docs" / "guide.ja.md").read_text()))
    assert named
    assert named - shown == set()
