"""Documents of base isolation: a layer on its own, and the block of a secondary case."""

from collections.abc import Iterator, Sequence
from typing import Any, Literal

from assessments.cases import parts
from assessments.cases.base import Document, problem, spec
from assessments.cases.parts import MOST_KN, Strip
from assessments.engine.isolation import Damper, Layer, Rubber
from assessments.engine.isolation_dynamics import can_integrate
from core.errors import Problem
from core.i18n import Message, translatable

MM_PER_M = 1000
_BEARING_DATA = (
    "x_m",
    "y_m",
    "axial_kn",
    "diameter_mm",
    "pressure_limit_n_mm2",
    "limit_strain_percent",
    "pressure_at_limit_strain_n_mm2",
)


def _optional(title: str, unit: str, **constraints: Any) -> Any:
    return spec(title, unit, default=None, **constraints)


def _thickness_field(**constraints: Any) -> Any:
    return spec(translatable("Total rubber thickness", "isolation"), "mm", ge=20, le=1000, **constraints)


def _clearance_field() -> Any:
    hint = translatable("The least gap between the building and the moat's wall.")
    return _optional(translatable("Moat clearance", "isolation"), "mm", hint=hint, ge=10, le=3000)


def _post_yield_field() -> Any:
    return spec(
        translatable("Damper's stiffness after yield", "isolation"), "kN/m", default=0.0, ge=0, le=MOST_KN
    )


def _stiffening(path: str, yield_kn: float, yield_mm: float, post_yield_kn_m: float) -> Iterator[Problem]:
    if post_yield_kn_m * yield_mm > yield_kn * MM_PER_M:
        yield problem(path, Message("A damper cannot be stiffer after it yields than before."))


class Bearing(Document):
    """A bearing, or several identical ones at one place. Each figure is that of one bearing."""

    name: str = parts.text_field(translatable("Mark", "member"), max_length=40)
    kind: Literal["rubber", "sliding"] = spec(
        translatable("Kind of bearing", "isolation"),
        hint=translatable("Enter a lead plug, or the damping of high-damping rubber, as a damper as well."),
        default="rubber",
        choices={
            "rubber": translatable("Laminated rubber", "isolation"),
            "sliding": translatable("Sliding", "isolation"),
        },
    )
    count: int = spec(translatable("Count", "member"), default=1, ge=1, le=2000)
    stiffness_kn_m: float | None = _optional(
        translatable("Horizontal stiffness", "isolation"), "kN/m", ge=1, le=1e6
    )
    rubber_thickness_mm: float | None = _thickness_field(default=None)
    diameter_mm: float | None = _optional(translatable("Rubber diameter", "isolation"), "mm", ge=100, le=3000)
    x_m: float | None = _optional(translatable("Position X in plan", "isolation"), "m", ge=-1000, le=1000)
    y_m: float | None = _optional(translatable("Position Y in plan", "isolation"), "m", ge=-1000, le=1000)
    axial_kn: float | None = _optional(translatable("Long-term axial force", "isolation"), "kN", ge=1, le=1e6)
    pressure_limit_n_mm2: float | None = _optional(
        translatable("Maker's pressure limit at no strain", "isolation"), "N/mm²", gt=0, le=200
    )
    limit_strain_percent: float | None = _optional(
        translatable("Maker's limit strain", "isolation"), "%", ge=50, le=600
    )
    pressure_at_limit_strain_n_mm2: float | None = _optional(
        translatable("Maker's pressure limit at that strain", "isolation"), "N/mm²", ge=0, le=200
    )

    def missing(self) -> Iterator[str]:
        if self.kind == "rubber":
            yield from (name for name in _BEARING_DATA if getattr(self, name) is None)

    def conflicts(self) -> Iterator[Problem]:
        for name in ("stiffness_kn_m", "rubber_thickness_mm"):
            if self.kind == "rubber" and getattr(self, name) is None:
                yield problem(name, Message("This value is required."))
        if (self.pressure_at_limit_strain_n_mm2 or 0) > (self.pressure_limit_n_mm2 or float("inf")):
            text = Message("The pressure limit cannot rise with the strain.")
            yield problem("pressure_at_limit_strain_n_mm2", text)


class DamperRow(Document):
    """Identical dampers. Each figure is that of one damper."""

    name: str = parts.text_field(translatable("Mark", "member"), max_length=40)
    count: int = spec(translatable("Count", "member"), default=1, ge=1, le=2000)
    yield_kn: float = spec(translatable("Damper's yield force", "isolation"), "kN", gt=0, le=1e5)
    yield_mm: float = spec(translatable("Damper's yield displacement", "isolation"), "mm", ge=1, le=500)
    post_yield_kn_m: float = _post_yield_field()
    limit_mm: float | None = _optional(
        translatable("Damper's limit displacement", "isolation"), "mm", ge=10, le=3000
    )

    def conflicts(self) -> Iterator[Problem]:
        yield from _stiffening("post_yield_kn_m", self.yield_kn, self.yield_mm, self.post_yield_kn_m)


def layer_of(bearings: Sequence[Bearing], dampers: Sequence[DamperRow]) -> Layer | None:
    """None with a sliding bearing, whose friction falls with buoyancy: the method does not cover it."""
    rubbers = tuple(
        Rubber(row.count * row.stiffness_kn_m, row.rubber_thickness_mm / MM_PER_M)
        for row in bearings
        if row.kind == "rubber" and row.stiffness_kn_m and row.rubber_thickness_mm
    )
    if not rubbers or len(rubbers) < len(bearings):
        return None
    return Layer(
        rubbers,
        tuple(
            Damper(d.count * d.yield_kn, d.yield_mm / MM_PER_M, d.count * d.post_yield_kn_m) for d in dampers
        ),
    )


class LayerTotals(Document):
    """A whole layer, as one rubber and one damper."""

    rubber_stiffness_kn_m: float = spec(
        translatable("Horizontal stiffness", "isolation"), "kN/m", ge=1, le=MOST_KN
    )
    rubber_thickness_mm: float = _thickness_field()
    damper_yield_kn: float = spec(
        translatable("Damper's yield force", "isolation"), "kN", default=0.0, ge=0, le=MOST_KN
    )
    damper_yield_mm: float = spec(
        translatable("Damper's yield displacement", "isolation"), "mm", default=0.0, ge=0, le=500
    )
    damper_post_yield_kn_m: float = _post_yield_field()

    def layer(self) -> Layer:
        rubber = Rubber(self.rubber_stiffness_kn_m, self.rubber_thickness_mm / MM_PER_M)
        damper = Damper(self.damper_yield_kn, self.damper_yield_mm / MM_PER_M, self.damper_post_yield_kn_m)
        return Layer((rubber,), (damper,) if self.damper_yield_kn else ())

    def conflicts(self) -> Iterator[Problem]:
        if (self.damper_yield_kn or self.damper_post_yield_kn_m) and self.damper_yield_mm < 1:
            yield problem("damper_yield_mm", Message("The value must be at least %(ge)s.", ge="1"))
        yield from _stiffening(
            "damper_post_yield_kn_m", self.damper_yield_kn, self.damper_yield_mm, self.damper_post_yield_kn_m
        )


class IsolationBlock(Document):
    """The isolation layer of a submitted building. Its force comes from the faces, and is never given."""

    clearance_mm: float | None = _clearance_field()
    level_m: float | None = _optional(
        translatable("Level of the bearings", "isolation"),
        "m",
        hint=translatable("Negative below the ground. The foundation's underside, if left empty."),
        ge=-60,
        le=30,
    )
    deck_weight_kn: float = spec(
        translatable("Weight of the floor on the bearings", "isolation"),
        "kN",
        hint=translatable("The part of the foundation's weight that lies above the bearings."),
        default=0.0,
        ge=0,
        le=MOST_KN,
    )
    bearings: list[Bearing] = spec(translatable("Bearings", "isolation"), default=[], max_length=400)
    dampers: list[DamperRow] = spec(translatable("Dampers", "isolation"), default=[], max_length=20)

    def missing(self) -> Iterator[str]:
        if self.clearance_mm is None:
            yield "clearance_mm"
        if not self.bearings:
            yield "bearings"
        for index, bearing in enumerate(self.bearings):
            yield from (f"bearings.{index}.{name}" for name in bearing.missing())

    def conflicts_with(self, foundation: parts.Foundation, ground_floor_m: float) -> Iterator[Problem]:
        if self.deck_weight_kn > foundation.weight_kn:
            yield problem("deck_weight_kn", Message("This is more than the foundation's whole weight."))
        if self.level_m is not None and not -foundation.depth_m <= self.level_m <= ground_floor_m:
            text = Message("The bearings must lie between the foundation's underside and the ground floor.")
            yield problem("level_m", text)


class IsolationCase(Document):
    """An isolation layer under a force, or under the tsunami on one face (Kobayashi)."""

    method: Literal["isolation"] = parts.method_field("isolation", translatable("Base isolation", "method"))
    layer: LayerTotals | None = spec(translatable("Isolation layer", "isolation"), default=None)
    bearings: list[Bearing] = spec(translatable("Bearings", "isolation"), default=[], max_length=400)
    dampers: list[DamperRow] = spec(translatable("Dampers", "isolation"), default=[], max_length=20)
    force_kn: float | None = _optional(
        translatable("Force on the layer", "isolation"), "kN", ge=0, le=MOST_KN
    )
    depth_m: float | None = parts.depth_field(default=None)
    depth_coefficient: float | None = parts.coefficient_field(default=None)
    bands: list[Strip] = spec(translatable("Bands", "case"), default=[], max_length=300)
    clearance_mm: float | None = _clearance_field()
    mass_t: float | None = _optional(
        translatable("Mass above the layer", "isolation"),
        "t",
        hint=translatable("Asks for the time history."),
        gt=0,
        le=1e7,
    )
    damping: float = spec(translatable("Viscous damping ratio", "isolation"), default=0.0, ge=0, le=0.5)
    force_is: Literal["sustained", "peak"] = spec(
        translatable("In the time history, the force is", "isolation"),
        default="sustained",
        choices={
            "sustained": translatable("The sustained load F₁", "isolation"),
            "peak": translatable("The front's load 1.5 F₁", "isolation"),
        },
    )

    def built_layer(self) -> Layer | None:
        return self.layer.layer() if self.layer else layer_of(self.bearings, self.dampers)

    def conflicts(self) -> Iterator[Problem]:
        layer = self.built_layer()
        if bool(self.layer) == bool(self.bearings) or (self.layer and self.dampers):
            yield problem("layer", Message("Give either the layer's totals, or its bearings and dampers."))
        elif layer is None:
            yield problem("bearings", Message("Sliding bearings need a detailed study."))
        elif self.mass_t and not can_integrate(layer, self.mass_t):
            yield problem("mass_t", Message("The layer's period is outside 0.1 to 20 s. Check the units."))
        site = {
            "depth_m": self.depth_m,
            "depth_coefficient": self.depth_coefficient,
            "bands": self.bands or None,
        }
        for name, value in site.items():
            if (value is None) == (self.force_kn is None):
                yield problem(name, Message("Give either a force, or a depth, its coefficient and bands."))
