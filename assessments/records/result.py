"""The result of a secondary or a refined primary judgement, with the detail that a report draws."""

from typing import NotRequired

from typing_extensions import TypedDict

from assessments.records.checks import FurtherCheck, Named, Worst
from assessments.records.constants import CalculationConstants
from assessments.records.screening import Ratios
from assessments.records.structures import Isolation, SteelFrame


class FaceResult(TypedDict):
    force_kn: float
    moment_knm: float
    storey_shear_kn: list[float]
    ratios: Ratios
    limit_depth_m: dict[str, float | None]
    unchecked: list[str]
    worst: dict[str, Worst]
    storeys: list[Worst]


class SeismicLoads(TypedDict):
    """Each list runs from the first storey up."""

    height_m: float
    period_s: float
    rt: float
    carried_kn: list[float]
    ai: list[float]
    moderate_shear_kn: list[float]
    severe_shear_kn: list[float]
    required_capacity_kn: list[float | None]
    below_ground_kn: float


class Scour(TypedDict):
    surveyed_m: list[float]
    foundation_depth_m: float


class FemaFace(TypedDict):
    width_m: float
    drag_kn: float
    impulse_kn: float


class Fema(TypedDict):
    ground_m: float
    runup_m: float
    momentum_flux_m3_s2: float
    faces: dict[str, FemaFace]


class ForInformation(TypedDict):
    scour: Scour
    fema: Fema


class PressureDiagram(TypedDict):
    level_m: list[float]
    kn_m2: list[float]


class Curves(TypedDict):
    """At each of the detail's `depths_m`."""

    load: list[float]
    resistance: list[float]


class Condition(TypedDict):
    """The outcome under one buoyancy condition."""

    least_ratio: float | None
    limit_depth_m: float | None
    net_weight_kn: NotRequired[float]
    curve_kn: NotRequired[list[float]]
    air_m3: NotRequired[float]
    solid_kn: NotRequired[float]


class FaceDetail(TypedDict):
    band_force_kn: list[float]
    band_moment_knm: list[float]
    wall_m2: float
    opening_m2: float | None
    opening_factor: float | None  # None where the openings' widths are deducted
    relieved_force_kn: float
    engineer_factor: float
    curves: dict[str, Curves]


class Submerged(TypedDict):
    air: list[list[float]]  # area and height
    solid: list[list[float]]  # weight, flooded height and whole height


class _SecondaryDetail(TypedDict, total=False):
    floors_m: list[float]
    mid_heights_m: list[float]
    faces: dict[str, FaceDetail]
    submerged: Submerged | None
    uplift: Curves | None


class Detail(_SecondaryDetail):
    constants: CalculationConstants
    front_m: float
    rear_m: float
    force_kn_m: float
    pressure: PressureDiagram
    depths_m: list[float]
    conditions: dict[str, Condition]
    curves: NotRequired[dict[str, Curves]]  # of a refined primary judgement, by check


class _OnlySecondary(TypedDict, total=False):
    weight_kn: float
    net_weight_kn: float
    faces: dict[str, FaceResult]
    uplift: Worst | None
    for_information: ForInformation
    seismic: SeismicLoads | None
    isolation: Isolation
    steel_frame: SteelFrame


class _OnlyRefined(TypedDict, total=False):
    judged_storeys: int
    weight_kn_m: float
    foundation_weight_kn_m: float
    force_kn_m: float
    required_short_side_m: float | None
    worst: dict[str, Worst]


class Result(_OnlySecondary, _OnlyRefined):
    """The document's `method` says which of the other keys it has."""

    passes: bool | None  # None if nothing fails, but something that a pass needs is missing
    missing: list[str]  # dotted paths
    floats: bool
    ratios: Ratios
    governing: Named | None
    first_failure: Named | None
    limit_depth_m: float | None
    searched_to_m: float
    further_checks: dict[str, FurtherCheck]
    detail: Detail
