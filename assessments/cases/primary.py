"""The documents of the primary judgement, and of its refinement by an engineer."""

from collections.abc import Iterator
from typing import Any, Literal

from assessments.cases import parts
from assessments.cases.base import Document, problem, spec
from assessments.cases.grounds import LAPSED, WrittenFor, written_for_field
from assessments.cases.parts import Engineer, Reasons
from buildings.fields import FIELDS, STRUCTURES, USES
from core.errors import Problem
from core.i18n import Message, translatable

TABLE_USES = ("housing", "office", "other")
TABLE_STRUCTURES = ("rc", "src", "steel")
MIXED_STRUCTURES = {"mixed_steel": "steel", "mixed_concrete": "rc"}  # what a refined case gives for each


def _register_field(name: str, **constraints: Any) -> Any:
    field = FIELDS[name]
    least, most = field.limits or (None, None)
    return spec(field.title, field.unit, ge=least, le=most, **constraints)


class _Outline(Document):
    method: str
    use: Literal["housing", "office", "other"] = spec(
        FIELDS["use"].title, choices={use: USES[use] for use in TABLE_USES}
    )
    structure: Literal["rc", "src", "steel"] = spec(
        FIELDS["structure"].title, choices={name: STRUCTURES[name] for name in TABLE_STRUCTURES}
    )
    storeys: int = _register_field("storeys")
    basement_storeys: int | None = _register_field("basement_storeys", default=None)
    depth_m: float = parts.depth_field()
    depth_coefficient: float = parts.coefficient_field()
    zone_factor: float = parts.zone_factor_field()


class PrimaryCase(_Outline):
    """What a register knows of a building, for the severe check of Umemoto et al."""

    method: Literal["primary"] = parts.method_field("primary", translatable("Primary judgement", "method"))
    height_m: float | None = _register_field("height_m", default=None)
    short_side_m: float | None = _register_field("short_side_m", default=None)


class RefinedCase(_Outline):
    """The primary check with real weights, the pressure from velocity, or buoyancy lessened by inflow."""

    method: Literal["refined_primary"] = parts.method_field(
        "refined_primary", translatable("Refined primary judgement", "method")
    )
    height_m: float = _register_field("height_m")
    short_side_m: float = _register_field("short_side_m")
    weight_kn_m: float | None = spec(
        translatable("Weight W, per metre of the long face", "case"),
        "kN/m",
        hint=translatable("Leave it empty to use the primary judgement's table."),
        default=None,
        gt=0,
        le=1e6,
    )
    foundation_weight_kn_m: float | None = spec(
        translatable("Foundation weight W′, per metre of the long face", "case"),
        "kN/m",
        hint=translatable("Leave it empty to use the primary judgement's table."),
        default=None,
        ge=0,
        le=1e6,
    )
    foundation_depth_m: float | None = spec(
        translatable("Depth of the foundation, for W′", "case"),
        "m",
        hint=translatable(
            "From the ground to its underside. Weight beyond the table's counts only with this."
        ),
        default=None,
        ge=0,
        le=60,
    )
    velocity_m_s: float | None = parts.velocity_field()
    pressure: Literal["hydrostatic", "velocity"] = parts.pressure_field()
    engineer_force_kn_m: float | None = parts.engineer_force_field("kN/m")
    buoyancy: Literal["sealed", "trapped_air", "vented"] = spec(
        translatable("Buoyancy condition", "case"),
        default="sealed",
        choices={name: label for name, label in parts.BUOYANCIES.items() if name != "curve"},
    )
    ground_floor_m: float = parts.ground_floor_field()
    opening_sill_m: float | None = parts.sill_field()
    opening_head_m: float | None = parts.head_field()
    reasons: Reasons = spec(translatable("Reasons", "case"), default_factory=Reasons)
    written_for: WrittenFor | None = written_for_field()
    engineer: Engineer = spec(translatable("Engineer", "case"), default_factory=Engineer)

    @property
    def storey_height_m(self) -> float:
        return (self.height_m - self.ground_floor_m) / self.storeys

    @property
    def has_lapsed(self) -> bool:
        """Whether it has grounds, and they were written for a milder tsunami."""
        then = self.written_for
        if then is None or self.reasons == Reasons():
            return False
        return not then.covers(self.depth_m, self.depth_coefficient, self.velocity_m_s)

    def missing_reasons(self) -> Iterator[str]:
        return self.reasons.missing(self.pressure, self.buoyancy)

    def missing(self) -> Iterator[str]:
        """What a pass still needs, as dotted paths."""
        yield from self.missing_reasons()
        if self.has_lapsed:
            yield LAPSED

    def conflicts(self) -> Iterator[Problem]:
        yield from parts.velocity_conflicts(self.pressure, self.velocity_m_s, self.depth_m)
        yield from parts.opening_conflicts(self.opening_sill_m, self.opening_head_m, self.storey_height_m)
        if self.ground_floor_m >= self.height_m:
            yield problem("ground_floor_m", Message("The ground floor must be below the roof."))
        if self.buoyancy != "sealed" and self.opening_sill_m is None and self.opening_head_m is None:
            yield problem(
                "opening_sill_m", Message("Water can enter only by an opening. Give its sill and head.")
            )
        if self.engineer_force_kn_m and self.pressure != "velocity":
            yield problem("engineer_force_kn_m", Message("This applies only to the pressure from velocity."))
