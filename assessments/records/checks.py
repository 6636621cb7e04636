"""What every calculation says of a check. A ratio of None is no load, and a limit depth of None no limit."""

from typing import NotRequired

from typing_extensions import TypedDict


class Place(TypedDict, total=False):
    """Which check, and where in the building."""

    check: str
    face: str | None
    storey: int | None
    dynamic: bool  # in an isolation layer's time history


class Named(Place):
    """The check that governs, or that fails first."""

    ratio: float | None
    depth_m: float | None
    limit_depth_m: float | None
    # Only of a refined primary judgement
    resistance: NotRequired[float]
    load: NotRequired[float]
    buoyancy_kn_m: NotRequired[float]


class Worst(Place):
    """A check at the depth where it is worst."""

    ratio: float | None
    depth_m: float
    limit_depth_m: float | None
    resistance: float
    load: float
    net_weight_kn: NotRequired[float]  # of a secondary judgement
    buoyancy_kn_m: NotRequired[float]  # of a refined primary judgement


class Dam(TypedDict):
    face: str
    bare_frame: bool
    bottom_m: float
    top_m: float
    full_width_m: float
    solid_width_m: float
    blocked_width_m: float


class FurtherMember(TypedDict, total=False):
    # h_columns
    flange: float
    flange_limit: float
    web: float
    web_limit: float
    together: float
    width_thickness: float
    # hinge_buckling
    buckling_index: float | None
    buckling_factor: float | None
    moment_knm: float


class _FurtherTerms(TypedDict, total=False):
    velocity_m_s: float  # slow_water
    dams: list[Dam]  # debris_dam
    members: dict[str, FurtherMember]  # h_columns and hinge_buckling, by mark
    # pivot
    moment: float
    force: float
    foundation_depth_m: float
    # foundation
    table_weight_kn_m: float
    counted_weight_kn_m: float
    buoyancy_kn_m: float
    # basements
    floats: bool
    weight_kn_m2: float
    buoyancy_kn_m2: float


class FurtherCheck(Place, _FurtherTerms):
    holds: bool
    settled: bool
    settled_by: str  # the dotted path of what would settle a miss
    ratio: float | None
    depth_m: float | None
    limit_depth_m: float | None
    resistance: float | None
    load: float | None
