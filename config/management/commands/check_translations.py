from argparse import ArgumentParser
from pathlib import Path
from typing import Any

import polib
from django.conf import settings
from django.core.management.base import BaseCommand, CommandError

from config.environment import SOURCE_DIR
from config.translations import (
    Key,
    placeholders_differ,
    read_catalogue,
    read_codes,
    release,
    released_codes,
    tidy,
    uses_in,
)
from core import i18n


class Command(BaseCommand):
    help = "Fail on a text that has no Japanese, or whose Japanese has other placeholders."
    requires_system_checks = ()

    def add_arguments(self, parser: ArgumentParser) -> None:
        parser.add_argument("paths", nargs="*", type=Path, help="files or folders (default: all the source)")
        parser.add_argument("--tidy", action="store_true", help="remove unused and repeated entries")
        parser.add_argument("--release", action="store_true", help="note every message's code as released")

    def handle(self, *args: Any, **options: Any) -> None:
        paths = options["paths"]
        if absent := [str(path) for path in paths if not path.exists()]:
            raise CommandError(f"No such path: {', '.join(absent)}")
        if paths and options["tidy"]:
            raise CommandError("--tidy has to see all the source, so it takes no paths.")
        sources = paths or [SOURCE_DIR / package for package in (*settings.PROJECT_APPS, "config", "takadai")]
        uses = list(uses_in(sources))
        places = {use.key: use.place for use in uses}
        if options["tidy"]:
            tidy(i18n.CATALOGUE_DIR, set(places))
        catalogue = read_catalogue(i18n.CATALOGUE_DIR)
        codes, released = read_codes(i18n.CATALOGUE_DIR), released_codes(i18n.CATALOGUE_DIR)

        faults = 0
        for code in sorted(released.difference(codes.values())):
            faults += 1
            self.stdout.write(
                "# Stored rows may hold this message. Keep its entry, or put above the new wording:"
            )
            self.stdout.write(f"#. {i18n.CODE_COMMENT}{code}\n\n")
        for key, place in places.items():
            entries = catalogue.get(key, [])
            if not entries:
                faults += 1
                self._show(f"Missing: {place}", key)
            for file, japanese in entries:
                if placeholders_differ(key[1], japanese):
                    faults += 1
                    self._show(f"Placeholders differ: {file}", key, japanese)
            if len({japanese for _, japanese in entries}) > 1:
                versions = "; ".join(f"{file}: {japanese}" for file, japanese in entries)
                self.stdout.write(f"# Conflicting (the first is shown): {key[1]!r}: {versions}")
        for key in [] if paths else sorted(catalogue.keys() - places.keys()):
            if codes[key] not in released:
                self.stdout.write(f"# Unused in {catalogue[key][0][0]}: {key[1]!r}")
        if faults:
            raise CommandError(f"{faults} of {len(places)} texts lack a sound translation.")
        if options["release"]:
            release(i18n.CATALOGUE_DIR, (codes[use.key] for use in uses if use.is_storable))
        self.stdout.write(f"All {len(places)} texts are translated.")

    def _show(self, comment: str, key: Key, japanese: str = "") -> None:
        entry = polib.POEntry(msgctxt=key[0] or None, msgid=key[1], msgstr=japanese, tcomment=comment)
        self.stdout.write(entry.__unicode__(wrapwidth=0) + "\n")
