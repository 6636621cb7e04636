"""An engineer's document as a judgement stores it. `assessments.cases` defines and checks each field.

A field that was left blank, and has no default, is absent.
"""

from typing import Literal, NotRequired

from typing_extensions import TypedDict


class Tsunami(TypedDict):
    """What grounds were written for."""

    depth_m: float
    depth_coefficient: float
    velocity_m_s: NotRequired[float]


class PileGroup(TypedDict):
    count: int
    shear_kn: float
    pullout_kn: float


class Foundation(TypedDict):
    type: str
    depth_m: float
    weight_kn: float
    area_m2: NotRequired[float]
    friction: float
    piles: list[PileGroup]


class Storey(TypedDict):
    height_m: float
    area_m2: float
    weight_kn: float
    opening_sill_m: NotRequired[float]
    opening_head_m: NotRequired[float]
    ds: NotRequired[float]
    fes: NotRequired[float]


class Strip(TypedDict):
    bottom_m: float
    top_m: float
    width_m: float


class Band(Strip):
    members: bool
    opening_area_m2: NotRequired[float]
    opening_width_m: NotRequired[float]


class PileRow(TypedDict):
    count: int
    pullout_kn: float
    arm_m: float


class Face(TypedDict):
    name: str
    bands: list[Band]
    lever_arm_m: float
    opening_area_m2: NotRequired[float]
    openings_pass_through: NotRequired[bool]
    storey_capacity_kn: list[float | None]
    pile_rows: list[PileRow]
    engineer_force_kn: NotRequired[float]


class Reasons(TypedDict):
    buoyancy: str
    friction: str
    velocity: str
    damming: NotRequired[str]
    embedment: NotRequired[str]


class Statements(TypedDict, total=False):
    scour_safe: bool
    scour_basis: str
    debris_safe: bool
    debris_basis: str
    qu_at_least_qun: bool


class Engineer(TypedDict):
    name: str
    registration_number: str


class Seismic(TypedDict):
    soil_class: int
    steel_share: float


class Bearing(TypedDict, total=False):
    name: str
    kind: str
    count: int
    stiffness_kn_m: float
    rubber_thickness_mm: float
    diameter_mm: float
    x_m: float
    y_m: float
    axial_kn: float
    pressure_limit_n_mm2: float
    limit_strain_percent: float
    pressure_at_limit_strain_n_mm2: float


class Damper(TypedDict):
    name: str
    count: int
    yield_kn: float
    yield_mm: float
    post_yield_kn_m: float
    limit_mm: NotRequired[float]


class IsolationBlock(TypedDict):
    clearance_mm: NotRequired[float]
    level_m: NotRequired[float]
    deck_weight_kn: float
    bearings: list[Bearing]
    dampers: list[Damper]


class Member(TypedDict):
    name: str
    shape: str
    role: NotRequired[str]
    depth_mm: float
    width_mm: float
    web_mm: float
    flange_mm: NotRequired[float]
    radius_mm: NotRequired[float]
    yield_n_mm2: float
    axial_kn: float
    unbraced_length_m: NotRequired[float]
    slenderness: NotRequired[float]
    end_moment_ratio: float


class ColumnBase(TypedDict):
    name: str
    kind: str
    column: str
    plate_depth_mm: float
    plate_width_mm: float
    concrete_n_mm2: float
    bolts_mm2: float
    bolt_yield_n_mm2: float
    bolt_arm_mm: float
    axial_kn: float
    encasement_mm: NotRequired[float]
    inflection_mm: NotRequired[float]
    bars_mm2: NotRequired[float]
    bar_yield_n_mm2: NotRequired[float]
    bar_depth_mm: NotRequired[float]


class Hinge(TypedDict):
    face: str
    member: str
    moment_knm: NotRequired[float]
    count: int


class FrameBand(Strip):
    face: str


class SteelFrameBlock(TypedDict):
    members: list[Member]
    column_bases: list[ColumnBase]
    hinges: list[Hinge]
    frame_bands: list[FrameBand]
    mechanism_governs: NotRequired[bool]
    mechanism_basis: str
    cladding_breaks_away: bool
    cladding_basis: str


class _OnlySecondary(TypedDict, total=False):
    ground_elevation_m: float
    capacity_basis: str
    foundation: Foundation
    faces: list[Face]
    net_weight_curve: list[list[float]]
    statements: Statements
    seismic: Seismic
    isolation: IsolationBlock
    steel_frame: SteelFrameBlock


class _OnlyRefined(TypedDict, total=False):
    use: str
    structure: str
    basement_storeys: int
    height_m: float
    short_side_m: float
    weight_kn_m: float
    foundation_weight_kn_m: float
    foundation_depth_m: float
    engineer_force_kn_m: float
    opening_sill_m: float
    opening_head_m: float


class Document(_OnlySecondary, _OnlyRefined):
    """With the city's values for the site. `method` says which of the other keys it has."""

    method: Literal["secondary", "refined_primary"]
    depth_m: float
    depth_coefficient: float
    velocity_m_s: NotRequired[float | None]
    zone_factor: float
    pressure: str
    buoyancy: str
    ground_floor_m: float
    storeys: list[Storey] | int  # a refined primary judgement only counts them
    reasons: Reasons
    written_for: NotRequired[Tsunami]
    engineer: Engineer
