"""Proposing outlines for the register's entries, and an official's decisions on them."""

from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from typing import NamedTuple

import shapely
from django.contrib.gis.db.models.functions import AsWKB
from django.contrib.gis.geos import GEOSGeometry
from django.db.models import CharField, Exists, Func, OuterRef, Q, QuerySet

from buildings.importing.merging import Fact, fact_from_json, fact_of, fact_to_json, with_facts
from buildings.importing.proposals import (
    METRES_A_DEGREE,
    REACH_M,
    Option,
    Proposal,
    could_be_short_side,
    gaps_filled,
    in_metres,
    propose,
)
from buildings.models import Building, Outline, OutlineMatch
from buildings.models.building import LONGITUDE_LATITUDE
from buildings.services.bulk import Row, change_rows, lock_register, read_rows
from buildings.services.register import EDITED_MEANWHILE
from core.access import Capability, require
from core.errors import ConflictError, InputError, Problem, StaleError
from core.history import acting, record
from core.i18n import Message
from core.models import Event, User
from core.staleness import request_judgement

CLEAR_AT_ONCE = 24
_SCANNED_AT_ONCE = 300
# A degree of longitude is at least 0.7 of a degree of latitude anywhere in Japan.
_REACH_DEGREES = REACH_M / METRES_A_DEGREE / 0.7


class Choice(NamedTuple):
    building_id: int
    version: int  # of the building, as the official saw it
    outline_id: int


def waiting() -> QuerySet[Building]:
    """Undecided buildings without an outline, for which there is something to propose."""
    nearby = Outline.objects.filter(geometry__dwithin=(OuterRef("geometry"), REACH_M / METRES_A_DEGREE))
    namesakes = Outline.objects.filter(name=OuterRef("name")).exclude(name="")
    return without_outline().filter(
        Exists(nearby) | (Q(geometry=None) & Exists(namesakes)), outline_match=None
    )


def without_outline() -> QuerySet[Building]:
    shape = Func("geometry", function="GeometryType", output_field=CharField())
    buildings = Building.objects.active().exclude(kind__in=("tower", "open_ground")).alias(shape=shape)
    return buildings.filter(Q(geometry=None) | Q(shape="POINT")).order_by("pk")


def next_waiting(after: int = 0) -> int | None:
    return waiting().filter(pk__gt=after).values_list("pk", flat=True).first()


def proposals_for(buildings: QuerySet[Building]) -> list[Proposal]:
    return [_proposal(row) for row in read_rows(buildings)]


def clear_proposals(after: int = 0) -> tuple[list[Proposal], int | None]:
    """A screenful of the unambiguous ones, and the id to go on from if buildings remain."""
    found, last = [], after
    for row in read_rows(waiting().filter(pk__gt=after)[:_SCANNED_AT_ONCE]):
        last = row["id"]
        if (proposal := _proposal(row)).is_clear:
            found.append(proposal)
        if len(found) == CLEAR_AT_ONCE:
            break
    return found, last if next_waiting(last) else None


def _proposal(building: Row) -> Proposal:
    if building["geometry"] is None:
        outlines = Outline.objects.filter(name=building["name"]).exclude(name="")
        return propose(building, _options(outlines))
    origin = building["geometry"].point_on_surface()
    around = GEOSGeometry(origin.wkt, LONGITUDE_LATITUDE)
    options = _options(Outline.objects.filter(geometry__dwithin=(around, _REACH_DEGREES)))
    shapes = in_metres([option.geometry for option in options], origin)
    distances_m = shapely.distance(shapes, shapely.Point(0, 0))
    others = Building.objects.active().filter(geometry__dwithin=(around, 3 * _REACH_DEGREES))
    others = others.exclude(pk=building["id"]).exclude(kind__in=("tower", "open_ground"))
    for pk, name, wkb in others.values_list("pk", "name", AsWKB("geometry")):
        other = in_metres(shapely.from_wkb(bytes(wkb)), origin)
        if other.geom_type == "Point":
            for at in (shapely.distance(shapes, other) <= distances_m).nonzero()[0]:
                options[at].nearer_entry = name or f"#{pk}"
        else:
            for at in shapely.intersects(other, shapely.point_on_surface(shapes)).nonzero()[0]:
                options[at].taken_by = name or f"#{pk}"
    return propose(
        building, [one for one, far_m in zip(options, distances_m, strict=True) if far_m <= REACH_M]
    )


def _options(outlines: QuerySet[Outline]) -> list[Option]:
    found = outlines.order_by("pk").values_list(
        *("pk", "layer__source", "layer__file__name", "name", "external_id", "facts", "unread"),
        AsWKB("geometry"),
    )
    return [
        Option(
            pk, source, file, shapely.from_wkb(bytes(wkb)), facts | {"name": name, "external_id": key}, unread
        )
        for pk, source, file, name, key, facts, unread, wkb in found
    ]


def confirm(user: User, choice: Choice, despite_doubts: bool = False) -> None:
    """Give the building this outline, and fill its gaps from it."""
    with _deciding(user):
        proposal = _proposal(_undecided(choice.building_id, choice.version))
        option = proposal.option(choice.outline_id)
        if option is None:
            message = Message("That outline is not near this building, or has been removed.")
            raise InputError(Problem(message, field="outline"))
        if option.doubts and not despite_doubts:
            message = Message("This outline may be another building. Check it, and tick the box to confirm.")
            raise InputError(Problem(message, field="outline", code="doubts"))
        _apply(user, proposal.building, option)
        request_judgement(user, [choice.building_id])


def confirm_clear(user: User, choices: Sequence[Choice]) -> list[int]:
    """Confirm those that are still as they were shown and still unambiguous. Returns their buildings."""
    confirmed = []
    with _deciding(user):
        for choice in sorted(choices):
            try:
                proposal = _proposal(_undecided(choice.building_id, choice.version))
            except ConflictError:
                continue
            if proposal.is_clear and (best := proposal.best) and best.id == choice.outline_id:
                _apply(user, proposal.building, best)
                confirmed.append(choice.building_id)
        if confirmed:
            request_judgement(user, confirmed)
    return confirmed


def reject(user: User, building_id: int, version: int) -> None:
    with _deciding(user):
        _undecided(building_id, version)
        OutlineMatch(building_id=building_id, is_confirmed=False, decided_by=user).save()
        record(
            "building.outline_rejected",
            Message("None of the proposed outlines is this building."),
            building_id,
        )


def undo(user: User, building_id: int) -> None:
    """Take back a decision, what it stored that nobody has changed since, and a short side read off it."""
    with _deciding(user):
        match = OutlineMatch.objects.filter(pk=building_id).first()
        if match is None:
            raise ConflictError(Message("There is no decision on this building's outline to undo."))
        (building,) = read_rows(Building.objects.select_for_update(no_key=True).filter(pk=building_id))
        restored = {
            name: fact_from_json(name, before)
            for name, (before, after) in match.changes.items()
            if _is_as_filled(fact_of(building, name), fact_from_json(name, after))
        }
        if "geometry" in match.changes and _has_outlines_side(building, match):
            restored["short_side_m"] = Fact(None)
        match.delete()
        record("building.outline_undone", Message("The decision on the outline was undone."), building_id)
        if restored:
            change_rows([with_facts(building, restored)])
            request_judgement(user, [building_id])


def _is_as_filled(now: Fact, filled: Fact) -> bool:
    """A person who typed the outline's own value vouched for the wrong building. A list did not."""
    return now.source != "list" and now._replace(source=filled.source) == filled


def _has_outlines_side(building: Row, match: OutlineMatch) -> bool:
    """Whether the short side was stored after the outline was confirmed, and could be its measure."""
    if building["short_side_m"] is None:
        return False
    events = Event.objects.filter(building_id=building["id"]).order_by("pk")
    confirmed = events.filter(kind="building.outline_confirmed").values_list("pk", flat=True).last()
    if not events.filter(
        pk__gt=confirmed or 0, kind="building.changed", after__has_key="short_side_m"
    ).exists():
        return False
    outline = fact_from_json("geometry", match.changes["geometry"][1]).value
    return could_be_short_side(outline, building["short_side_m"])


@contextmanager
def _deciding(user: User) -> Iterator[None]:
    require(user, Capability.EDIT)
    with acting(user):
        lock_register()  # two officials must not give one outline to two buildings unawares
        yield


def _undecided(building_id: int, version: int) -> Row:
    rows = read_rows(Building.objects.active().select_for_update(no_key=True).filter(pk=building_id))
    if not rows or rows[0]["version"] != version:
        raise StaleError(EDITED_MEANWHILE)
    if OutlineMatch.objects.filter(pk=building_id, is_confirmed=True).exists():
        raise ConflictError(Message("An outline is already confirmed for this building. Undo that first."))
    return rows[0]


def _apply(user: User, building: Row, option: Option) -> None:
    filled = gaps_filled(building, option)
    match = OutlineMatch(
        building_id=building["id"],
        is_confirmed=True,
        outline_label=option.label,
        layer_name=option.layer_name,
        changes={n: [fact_to_json(fact_of(building, n)), fact_to_json(fact)] for n, fact in filled.items()},
        disagreements=[doubt.to_json() for doubt in option.doubts],
        decided_by=user,
    )
    match.save()
    if filled:
        change_rows([with_facts(building, filled)])
    message = Message(
        "The outline %(outline)s of %(file)s was confirmed.", outline=option.label, file=option.layer_name
    )
    record(
        "building.outline_confirmed",
        message,
        building["id"],
        outline_id=option.id,
        doubts=match.disagreements,
    )
