"""The refuge requirement: a floor that people can reach stays clear of the water."""

from dataclasses import dataclass

import numpy as np

from assessments.engine.requirements import Outcome, first_that_applies
from assessments.engine.site import SiteValues
from assessments.engine.status import Status
from core.arrays import Bools, Floats, Ints, Objects

GREATEST_ASSUMED_STOREY_M = 2.7
FLOORS_ABOVE_WATER = 2  # MLIT's advice where there is no 基準水位
PEOPLE_PER_M2 = 1.0
_DECIMALS = 6  # 3 × 2.7 must equal 8.1

REFUGE_BASES = {
    "not_needed": Outcome(Status.NOT_INUNDATED),
    "no_route": Outcome(Status.FAIL),
    "floors_unknown": Outcome(Status.INCOMPLETE, ("refuge_floor",)),
    "ground_level_unknown": Outcome(Status.INCOMPLETE, ("refuge_height_m",)),
    "dry": Outcome(Status.PASS),
    "above_water_level": Outcome(Status.PASS),
    "two_floors_above": Outcome(Status.PASS),
    "above_margin": Outcome(Status.PASS),
    "storeys_unknown": Outcome(Status.INCOMPLETE, ("storeys",)),
    "below_water": Outcome(Status.FAIL),
    "depth_unknown": Outcome(Status.INCOMPLETE, ("depth_m",)),
    "only_above_depth": Outcome(Status.INCOMPLETE, ("water_level_m",)),
}


@dataclass(frozen=True)
class Floors:
    """The refuge floors by number, the roof being one above the last storey."""

    top: Floats
    may_be_higher: Bools  # "3階以上" or "屋上", in a building of unknown storeys
    table: Floats  # a row for each distinct set of floors, padded with NaN
    table_row: Ints

    def share_from(self, lowest: Floats) -> Floats:
        """The share of the refuge floors that are this floor or higher; 1 where none is listed."""
        count, high = np.zeros(len(lowest)), np.zeros(len(lowest))
        for column in self.table.T:
            floor = column[self.table_row]
            count += ~np.isnan(floor)
            high += floor >= lowest
        return np.divide(high, count, out=np.ones(len(lowest)), where=count > 0)


@dataclass(frozen=True)
class Refuge:
    basis: Objects
    storey_height_m: Floats
    top_floor: Floats
    top_level_m: Floats
    water_m: Floats  # the highest that the water is known to stand
    flooded_floor: Floats  # the floor that the depth reaches, where the two-floor rule applies
    required_level_m: Floats
    usable_share: Floats


def storey_height_m(storeys: Floats, height_m: Floats, top_floor: Floats, top_level_m: Floats) -> Floats:
    """From the refuge floor's recorded level if there is one, and otherwise on the low side."""
    assumed = np.fmin(height_m / np.where(np.isnan(storeys), top_floor, storeys), GREATEST_ASSUMED_STOREY_M)
    recorded = (top_floor > 1) & (top_level_m > 0)
    return np.divide(top_level_m, top_floor - 1, out=assumed, where=recorded)


def judge_refuge(
    site: SiteValues,
    floors: Floors,
    *,
    open_ground: Bools,
    storeys: Floats,
    height_m: Floats,
    refuge_height_m: Floats,
    has_route: Floats,
    margin_m: float | None,
) -> Refuge:
    storey = storey_height_m(storeys, height_m, floors.top, refuge_height_m)
    unmeasured = np.isnan(refuge_height_m)
    top_level = np.where(unmeasured, (floors.top - 1) * storey, refuge_height_m).round(_DECIMALS)

    by_depth = site.wet & ~site.level_covers
    flooded = np.where(by_depth, np.floor(np.round(site.depth_m / storey, _DECIMALS)) + 1, np.nan)
    clear = (flooded + FLOORS_ABOVE_WATER - 1) * storey if margin_m is None else site.depth_m + margin_m
    by_rule = np.where(by_depth, clear, site.depth_m)
    required = np.where(site.water_level_m > by_rule, site.water_level_m, by_rule).round(_DECIMALS)
    required[site.dry] = 0

    known_depth = np.where(np.isinf(site.depth_m), site.depth_lower_m, site.depth_m)
    water = np.fmax(known_depth, np.where(np.isinf(site.water_level_m), np.nan, site.water_level_m))
    high_enough = top_level >= required
    basis = first_that_applies(
        [
            (site.dry & open_ground, "not_needed"),
            (has_route == 0, "no_route"),
            (np.isnan(top_level) & open_ground, "ground_level_unknown"),
            (np.isnan(top_level) & ~floors.may_be_higher, "floors_unknown"),
            (site.dry, "dry"),
            (high_enough & site.level_covers, "above_water_level"),
            (high_enough, "two_floors_above" if margin_m is None else "above_margin"),
            (floors.may_be_higher & unmeasured, "storeys_unknown"),
            (top_level < water, "below_water"),
            (~site.wet, "depth_unknown"),
        ],
        otherwise="only_above_depth",
    )
    share = floors.share_from(np.round(required / storey, _DECIMALS - 2) + 1)
    shown_flooded = flooded if margin_m is None else np.full(len(flooded), np.nan)
    return Refuge(basis, storey, floors.top, top_level, water, shown_flooded, required, share)


def listed_capacity(capacity: Floats, refuge_area_m2: Floats) -> Floats:
    return np.where(np.isnan(capacity), np.floor(refuge_area_m2 * PEOPLE_PER_M2), capacity)
