"""What a judgement takes for granted. Records store the codes, so a code is never reused or removed."""

from assessments.records.screening import Remark
from assessments.screening.rules import Rules
from core.i18n import gettext, translatable

ASSUMPTIONS = {
    "depth_near_point": translatable(
        "Only a point is known, so the depth is the greatest within %(radius_m)g m of it."
    ),
    "depth_near_footprint": translatable(
        "The map is blank under the outline, so the depth is the greatest within %(radius_m)g m of it."
    ),
    "declared_dry": translatable("The map is blank here, and blank was declared to mean dry."),
    "depth_class": translatable("The depth is given as a class, and its upper bound is used."),
    "open_class": translatable("The depth class has no upper bound, so someone must enter a depth."),
    "open_class_closed": translatable(
        "The map's depth class has no upper bound, so the building's own listed depth is used."
    ),
    "level_stands_in": translatable(
        "Only the reference water level is given. It stands in for the depth, which is on the safe side."
    ),
    "scenario_unknown": translatable("A scenario has no value here, so the depth of the others is used."),
    "dry_and_unknown": translatable(
        "The site is dry in one scenario but unknown in another, so it is not dry."
    ),
    "overridden": translatable("An official has overridden a site value."),
    "not_shielded": translatable("No seawall or buildings are recorded as shielding the site."),
    "shore_distance_unknown": translatable(
        "The distance to the coast or a river is unknown: taken as under 500 m."
    ),
    "froude_unknown": translatable(
        "The flow velocity is unknown, so the Froude number is taken as 1 or more."
    ),
    "lightest_use": translatable(
        "The use is unknown or not in the weight table, so the lightest weights for the structure are used."
    ),
    "lighter_structure": translatable("The structure is mixed, so the weights of the lighter one are used."),
    "height_assumed": translatable("The height is unknown: taken as 3.0 m a storey."),
    "storeys_reduced": translatable("The storeys are low, so fewer are counted for the building's weight."),
    "short_side_from_outline": translatable(
        "The short side is estimated from the outline, which hides podiums, eaves and expansion joints."
    ),
    "narrowest_block": translatable("The outline has several blocks, and the narrowest is judged."),
    "floats": translatable("Under the light weights and full buoyancy of this check, the building floats."),
    "scour_and_debris": translatable("Scour and debris impact were not checked."),
    "completion_year": translatable(
        "Completed in 1985 or later, so taken to follow the 1981 seismic standard."
    ),
    "new_standard_but_old": translatable(
        "The register records the 1981 seismic standard, although the building's dates are earlier."
    ),
    "floor_levels": translatable(
        "Floor levels are unknown: a storey is taken as height ÷ storeys, at most 2.7 m."
    ),
    "route_assumed": translatable("The listed refuge floors are taken to have a stair or route."),
    "capacity_from_area": translatable("The capacity is taken as one person per m² of refuge area."),
    "capacity_shared": translatable(
        "Refuge floors that are too low add no capacity; each floor counts equally."
    ),
    "unread": translatable("A value that could not be read is treated as unknown."),
    "depth_estimated": translatable(
        "The depth comes from PLATEAU or an outline layer. It may cover most of the building and yet not be "
        "the greatest, and it is not taken as the reference water level."
    ),
    "height_capped": translatable(
        "The height is an estimate that may include a penthouse, so no more than 3.0 m a storey is counted."
    ),
    "depth_near_rounded_point": translatable(
        "The position has only three decimals, so the depth is the greatest over a wider area around it."
    ),
    "river_width_assumed": translatable(
        "The nearest river's width is unknown, so its bank is taken to be near. Entering the width may help."
    ),
    "ordinary": translatable(
        "Where the register is silent, it is taken as a building with no basement and no base isolation."
    ),
    "shielded_by_default": translatable(
        "The site is taken as shielded, as the city's settings say of every site."
    ),
    "capacity_floors_unknown": translatable(
        "The refuge floors are not listed, so the number of people above the water is unknown."
    ),
    "no_basement": translatable("No basement is recorded. With one, the building would not pass this check."),
}
_WITH_RADIUS = ("depth_near_point", "depth_near_footprint")


def stored_assumption(code: str, rules: Rules) -> Remark:
    return {"code": code, "params": {"radius_m": rules.search_radius_m} if code in _WITH_RADIUS else {}}


def assumption_text(assumption: Remark) -> str:
    """Word one of a record's assumptions in the active language."""
    return gettext(ASSUMPTIONS[assumption["code"]]) % assumption["params"]
