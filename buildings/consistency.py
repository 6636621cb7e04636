"""Facts of one building that cannot all be true. The form refuses them, and no pass rests on them."""

import datetime
from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from buildings.batch import BuildingBatch
from core.arrays import Bools, Floats
from core.i18n import translatable
from core.japanese.floors import parse_refuge_floors, rules_out_every_floor

# Height ÷ storeys. The ranges are wide on purpose: they catch a slipped decimal point or the wrong column.
LEAST_STOREY_M = 2.0
GREATEST_STOREY_M = 6.0
TALL_PARTS_M = 10.0  # a penthouse, a high roof or an entrance hall, on top of the storeys
TALL_STOREY_USES = ("gym", "hall", "factory", "warehouse")
ROOF_TOLERANCE_M = 0.5  # a roof's level may be measured to its finish, and the height to its beam
ROOF_STOREYS = 1
GREATEST_DECK_M = 30.0  # of a tower whose own height is unknown
GREATEST_IS = 3.0  # Is is near 0.6; more than this is a percentage, or another column
# The key, among a building's overrides, of a short side that was checked and so outranks the outline.
SETTLED_SIDE = "short_side_m"


@dataclass(frozen=True)
class Conflict:
    fields: tuple[str, ...]  # the likeliest slip first
    text: str
    found_in: Callable[[BuildingBatch], Bools]


def _has_storeys(batch: BuildingBatch) -> Bools:
    """A tower's decks stand on long legs, so its height says nothing of their number."""
    kind = batch["kind"]
    return (kind != "tower") & (kind != "open_ground")


def _greatest_storey_m(batch: BuildingBatch) -> Floats:
    tall = ~_has_storeys(batch)
    for use in TALL_STOREY_USES:
        tall |= batch["use"] == use
    return np.where(tall, np.inf, GREATEST_STOREY_M)


def _too_tall(batch: BuildingBatch) -> Bools:
    return batch["height_m"] > batch["storeys"] * _greatest_storey_m(batch) + TALL_PARTS_M


def _too_low(batch: BuildingBatch) -> Bools:
    return _has_storeys(batch) & (batch["height_m"] < batch["storeys"] * LEAST_STOREY_M)


def _refuge_above_roof(batch: BuildingBatch) -> Bools:
    return batch["refuge_height_m"] > batch["height_m"] + ROOF_TOLERANCE_M


def _highest_refuge_floors(batch: BuildingBatch, where: Bools) -> Floats:
    """By number, the roof being one above the last storey. NaN where it cannot be told."""

    def highest(text: str, storeys: float) -> float:
        named = parse_refuge_floors(text)
        if named.roof:
            return storeys + ROOF_STOREYS
        return storeys if named.from_floor or named.top_floor else max(named.resolve(None), default=np.nan)

    floors = np.full(len(batch), np.nan)
    pairs = list(zip(batch["refuge_floor"][where].tolist(), batch["storeys"][where].tolist(), strict=True))
    known = {pair: highest(*pair) for pair in set(pairs)}
    floors[where] = [known[pair] for pair in pairs]
    return floors


def _refuge_above_its_floor(batch: BuildingBatch) -> Bools:
    level_m = batch["refuge_height_m"]
    floor = _highest_refuge_floors(batch, _has_storeys(batch) & ~np.isnan(level_m))
    floor = np.where(np.isnan(floor), batch["storeys"] + ROOF_STOREYS, floor)
    storey_m = np.where(np.isinf(_greatest_storey_m(batch)), 2 * GREATEST_STOREY_M, GREATEST_STOREY_M)
    # Where the height is known, the storeys above the refuge must still fit under the roof.
    room_m = batch["height_m"] - (batch["storeys"] + ROOF_STOREYS - floor) * LEAST_STOREY_M
    # A raised ground floor and a tall first storey lift every floor.
    highest_m = np.fmin((floor - 1) * storey_m + GREATEST_STOREY_M / 2, room_m + ROOF_TOLERANCE_M)
    deck_m = np.where((batch["kind"] == "tower") & np.isnan(batch["height_m"]), GREATEST_DECK_M, np.inf)
    return (level_m > np.where(_has_storeys(batch), highest_m, deck_m)) & ~_refuge_above_roof(batch)


def _level_without_floor(batch: BuildingBatch) -> Bools:
    """A level outranks the floors' text, so it must belong to a floor that exists and is open."""
    found: Bools = ~np.isnan(batch["refuge_height_m"])
    texts = batch["refuge_floor"][found].tolist()
    closed = {text: rules_out_every_floor(text) for text in set(texts)}
    floor = _highest_refuge_floors(batch, found & _has_storeys(batch))
    found[found] = [closed[text] for text in texts]
    return found | (floor > batch["storeys"] + ROOF_STOREYS)


def _future_year(batch: BuildingBatch) -> Bools:
    return batch["completion_year"] > datetime.date.today().year


def _future_start(batch: BuildingBatch) -> Bools:
    return batch["construction_date"] > np.datetime64(datetime.date.today())


def _completed_before_started(batch: BuildingBatch) -> Bools:
    started = batch["construction_date"]
    year = np.where(np.isnat(started), np.nan, started.astype("datetime64[Y]").astype(np.float64) + 1970)
    # A year of completion is often a fiscal one, which runs three months into the next.
    return batch["completion_year"] < year - 1


def _index_out_of_range(batch: BuildingBatch) -> Bools:
    return batch["seismic_is"] > GREATEST_IS


def _level_below_depth(batch: BuildingBatch) -> Bools:
    least_depth_m = np.where(np.isnan(batch["depth_lower_m"]), batch["depth_m"], batch["depth_lower_m"])
    return (batch["water_level_m"] > 0) & (batch["water_level_m"] < least_depth_m)


def _built_on_open_ground(batch: BuildingBatch) -> Bools:
    built = batch["kind"] == "open_ground"
    if built.any():
        has_floors = [bool(parse_refuge_floors(text)) for text in batch["refuge_floor"][built].tolist()]
        built[built] = (batch.is_known("structure") | batch.is_known("storeys"))[built] | has_floors
    return built


CONFLICTS = {
    "too_tall": Conflict(
        ("height_m", "storeys"), translatable("The height is too great for the number of storeys."), _too_tall
    ),
    "too_low": Conflict(
        ("storeys", "height_m"), translatable("The height is too small for the number of storeys."), _too_low
    ),
    "refuge_above_roof": Conflict(
        ("refuge_height_m", "height_m"),
        translatable(
            "The refuge floor is higher than the building. Give its level above the ground, not the sea."
        ),
        _refuge_above_roof,
    ),
    "refuge_above_its_floor": Conflict(
        ("refuge_height_m", "refuge_floor"),
        translatable("The refuge's level is too high for its floor. Give it above the ground, not the sea."),
        _refuge_above_its_floor,
    ),
    "level_without_floor": Conflict(
        ("refuge_floor", "refuge_height_m", "storeys"),
        translatable("The refuge has a level, but its floor cannot be used or is above the top storey."),
        _level_without_floor,
    ),
    "future_year": Conflict(
        ("completion_year",), translatable("The year of completion is in the future."), _future_year
    ),
    "future_start": Conflict(
        ("construction_date",), translatable("The start of construction is in the future."), _future_start
    ),
    "completed_before_started": Conflict(
        ("construction_date", "completion_year"),
        translatable("The building was completed before its construction started."),
        _completed_before_started,
    ),
    "index_out_of_range": Conflict(
        ("seismic_is",),
        translatable("The seismic index Is is over 3, where about 0.6 is usual."),
        _index_out_of_range,
    ),
    "level_below_depth": Conflict(
        ("water_level_m", "depth_m"),
        translatable(
            "The reference water level is below the depth, although it is the depth plus the run-up."
        ),
        _level_below_depth,
    ),
    "built_on_open_ground": Conflict(
        ("kind", "structure", "storeys", "refuge_floor"),
        translatable("The site is recorded as open ground, but has a structure, storeys or refuge floors."),
        _built_on_open_ground,
    ),
}


def conflicts_in(batch: BuildingBatch) -> dict[str, Bools]:
    """For each code of CONFLICTS, the buildings that have it."""
    return {code: conflict.found_in(batch) for code, conflict in CONFLICTS.items()}
