"""The screening's part of a record: the three requirements, judged from the register and the maps."""

from typing import Final, Literal

from typing_extensions import TypedDict  # before Python 3.12, pydantic can check no other

from assessments.records.constants import ScreeningConstants

Requirement = Literal["tsunami", "seismic", "refuge"]
REQUIREMENTS: Final[tuple[Requirement, ...]] = ("tsunami", "seismic", "refuge")
Ratios = dict[str, float | None]  # resistance ÷ load, by check; None is no load


class Outline(TypedDict):
    short_side_m: float
    long_side_m: float
    area_m2: float
    perimeter_m: float
    fill: float
    parts: int


class Inputs(TypedDict, total=False):
    """The building's facts, as `buildings.fields` defines them. An unknown one is left out."""

    kind: str
    use: str
    structure: str
    base_isolated: bool
    storeys: int
    basement_storeys: int
    height_m: float
    short_side_m: float
    depth_m: float
    depth_lower_m: float
    velocity_m_s: float
    shore_distance_m: float
    shielded: bool
    construction_date: str
    completion_year: int
    seismic: str
    seismic_is: float
    seismic_q: float
    seismic_ctu_sd: float
    diagnosis_level: int
    refuge_floor: str
    refuge_height_m: float
    water_level_m: float
    refuge_route: bool
    refuge_area_m2: float
    capacity: int
    outline: Outline  # only if the short side was taken from it
    unread: dict[str, str]  # by field, a text that could not be read


class CityRules(TypedDict):
    depth_rule: str
    shielded: bool
    zone_factor: float
    search_radius_m: float
    refuge_margin_m: float | None


class Water(TypedDict):
    depth_m: float | None
    depth_lower_m: float | None  # the lower bound of a depth class
    open_class: bool  # the class has no upper bound
    water_level_m: float | None
    velocity_m_s: float | None
    froude: float | None
    reach: str | None  # where on the map it was read
    scenario_id: int | None


class Scenario(Water):
    """What one map says of the site."""

    scenario: str


class River(TypedDict):
    to_line_m: float
    width_m: float
    width_is_assumed: bool


class Replacement(TypedDict):
    value: float
    replaces: float | None


class Site(Water):
    """The values that govern, from all maps, the building's own entries and the overrides."""

    source: Literal["map", "list", "override"] | None
    scenario: str | None
    cell: list[float] | None  # longitude and latitude
    water_level_covers: bool
    arrival_min: float | None
    shore_distance_m: float | None
    river: River | None  # if a river's centre line gave the distance
    shielded: bool
    depth_coefficient: float
    overrides: dict[str, Replacement]
    scenarios: list[Scenario]


class Primary(TypedDict):
    """The workings of the primary judgement, for a 1 m strip of the long face."""

    judged_storeys: int
    short_side_m: float | None
    top_kn_m2: float
    typical_kn_m2: float
    first_kn_m2: float
    steel: bool
    weight_kn_m2: float
    foundation_kn_m2: float
    buoyancy_kn_m2: float
    force_kn_m: float
    collapse_force_kn_m: float
    moment_knm_m: float
    resistances: dict[str, float | None]
    required_sides_m: dict[str, float | None]  # None if no size is enough
    floats: bool


class Basements(TypedDict):
    storey_m: float
    weight_kn_m2: float
    buoyancy_kn_m2: float
    resistance: float | None
    overturning: float | None
    required_short_side_m: float | None
    floats: bool
    holds: bool


class SeismicDetail(TypedDict):
    basis: str


class RefugeDetail(TypedDict):
    basis: str
    storey_height_m: float
    top_floor: int | None
    top_level_m: float | None
    water_m: float | None
    flooded_floor: int | None
    required_level_m: float | None
    usable_share: float
    listed_capacity: int | None


class Remark(TypedDict):
    """An assumption or a conflict: the code of its sentence, and the figures in it."""

    code: str
    params: dict[str, float]


class FieldsByRequirement(TypedDict):
    tsunami: list[str]
    seismic: list[str]
    refuge: list[str]


class ScreeningRecord(TypedDict):
    """What `Screening.records` gives for one building. A status is a value of `Status`."""

    rule_version: str
    constants: ScreeningConstants
    inputs: Inputs
    rules: CityRules
    site: Site
    tsunami: str
    seismic: str
    refuge: str
    ratios: Ratios | None
    required_short_side_m: float | None
    capacity: int | None
    scope: str | None  # why the primary judgement does not cover the building
    primary: Primary | None
    basements: Basements | None
    seismic_detail: SeismicDetail
    refuge_detail: RefugeDetail
    missing: list[str]
    missing_for: FieldsByRequirement
    assumptions: list[Remark]
    estimated: list[str]  # to be confirmed before an approval
    conflicts: list[Remark]
    doubted_for: FieldsByRequirement  # these bar a pass
