"""Release 0.2.0 took a site for open ground by its name alone, and dry open ground needs no check."""

import re
import unicodedata
from typing import Any

from django.db import migrations

from core.i18n import Message, in_language

NAMED_LIKE_A_PARK = r"(公園|広場|緑地|グラウンド|グランド|校庭|高台|裏山|命山)[)）]?[\s　]*$"
NOTE_OF_OPEN_GROUND = re.compile(
    "(津波)?(避難)?(高台|広場|公園|緑地|グラウ?ンド|マウンド|命山|築山|空地|・)+"
)
INFERRED = "%(field)s was inferred from the name, the structure or the notes in %(count)s rows."
REASON = Message("Only its name suggested that it is open ground. State the kind of site.")


def _inferred_a_kind(notes: list[dict[str, Any]]) -> bool:
    return any(n["text"] == INFERRED and "Kind of site" in n["params"]["field"]["text"] for n in notes)


def forget_guessed_kinds(apps: Any, schema_editor: Any) -> None:
    imports = apps.get_model("buildings", "ListImport").objects.exclude(committed_at=None)
    guessing = [pk for pk, notes in imports.values_list("pk", "stored_notes") if _inferred_a_kind(notes)]
    lines = apps.get_model("buildings", "ImportLine").objects.filter(
        list_import_id__in=guessing, outcome__in=("added", "changed")
    )
    parks = apps.get_model("buildings", "Building").objects.filter(
        kind="open_ground", sources__kind="list", pk__in=lines.values("building_id")
    )
    guessed = [
        pk
        for pk, name, notes in parks.values_list("pk", "name", "notes")
        if re.search(NAMED_LIKE_A_PARK, name)
        and not NOTE_OF_OPEN_GROUND.fullmatch(unicodedata.normalize("NFKC", notes).strip())
    ]
    if not guessed:
        return
    with schema_editor.connection.cursor() as cursor, in_language("ja"):
        cursor.execute("SELECT set_config('takadai.reason', %s, true)", [str(REASON)])
        cursor.execute(
            "UPDATE buildings_building SET kind = '', sources = sources - 'kind' WHERE id = ANY(%s)",
            [guessed],
        )


class Migration(migrations.Migration):
    dependencies = [("buildings", "0005_short_word_search")]

    operations = [migrations.RunPython(forget_guessed_kinds, migrations.RunPython.noop)]
