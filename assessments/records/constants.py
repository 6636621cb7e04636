"""The constants that a record holds, so that its formulas always show the figures that were used."""

from typing_extensions import TypedDict


class StripConstants(TypedDict):
    """Of the primary check, whether a screening makes it or an engineer refines it."""

    water_kn_m3: float  # ρg
    gravity_m_s2: float
    first_storey_m: float  # H
    base_shear: float  # C₀
    friction: float  # μ
    underground: float  # k


class ScreeningConstants(StripConstants):
    assumed_storey_m: float
    least_fill: float
    outline_tolerance: float
    near_shore_m: float
    least_is: float
    least_first_level_is: float
    least_q: float
    least_ctu_sd: float
    new_standard_from: str
    surely_new_from_year: int
    refuge_storey_m: float
    floors_above_water: int
    people_per_m2: float


class CalculationConstants(StripConstants):
    """Of a secondary or a refined primary judgement."""

    # Pressure and buoyancy
    drag_coefficient: float
    impact_factor: float
    least_opening_factor: float
    solid_loss: float
    default_friction: float
    # Seismic shear
    moderate_c0: float
    below_ground: float
    corner_periods_s: dict[str, float]  # by soil class
    # Isolation
    grade_strains: dict[str, float]  # by the grade that begins there
    hardening: dict[str, float]  # by grade
    front_factor: float
    rise_share: float
    period_range_s: list[float]
    matsui_drag_coefficient: float
    matsui_max_depth_m: float
    shielded_coefficient: float
    # Steel
    young_n_mm2: float
    shear_modulus_n_mm2: float
    elastic_slenderness: float
    bearing_share: float
    box_radius_walls: float
    # Further checks
    least_velocity_m_s: float
    blocked_share: float
    open_below: float
    concrete_kn_m3: float
    basement_storey_m: float
    base_yield_n_mm2: float
    column_flange_limit: float
    column_web_limit: float
    elastic_buckling_index: float
    # FEMA's loads
    fema_gravity_m_s2: float
    fema_density_t_m3: float
    runup_factor: float
