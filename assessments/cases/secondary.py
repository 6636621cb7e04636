"""The document of the secondary judgement."""

from collections.abc import Iterator
from typing import Annotated, Literal

import numpy as np
from pydantic import Field

from assessments.cases import parts
from assessments.cases.base import Document, problem, spec, within
from assessments.cases.grounds import LAPSED, WrittenFor, are_grounds, written_for_field
from assessments.cases.isolation import IsolationBlock
from assessments.cases.parts import Engineer, Face, Foundation, Reasons, Seismic, Statements, Storey
from assessments.cases.steel_frame import SteelFrameBlock
from assessments.engine.buoyancy import Hull
from core.errors import Problem
from core.i18n import Message, translatable

CurvePoint = Annotated[
    list[Annotated[float, Field(ge=-parts.MOST_KN, le=parts.MOST_KN)]], Field(min_length=2, max_length=2)
]
LEAST_FACES = 4
WEIGHT_ROUNDING = 1.001  # a table of net weights is usually rounded to whole kN


class SecondaryCase(Document):
    """A building's structural data, checked face by face under MLIT Notice 1318."""

    method: Literal["secondary"] = parts.method_field(
        "secondary", translatable("Secondary judgement", "method")
    )
    depth_m: float = parts.depth_field()
    depth_coefficient: float = parts.coefficient_field()
    velocity_m_s: float | None = parts.velocity_field()
    zone_factor: float = parts.zone_factor_field()
    pressure: Literal["hydrostatic", "velocity"] = parts.pressure_field()
    buoyancy: Literal["sealed", "trapped_air", "vented", "curve"] = spec(
        translatable("Buoyancy condition", "case"), default="sealed", choices=parts.BUOYANCIES
    )
    ground_floor_m: float = parts.ground_floor_field()
    ground_elevation_m: float | None = spec(
        translatable("Ground level above the sea", "case"),
        "m",
        hint=translatable(
            "Only for FEMA's loads, which are shown for information. No other level is above the sea."
        ),
        default=None,
        ge=-10,
        le=100,
    )
    capacity_basis: Literal["qu", "qun"] = spec(
        translatable("The storey capacities are", "case"),
        default="qu",
        choices={
            "qu": translatable("Ultimate capacity Qu", "case"),
            "qun": translatable("Required capacity Qun", "case"),
        },
    )
    foundation: Foundation = spec(translatable("Foundation", "case"))
    storeys: list[Storey] = spec(
        translatable("Storeys, from the first up", "case"), min_length=1, max_length=100
    )
    faces: list[Face] = spec(translatable("Faces", "case"), min_length=1, max_length=16)
    net_weight_curve: list[CurvePoint] = spec(
        translatable("Net weight against depth", "case"),
        "m, kN",
        hint=translatable("Only with the engineer's own table: pairs of depth and net weight, from depth 0."),
        default=[],
        max_length=2000,
    )
    reasons: Reasons = spec(translatable("Reasons", "case"), default_factory=Reasons)
    statements: Statements = spec(translatable("Engineer's statements", "case"), default_factory=Statements)
    written_for: WrittenFor | None = written_for_field()
    engineer: Engineer = spec(translatable("Engineer", "case"), default_factory=Engineer)
    seismic: Seismic | None = spec(translatable("Seismic loads", "case"), default=None)
    isolation: IsolationBlock | None = spec(translatable("Base isolation", "method"), default=None)
    steel_frame: SteelFrameBlock | None = spec(translatable("Steel frame", "method"), default=None)

    def hull(self) -> Hull:
        sills = [np.inf if s.opening_sill_m is None else s.opening_sill_m for s in self.storeys]
        return Hull(
            ground_floor_m=self.ground_floor_m,
            foundation_depth_m=self.foundation.depth_m,
            foundation_area_m2=self.foundation.area_m2 or self.storeys[0].area_m2,
            foundation_weight_kn=self.foundation.weight_kn,
            heights_m=np.array([storey.height_m for storey in self.storeys]),
            areas_m2=np.array([storey.area_m2 for storey in self.storeys]),
            weights_kn=np.array([storey.weight_kn for storey in self.storeys]),
            sills_m=np.array(sills),
            heads_m=np.array([storey.opening_head_m or 0.0 for storey in self.storeys]),
        )

    @property
    def weight_kn(self) -> float:
        """Dry, with the foundation."""
        return self.foundation.weight_kn + sum(storey.weight_kn for storey in self.storeys)

    @property
    def needs_capacities(self) -> bool:
        return self.steel_frame is None

    @property
    def has_lapsed(self) -> bool:
        """Whether the grounds and statements were written for a milder tsunami."""
        then = self.written_for
        return then is not None and not then.covers(self.depth_m, self.depth_coefficient, self.velocity_m_s)

    def missing_reasons(self) -> Iterator[str]:
        """Conditions that are kinder than the defaults, and not yet justified."""
        yield from self.reasons.missing(self.pressure, self.buoyancy)
        relies_on_friction = not self.foundation.piles and self.foundation.friction > parts.DEFAULT_FRICTION
        if relies_on_friction and not are_grounds(self.reasons.friction):
            yield "reasons.friction"
        if self.capacity_basis == "qun" and not self.statements.qu_at_least_qun:
            yield "statements.qu_at_least_qun"
        for index, face in enumerate(self.faces):
            if face.has_openings and face.openings_pass_through is None:
                yield f"faces.{index}.openings_pass_through"

    def missing(self) -> Iterator[str]:
        """What a full pass still needs, as dotted paths."""
        if len(self.faces) < LEAST_FACES:
            yield "faces"
        for index, face in enumerate(self.faces):
            known = [capacity for capacity in face.storey_capacity_kn if capacity is not None]
            if self.needs_capacities and len(known) < len(self.storeys):
                yield f"faces.{index}.storey_capacity_kn"
        yield from self.statements.missing()
        yield from self.missing_reasons()
        if self.has_lapsed:
            yield LAPSED

    def conflicts(self) -> Iterator[Problem]:
        yield from parts.velocity_conflicts(self.pressure, self.velocity_m_s, self.depth_m)
        if (self.foundation.area_m2 or np.inf) < self.storeys[0].area_m2:
            text = Message("All the space under the first storey is buoyant, so give at least its area.")
            yield problem("foundation.area_m2", text)
        yield from self._curve_conflicts()
        yield from self._block_conflicts()
        for index, face in enumerate(self.faces):
            for name, message in self._face_conflicts(face, self.faces[:index]):
                yield problem(f"faces.{index}.{name}", message)

    def _block_conflicts(self) -> Iterator[Problem]:
        if self.isolation:
            found = self.isolation.conflicts_with(self.foundation, self.ground_floor_m)
            yield from (within("isolation", each) for each in found)
        if self.steel_frame:
            found = self.steel_frame.conflicts_with([face.name for face in self.faces])
            yield from (within("steel_frame", each) for each in found)

    def _face_conflicts(self, face: Face, earlier: list[Face]) -> Iterator[tuple[str, Message]]:
        if any(face.name == other.name for other in earlier):
            yield "name", Message("Two faces have this name.")
        if len(face.storey_capacity_kn) > len(self.storeys):
            yield "storey_capacity_kn", Message("There are more capacities than storeys.")
        if face.engineer_force_kn and self.pressure != "velocity":
            yield "engineer_force_kn", Message("This applies only to the pressure from velocity.")
        count = sum(row.count for row in face.pile_rows)
        pullout_kn = sum(row.count * row.pullout_kn for row in face.pile_rows)
        too_many = count > sum(group.count for group in self.foundation.piles)
        if too_many or pullout_kn > self.foundation.pullout_kn + 1e-6:
            yield "pile_rows", Message("These rows hold more piles or pull-out than the foundation has.")

    def _curve_conflicts(self) -> Iterator[Problem]:
        curve, path = self.net_weight_curve, "net_weight_curve"
        if self.buoyancy != "curve":
            if curve:
                yield problem(path, Message("This table is used only if the buoyancy condition names it."))
            return
        if len(curve) < 2 or curve[0][0] != 0 or curve[-1][0] < self.depth_m:
            text = Message("The table must run from depth 0 to at least %(depth)s m.", depth=self.depth_m)
            yield problem(path, text)
        weight_kn = self.weight_kn
        for index, (depth_m, net_kn) in enumerate(curve):
            if index and depth_m <= curve[index - 1][0]:
                yield problem(f"{path}.{index}.0", Message("Each depth must be greater than the last."))
            if net_kn > weight_kn * WEIGHT_ROUNDING:
                yield problem(f"{path}.{index}.1", Message("The net weight exceeds the building's weight."))
