"""Today's constants of a secondary or a refined primary judgement, as its result stores them."""

from collections.abc import Mapping

from assessments.cases import parts
from assessments.engine import (
    buoyancy,
    isolation,
    isolation_dynamics,
    pressure,
    primary,
    seismic_loads,
    steel_members,
)
from assessments.methods import (
    debris_dam,
    for_information,
    further,
    further_refined,
    isolation_response,
    plastic_frame,
)
from assessments.records.constants import CalculationConstants


def _with_text_keys(table: Mapping[int, float]) -> dict[str, float]:
    return {str(key): value for key, value in table.items()}


def calculation_constants() -> CalculationConstants:
    return {
        **primary.strip_constants(),
        "drag_coefficient": pressure.DRAG_COEFFICIENT,
        "impact_factor": pressure.IMPACT_FACTOR,
        "least_opening_factor": pressure.LEAST_OPENING_FACTOR,
        "solid_loss": buoyancy.SOLID_LOSS,
        "default_friction": parts.DEFAULT_FRICTION,
        "moderate_c0": seismic_loads.MODERATE_C0,
        "below_ground": seismic_loads.BELOW_GROUND_COEFFICIENT,
        "corner_periods_s": _with_text_keys(seismic_loads.CORNER_PERIODS_S),
        "grade_strains": _with_text_keys(isolation.GRADE_STRAINS),
        "hardening": _with_text_keys(isolation.HARDENING),
        "front_factor": isolation_dynamics.FRONT_FACTOR,
        "rise_share": isolation_dynamics.RISE_SHARE,
        "period_range_s": list(isolation_dynamics.PERIOD_RANGE_S),
        "matsui_drag_coefficient": isolation.MATSUI_DRAG_COEFFICIENT,
        "matsui_max_depth_m": isolation.MATSUI_MAX_DEPTH_M,
        "shielded_coefficient": isolation_response.SHIELDED_COEFFICIENT,
        "young_n_mm2": steel_members.YOUNG_N_MM2,
        "shear_modulus_n_mm2": steel_members.SHEAR_MODULUS_N_MM2,
        "elastic_slenderness": steel_members.ELASTIC_SLENDERNESS,
        "bearing_share": steel_members.BEARING_SHARE,
        "box_radius_walls": plastic_frame.BOX_RADIUS_WALLS,
        "least_velocity_m_s": further.LEAST_VELOCITY_M_S,
        "blocked_share": debris_dam.BLOCKED_SHARE,
        "open_below": debris_dam.OPEN_BELOW,
        "concrete_kn_m3": further_refined.CONCRETE_KN_M3,
        "basement_storey_m": primary.BASEMENT_STOREY_M,
        "base_yield_n_mm2": steel_members.BASE_YIELD_N_MM2,
        "column_flange_limit": steel_members.COLUMN_FLANGE_LIMIT,
        "column_web_limit": steel_members.COLUMN_WEB_LIMIT,
        "elastic_buckling_index": steel_members.ELASTIC_BUCKLING_INDEX,
        "fema_gravity_m_s2": for_information.FEMA_GRAVITY_M_S2,
        "fema_density_t_m3": for_information.FEMA_DENSITY_T_M3,
        "runup_factor": for_information.RUNUP_FACTOR,
    }
