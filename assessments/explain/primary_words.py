"""The words for the codes that a screening record stores."""

from collections.abc import Iterable

from buildings.fields import field_label
from core.display.numbers import show_number
from core.i18n import active_language, translatable

BASEMENT_LABEL = translatable("Overturning, with the basements")
SCOPES = {
    "kind": translatable("The primary judgement covers buildings, not towers or open ground."),
    "structure": translatable(
        "The primary judgement does not cover timber, light-gauge steel or block structures."
    ),
    "base_isolated": translatable("The primary judgement does not cover base-isolated buildings."),
    "long_span": translatable("The primary judgement does not cover gyms and halls."),
    "steel_use": translatable(
        "The primary judgement does not cover steel factories, warehouses and car parks."
    ),
}
REACHES = {
    "footprint": translatable("Under the outline"),
    "near_footprint": translatable("Around the outline"),
    "near_point": translatable("Around the point"),
    "near_rounded_point": translatable("Around the point, which is rounded"),
    "declared_dry": translatable("Blank, declared dry"),
    None: translatable("No value in reach"),
}
SEISMIC_REASONS = {
    "not_needed": translatable("Open ground outside the inundated area needs no check."),
    "no_structure": translatable("Open ground has no structure to check."),
    "diagnosis_unread": translatable("A figure of the seismic diagnosis could not be read."),
    "diagnosis_failed": translatable("The latest seismic diagnosis falls short of the required strength."),
    "diagnosis_passed": translatable("The latest seismic diagnosis shows the required strength."),
    "diagnosis_lacks_q": translatable("The seismic diagnosis gives Is, but neither q nor CTU·SD."),
    "diagnosis_lacks_is": translatable("The seismic diagnosis does not give Is."),
    "status_unread": translatable("The seismic status could not be read, and may mean that it falls short."),
    "contradictory": translatable("The seismic records contradict each other."),
    "recorded_failed": translatable("The register records a failed seismic diagnosis."),
    "recorded": translatable(
        "The register records the 1981 standard, a passed diagnosis or a completed retrofit."
    ),
    "construction_date": translatable(
        "Construction started on or after 1 June 1981, under the present standard."
    ),
    "completion_year": translatable(
        "Completed in 1985 or later, so taken to follow the 1981 seismic standard."
    ),
    "old": translatable("The building predates the 1981 standard, and no diagnosis or retrofit is recorded."),
    "undated": translatable("It is not known whether construction started on or after 1 June 1981."),
}
REFUGE_REASONS = {
    "not_needed": SEISMIC_REASONS["not_needed"],
    "no_route": translatable("No stair or route leads to the refuge."),
    "floors_unknown": translatable("It is not clear which floors are the refuge."),
    "ground_level_unknown": translatable("The height of the refuge above the surrounding ground is unknown."),
    "dry": translatable("The site is dry, so every refuge floor is high enough."),
    "above_water_level": translatable(
        "The highest refuge floor, at %(top)s m, is at or above the reference water level of %(required)s m."
    ),
    "two_floors_above": translatable(
        "The highest refuge floor, at %(top)s m, is two floors or more above the floor "
        "that the water reaches."
    ),
    "above_margin": translatable(
        "The highest refuge floor, at %(top)s m, is at or above %(required)s m, "
        "the depth plus the city's margin."
    ),
    "storeys_unknown": translatable("The number of storeys is unknown, so the height of the refuge is too."),
    "below_water": translatable("The highest refuge floor, at %(top)s m, is below the water at %(water)s m."),
    "depth_unknown": translatable("The depth is unknown, so the refuge cannot be compared with the water."),
    "only_above_depth": translatable(
        "The highest refuge floor, at %(top)s m, is above the depth, but by too little to judge without "
        "the reference water level."
    ),
}


def joined_labels(names: Iterable[str]) -> str:
    return ("、" if active_language() == "ja" else ", ").join(map(field_label, names))


def with_unit(value: float | None, unit: str, decimals: int = 2) -> str:
    return show_number(value, decimals) + ("" if value is None else f" {unit}")
