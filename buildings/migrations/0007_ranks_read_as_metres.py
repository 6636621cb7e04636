"""Release 0.2.0 read the ranks in a column such as 浸水深ランク as metres. They become unread text."""

import re
from typing import Any

from django.db import migrations

from core.i18n import Message, in_language

RANK_HEADING = re.compile("(?i)ランク|ﾗﾝｸ|区分|階級|rank")
REASON = Message("A rank had been read as metres. Import the list again, and give the ranks' legend.")
# A class that was written out has a lower bound, so only a bare whole number can be a rank.
UNREAD_RANKS = """
UPDATE buildings_building
SET depth_m = NULL, sources = sources - 'depth_m',
    unread = unread || jsonb_build_object('depth_m', 'ランク' || depth_m::integer)
WHERE id = ANY(%s) AND sources ->> 'depth_m' = 'list' AND depth_lower_m IS NULL
    AND depth_m BETWEEN 1 AND 15 AND depth_m = round(depth_m)
"""


def _depth_heading(layout: dict[str, Any]) -> str:
    """Empty for an export of the register, which only repeats what was there."""
    columns = layout.get("detected", {}).get("columns", {})
    return "" if "register_id" in columns else str(columns.get("depth_m", ""))


def unread_ranks(apps: Any, schema_editor: Any) -> None:
    imports = apps.get_model("buildings", "ListImport").objects.filter(state="committed")
    lines = apps.get_model("buildings", "ImportLine").objects
    ranked: set[int] = set()
    for pk, layout in imports.order_by("committed_at").values_list("pk", "layout"):
        if RANK_HEADING.search(_depth_heading(layout)):
            listed = lines.filter(list_import_id=pk, outcome__in=("added", "changed", "unchanged"))
            ranked.update(listed.values_list("building_id", flat=True))
        elif ranked:
            corrected = lines.filter(
                list_import_id=pk, outcome="changed", details__changes__has_key="depth_m"
            )
            ranked.difference_update(corrected.values_list("building_id", flat=True))
    if ranked:
        with schema_editor.connection.cursor() as cursor, in_language("ja"):
            cursor.execute("SELECT set_config('takadai.reason', %s, true)", [str(REASON)])
            cursor.execute(UNREAD_RANKS, [sorted(ranked)])


class Migration(migrations.Migration):
    dependencies = [("buildings", "0006_open_ground_by_name")]

    operations = [migrations.RunPython(unread_ranks, migrations.RunPython.noop)]
