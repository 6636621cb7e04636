"""The words for the codes that a screening record stores."""

from collections.abc import Iterable, Mapping
from typing import Any, TypeAlias

from buildings.fields import field_label
from core.i18n import active_language, noted
from core.numbers import show_number

Record: TypeAlias = Mapping[str, Any]

BASEMENT_LABEL = noted("Overturning, with the basements")
SCOPES = {
    "kind": noted("The primary judgement covers buildings, not towers or open ground."),
    "structure": noted("The primary judgement does not cover timber, light-gauge steel or block structures."),
    "base_isolated": noted("The primary judgement does not cover base-isolated buildings."),
    "long_span": noted("The primary judgement does not cover gyms and halls."),
    "steel_use": noted("The primary judgement does not cover steel factories, warehouses and car parks."),
}
REACHES = {
    "footprint": noted("Under the outline"),
    "near_footprint": noted("Around the outline"),
    "near_point": noted("Around the point"),
    "near_rounded_point": noted("Around the point, which is rounded"),
    "declared_dry": noted("Blank, declared dry"),
    None: noted("No value in reach"),
}
SEISMIC_REASONS = {
    "not_needed": noted("Open ground outside the inundated area needs no check."),
    "no_structure": noted("Open ground has no structure to check."),
    "diagnosis_unread": noted("A figure of the seismic diagnosis could not be read."),
    "diagnosis_failed": noted("The latest seismic diagnosis falls short of the required strength."),
    "diagnosis_passed": noted("The latest seismic diagnosis shows the required strength."),
    "diagnosis_lacks_q": noted("The seismic diagnosis gives Is, but neither q nor CTU·SD."),
    "diagnosis_lacks_is": noted("The seismic diagnosis does not give Is."),
    "status_unread": noted("The seismic status could not be read, and may mean that it falls short."),
    "contradictory": noted("The seismic records contradict each other."),
    "recorded_failed": noted("The register records a failed seismic diagnosis."),
    "recorded": noted("The register records the 1981 standard, a passed diagnosis or a completed retrofit."),
    "construction_date": noted("Construction started on or after 1 June 1981, under the present standard."),
    "completion_year": noted("Completed in 1985 or later, so taken to follow the 1981 seismic standard."),
    "old": noted("The building predates the 1981 standard, and no diagnosis or retrofit is recorded."),
    "undated": noted("It is not known whether construction started on or after 1 June 1981."),
}
REFUGE_REASONS = {
    "not_needed": SEISMIC_REASONS["not_needed"],
    "no_route": noted("No stair or route leads to the refuge."),
    "floors_unknown": noted("It is not clear which floors are the refuge."),
    "ground_level_unknown": noted("The height of the refuge above the surrounding ground is unknown."),
    "dry": noted("The site is dry, so every refuge floor is high enough."),
    "above_water_level": noted(
        "The highest refuge floor, at %(top)s m, is at or above the reference water level of %(required)s m."
    ),
    "two_floors_above": noted(
        "The highest refuge floor, at %(top)s m, is two floors or more above the floor "
        "that the water reaches."
    ),
    "above_margin": noted(
        "The highest refuge floor, at %(top)s m, is at or above %(required)s m, "
        "the depth plus the city's margin."
    ),
    "storeys_unknown": noted("The number of storeys is unknown, so the height of the refuge is too."),
    "below_water": noted("The highest refuge floor, at %(top)s m, is below the water at %(water)s m."),
    "depth_unknown": noted("The depth is unknown, so the refuge cannot be compared with the water."),
    "only_above_depth": noted(
        "The highest refuge floor, at %(top)s m, is above the depth, but by too little to judge without "
        "the reference water level."
    ),
}


def joined_labels(names: Iterable[str]) -> str:
    return ("、" if active_language() == "ja" else ", ").join(map(field_label, names))


def with_unit(value: float | None, unit: str, decimals: int = 2) -> str:
    return show_number(value, decimals) + ("" if value is None else f" {unit}")
