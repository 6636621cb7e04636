"""The constants of rule versions 1 and 2, whose records do not hold them. Never change a value here."""

import math

from assessments.records.constants import CalculationConstants, ScreeningConstants, StripConstants

_STRIP: StripConstants = {
    "water_kn_m3": 9.8,
    "gravity_m_s2": 9.8,
    "first_storey_m": 3.5,
    "base_shear": 0.2,
    "friction": 0.4,
    "underground": 0.1,
}
SCREENING: ScreeningConstants = {
    **_STRIP,
    "assumed_storey_m": 3.0,
    "least_fill": 0.8,
    "near_shore_m": 500.0,
    "least_is": 0.6,
    "least_first_level_is": 0.8,
    "least_q": 1.0,
    "least_ctu_sd": 0.3,
    "new_standard_from": "1981-06-01",
    "surely_new_from_year": 1985,
    "refuge_storey_m": 2.7,
    "floors_above_water": 2,
    "people_per_m2": 1.0,
    # These versions did not make the check that uses it. The value is that of version 3.
    "outline_tolerance": 1.1,
}
CALCULATION: CalculationConstants = {
    **_STRIP,
    "drag_coefficient": 2.0,
    "impact_factor": 1.5,
    "least_opening_factor": 0.7,
    "solid_loss": 0.42,
    "default_friction": 0.4,
    "moderate_c0": 0.2,
    "below_ground": 0.1,
    "corner_periods_s": {"1": 0.4, "2": 0.6, "3": 0.8},
    "grade_strains": {"2": 2.5, "3": 3.5},
    "hardening": {"2": 3.0, "3": 7.0},
    "front_factor": 1.5,
    "rise_share": 0.75,
    "period_range_s": [0.1, 20.0],
    "matsui_drag_coefficient": 2.0,
    "matsui_max_depth_m": 7.0,
    "shielded_coefficient": 2.0,
    "young_n_mm2": 205_000.0,
    "shear_modulus_n_mm2": 79_000.0,
    "elastic_slenderness": 1 / math.sqrt(0.6),
    "bearing_share": 0.85,
    "box_radius_walls": 3.5,
    # These versions did not make the checks that use the rest. The values are those of version 3.
    "least_velocity_m_s": 3.0,
    "blocked_share": 0.5,
    "open_below": 0.75,
    "concrete_kn_m3": 24.0,
    "basement_storey_m": 3.5,
    "base_yield_n_mm2": 235.0,
    "column_flange_limit": 9.5,
    "column_web_limit": 43.0,
    "elastic_buckling_index": 500.0,
    "fema_gravity_m_s2": 9.81,
    "fema_density_t_m3": 1.1,
    "runup_factor": 1.3,
}
