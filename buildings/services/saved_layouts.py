"""A person's corrections to one file, used again for the next, and always said aloud."""

from collections.abc import Iterator
from dataclasses import replace

from buildings.models import ListImport, SavedLayout
from buildings.readers.options import ListOptions, role_message
from buildings.readers.reading import Detected
from core.i18n import Message, translatable
from core.japanese.ranks import NOT_RANKS, legend_text, parse_rank_legend

USED = Message("The settings that were saved for a file with these headings were used.")

_SETTINGS = {
    "encoding": translatable("Encoding"),
    "sheet": translatable("Sheet or layer"),
    "header_row": translatable("Row of the headings"),
    "crs": translatable("Coordinate system of the positions"),
    "axis_order": translatable("Directions of X and Y"),
}
_SWITCHES = {
    "all_rows": translatable("Also import the rows that are not marked for tsunami"),
    "skip_hidden": translatable("Leave out the rows and columns that are hidden in Excel"),
}


def save(upload: ListImport, options: ListOptions) -> None:
    """What a person vouched for in this file's rows says nothing of the next file's."""
    lasting = replace(options, confirm_shallow=False, open_ground_by_name=False)
    if upload.signature and lasting != ListOptions():
        SavedLayout.objects.update_or_create(
            signature=upload.signature, defaults={"options": lasting.to_json()}
        )


def describe(saved: ListOptions, unaided: Detected) -> list[Message]:
    """Each way in which the saved settings read the file otherwise than it would be read without them."""
    return [USED, *(Message("Saved setting: %(setting)s", setting=one) for one in _settings(saved, unaided))]


def _settings(saved: ListOptions, unaided: Detected) -> Iterator[Message]:
    for name, label in _SETTINGS.items():
        if (value := getattr(saved, name)) not in ("", None):
            yield Message("%(label)s is %(value)s.", label=Message(label), value=value)
    if saved.ranks == NOT_RANKS:
        yield Message("They are not ranks, but depths")
    elif saved.ranks:
        legend = legend_text(parse_rank_legend(saved.ranks))
        yield Message("%(label)s is %(value)s.", label=Message("Legend of the depth ranks"), value=legend)
    yield from (Message(label) for name, label in _SWITCHES.items() if getattr(saved, name))
    for role, heading in saved.columns.items():
        if heading and heading != unaided.columns.get(role):
            yield Message("“%(heading)s” is read as %(field)s.", heading=heading, field=role_message(role))
        elif not heading and unaided.columns.get(role) not in (None, *saved.columns.values()):
            yield Message("“%(heading)s” is not read.", heading=unaided.columns[role])
    for name, unit in saved.units.items():
        yield Message("%(field)s is read in %(unit)s.", field=role_message(name), unit=unit)
