"""What the register's past says about a list: what its buildings were called, and which values it gave."""

from collections import defaultdict
from collections.abc import Iterable, Sequence
from typing import Any

import numpy as np
import pyarrow as pa
import shapely
import shapely.geometry

from buildings.fields import FIELDS
from buildings.importing.identities import NAMING_FIELDS, Named, centres_of, text_array
from buildings.importing.plan import Outcome
from buildings.models import ImportLine, ListImport
from buildings.services.bulk import rows_of
from core.arrays import Ints
from core.db.sql import among
from core.japanese import fold
from core.models import Event

_IDENTIFYING = (*NAMING_FIELDS, "geometry")
_SHARE_OF_HEADINGS = 0.75


def former_identities(building_ids: Sequence[int]) -> tuple[Ints, Named]:
    """What these buildings were known by before each change, and whose identity each one is."""
    events = Event.objects.filter(
        kind="building.changed", building_id__in=among(building_ids), before__has_any_keys=_IDENTIFYING
    )
    changes: list[Any] = list(events.order_by("-pk").values_list("building_id", "before"))
    states = {row["id"]: row for row in rows_of({pk for pk, _before in changes})} if changes else {}
    former = []
    for pk, before in changes:
        earlier = {name: before[name] for name in _IDENTIFYING if name in before}
        if earlier.get("geometry"):
            earlier["geometry"] = shapely.geometry.shape(earlier["geometry"])
        states[pk] = states[pk] | earlier
        former.append(states[pk])
    texts = {name: pa.chunked_array([text_array([one[name] for one in former])]) for name in NAMING_FIELDS}
    bounds = shapely.bounds(np.array([one["geometry"] for one in former], dtype=object))
    return np.array([one["id"] for one in former], dtype=np.int64), Named(texts, centres_of(bounds))


def given_by_editions(upload: ListImport, building_ids: Sequence[int]) -> dict[int, set[str]]:
    """For each building, the fields that were last imported from an earlier edition of this list."""
    committed = ListImport.objects.filter(state=ListImport.State.COMMITTED)
    imports = list(committed.order_by("committed_at").values_list("pk", "file__name", "layout"))
    editions = {pk for pk, name, layout in imports if _is_edition(upload, name, layout)}
    turns = {pk: turn for turn, (pk, _name, _layout) in enumerate(imports)}
    lines: Iterable[Any] = ImportLine.objects.filter(
        list_import_id__in=list(turns) if editions else [],
        outcome__in=(Outcome.ADDED, Outcome.CHANGED),
        building_id__in=among(building_ids),
    ).values_list("list_import_id", "building_id", "details")
    given: dict[int, set[str]] = defaultdict(set)
    for import_id, building_id, details in sorted(lines, key=lambda line: turns[line[0]]):
        written = set(details.get("changes") or (*FIELDS, "geometry"))
        given[building_id] = (
            given[building_id] | written if import_id in editions else given[building_id] - written
        )
    return given


def _is_edition(upload: ListImport, name: str, layout: dict[str, Any]) -> bool:
    """It has the same file name, or nearly the same headings."""
    ours, theirs = ({fold(c["heading"]) for c in one.get("columns", ())} for one in (upload.layout, layout))
    return name == upload.file.name or len(ours & theirs) >= _SHARE_OF_HEADINGS * max(
        len(ours), len(theirs), 1
    )
