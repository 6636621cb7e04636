"""The results for an isolation layer and for a steel frame."""

from typing_extensions import TypedDict

from assessments.records.checks import Place
from assessments.records.screening import Ratios


class _BlockVerdict(TypedDict):
    passes: bool | None
    missing: list[str]
    ratios: Ratios
    limit_depth_m: float | None


class LayerCheck(TypedDict):
    ratio: float | None
    resistance: float
    load: float
    bearing: int | None  # the weakest one's row in the document


class Layer(TypedDict):
    rubber_stiffness_kn_m: float
    rubber_thickness_mm: float
    damper_yield_kn: float
    damper_post_yield_kn_m: float


class RestoringForce(TypedDict):
    displacement_mm: list[float]
    force_kn: list[float]


class Matsui(TypedDict):
    width_m: float
    momentum_flux_m3_s2: float
    force_kn: float


class LayerFace(TypedDict):
    force_kn: float
    matsui: Matsui | None


class BearingTerms(TypedDict):
    lift_share: float
    kn_per_knm: float
    most_kn: float
    area_mm2: float


class Sweep(TypedDict):
    duration_s: list[float]
    displacement_amplification: list[float]
    shear_amplification: list[float]


class TimeHistory(TypedDict):
    mass_t: float
    period_s: float
    sustained_kn: float
    front_kn: float
    static_displacement_mm: float
    duration_s: float
    displacement_mm: float
    strain_percent: float
    grade: int
    shear_kn: float
    displacement_amplification: float
    shear_amplification: float
    sweep: Sweep
    checks: dict[str, LayerCheck]


class Isolation(_BlockVerdict, total=False):
    """It has only the verdict and `needs_study` if the method does not cover its bearings."""

    needs_study: list[str]
    searched_to_m: float
    first_failure: Place | None
    force_kn: float
    displacement_mm: float
    strain_percent: float
    grade: int
    grade_force_kn: dict[str, float]
    grade_depth_m: dict[str, float | None]
    layer: Layer
    restoring_force: RestoringForce
    weight_kn: float
    moment_knm: float
    total_moment_knm: float
    lift_kn: float
    faces: dict[str, LayerFace]
    checks: dict[str, LayerCheck]
    bearing_terms: dict[str, BearingTerms] | None
    dynamic: TimeHistory | None


class LoadFactorCurve(TypedDict):
    depths_m: list[float]
    load_factor: list[float | None]


class CladdingState(TypedDict):
    force_kn: float
    external_work_knm: float
    load_factor: float | None
    worst_load_factor: float | None
    limit_depth_m: float | None
    curve: LoadFactorCurve


class FrameFace(TypedDict):
    internal_work_knm: float
    cladding: dict[str, CladdingState]  # "intact", and "lost" if the bare frame is given
    load_factor: float | None
    limit_depth_m: float | None


class Strength(TypedDict, total=False):
    moment_knm: float  # of the hinge
    # A member
    area_mm2: float
    elastic_buckling_knm: float | None
    plastic_modulus_mm3: float
    plastic_moment_knm: float
    width_thickness: float
    slenderness: float | None
    buckling_factor: float
    axial_factor: float
    # A column base
    bearing_kn: float
    bolts_kn: float
    exposed_knm: float
    column_own_knm: float
    column_knm: float
    base_knm: float


class SteelFrame(_BlockVerdict):
    searched_to_m: float
    slender_members: list[str]
    overloaded_members: list[str]
    faces: dict[str, FrameFace]
    members: dict[str, Strength]  # by mark
