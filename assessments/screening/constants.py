"""Today's constants of the screening, as a record stores them."""

from assessments.engine import outline, primary, site
from assessments.engine import requirements_refuge as refuge
from assessments.engine import requirements_seismic as seismic
from assessments.records.constants import ScreeningConstants
from assessments.screening import short_side


def screening_constants() -> ScreeningConstants:
    return {
        **primary.strip_constants(),
        "assumed_storey_m": primary.ASSUMED_STOREY_M,
        "least_fill": outline.LEAST_FILL,
        "outline_tolerance": short_side.OUTLINE_TOLERANCE,
        "near_shore_m": site.NEAR_SHORE_M,
        "least_is": seismic.LEAST_IS,
        "least_first_level_is": seismic.LEAST_FIRST_LEVEL_IS,
        "least_q": seismic.LEAST_Q,
        "least_ctu_sd": seismic.LEAST_CTU_SD,
        "new_standard_from": str(seismic.NEW_STANDARD_FROM),
        "surely_new_from_year": seismic.SURELY_NEW_FROM_YEAR,
        "refuge_storey_m": refuge.GREATEST_ASSUMED_STOREY_M,
        "floors_above_water": refuge.FLOORS_ABOVE_WATER,
        "people_per_m2": refuge.PEOPLE_PER_M2,
    }
